package io.portcullis.store.edit;

import io.portcullis.policy.Assignment;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.Merge;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.store.Author;
import io.portcullis.store.Database;
import io.portcullis.store.Difference;
import io.portcullis.store.FactKey.HoldingsKey;
import io.portcullis.store.NotFound;
import io.portcullis.store.Operation;
import io.portcullis.store.RefusedException;
import io.portcullis.store.Written;
import io.vertx.core.Future;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Changes one subject in one scope. A write that breaks a rule fails with {@link RefusedException}.
 */
public final class SubjectWrites {
  private final Database database;

  public SubjectWrites(Database database) {
    this.database = database;
  }

  /** Assigns a role, or sets the expiry of one that is assigned. */
  public Future<Written> assignRole(
      Scope scope, SubjectId subject, Assignment role, Author author) {
    return change(
        new HoldingsKey(scope, subject),
        "role.assign",
        author,
        (key, definitions, stored) -> {
          NotFound.checkUsable(definitions, role.name());
          return stored.withRoles(Merge.assignments(stored.roles(), List.of(role)));
        });
  }

  /**
   * Removes a role if it is assigned. A role that is not defined is refused, so that a misspelt
   * revocation does not pass for done.
   */
  public Future<Written> removeRole(Scope scope, SubjectId subject, String role, Author author) {
    return change(
        new HoldingsKey(scope, subject),
        "role.remove",
        author,
        (key, definitions, stored) -> {
          NotFound.checkUsable(definitions, role);
          return without(stored, role);
        });
  }

  /**
   * Replaces a subject's holdings with a function of the stored ones. The function runs off the
   * event loop and under the counter lock; if it throws, the write fails with that exception.
   *
   * @param action what the change log calls it, such as {@code subject.update}
   */
  public Future<Written> update(
      Scope scope,
      SubjectId subject,
      UnaryOperator<Holdings> update,
      String action,
      Author author) {
    return change(
        new HoldingsKey(scope, subject),
        action,
        author,
        (key, definitions, stored) -> update.apply(stored));
  }

  /** Deletes all that one scope holds about a subject, which {@code keepOneRole} allows. */
  public Future<Written> delete(Scope scope, SubjectId subject, Author author) {
    HoldingsKey key = new HoldingsKey(scope, subject);
    return write(key, "subject.delete", author, edit -> edit.deleteSubjects(List.of(key)));
  }

  static Holdings without(Holdings holdings, String role) {
    return holdings.withRoles(
        holdings.roles().stream().filter(held -> !held.name().equals(role)).toList());
  }

  private Future<Written> change(
      HoldingsKey key, String action, Author author, PopulationEdit.HoldingsChange change) {
    return write(key, action, author, edit -> edit.updateSubjects(List.of(key), change));
  }

  private Future<Written> write(
      HoldingsKey key, String action, Author author, Consumer<PopulationEdit> edit) {
    Operation operation =
        new Operation(action, key.scope(), Difference.Kind.SUBJECT, key.subject().toString());
    return database.write(
        transaction -> {
          DefinitionEdit definitions = DefinitionEdit.of(transaction);
          edit.accept(new PopulationEdit(transaction, definitions));
          definitions.finish();
          return transaction.commit(operation, author);
        });
  }
}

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

/**
 * Changes one subject's roles in one scope. A write that breaks a rule fails with {@link
 * RefusedException}.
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

  static Holdings without(Holdings holdings, String role) {
    return holdings.withRoles(
        holdings.roles().stream().filter(held -> !held.name().equals(role)).toList());
  }

  private Future<Written> change(
      HoldingsKey key, String action, Author author, PopulationEdit.HoldingsChange change) {
    Operation operation =
        new Operation(action, key.scope(), Difference.Kind.SUBJECT, key.subject().toString());
    return database.write(
        transaction -> {
          DefinitionEdit definitions = DefinitionEdit.of(transaction);
          new PopulationEdit(transaction, definitions).updateSubjects(List.of(key), change);
          definitions.finish();
          return transaction.commit(operation, author);
        });
  }
}

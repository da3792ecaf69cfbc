package io.portcullis.store.edit;

import io.portcullis.policy.Scope;
import io.portcullis.store.Author;
import io.portcullis.store.Database;
import io.portcullis.store.EntryKey;
import io.portcullis.store.Operation;
import io.portcullis.store.RefusedException;
import io.vertx.core.Future;
import java.util.List;
import java.util.function.BiFunction;

/** Edits entries of any kind. A refusal is a {@link RefusedException}. */
public final class EntryWrites {
  private final Database database;

  public EntryWrites(Database database) {
    this.database = database;
  }

  /**
   * Applies the edits in order, all or none.
   *
   * @param action what the change log calls it, such as {@code role.put}
   * @param onFailure makes the write's exception from the failed edit's position and its own
   */
  public Future<SyncReport> edit(
      Scope scope,
      List<Edit> edits,
      String action,
      boolean dryRun,
      Author author,
      BiFunction<Integer, RuntimeException, RuntimeException> onFailure) {
    EntryKey only = edits.size() == 1 ? edits.get(0).key() : null;
    Operation operation =
        only == null
            ? new Operation(action, scope, null, null)
            : new Operation(action, only.scope(), only.kind(), only.name());
    return database.write(
        transaction -> {
          for (int i = 0; i < edits.size(); i++) {
            try {
              EntryEdit.apply(transaction, edits.get(i));
            } catch (RuntimeException e) {
              throw onFailure.apply(i, e);
            }
          }
          return PolicySync.conclude(transaction, operation, author, dryRun, 0);
        });
  }
}

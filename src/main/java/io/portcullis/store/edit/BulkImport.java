package io.portcullis.store.edit;

import io.portcullis.json.InvalidDocumentException;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Scope;
import io.portcullis.store.Author;
import io.portcullis.store.Database;
import io.portcullis.store.Operation;
import io.portcullis.store.Transaction;
import io.vertx.core.Future;
import java.util.function.Consumer;

/**
 * Adds to the store from an upload of any length: one transaction, one revision, and bounded
 * memory. A feed is run on the writer's thread under the counter lock, so it reads only what has
 * already arrived. A dry run does all of the work and rolls back.
 */
public final class BulkImport {
  /** Hands over the items of an upload in order, and notes the lines that it cannot read. */
  @FunctionalInterface
  public interface Feed<T> {
    void read(Consumer<T> items, BadLines bad);
  }

  private final Database database;
  private final boolean dryRun;
  private final Author author;
  private final ImportProgress progress;

  public BulkImport(Database database, boolean dryRun, Author author, ImportProgress progress) {
    this.database = database;
    this.dryRun = dryRun;
    this.author = author;
    this.progress = progress;
  }

  /**
   * Assigns roles, or fails with an {@link InvalidDocumentException} that names the bad lines.
   *
   * @param scope the one that the call addresses
   */
  public Future<SyncReport> assign(Scope scope, Feed<AssignmentRow> rows) {
    return run(
        new Operation("import.csv", scope, null, null),
        transaction -> new AssignmentImport(transaction, progress).apply(scope, rows));
  }

  /** Merges policy documents, each of which may use what the earlier ones define. */
  public Future<SyncReport> merge(Feed<Policy> parts) {
    return run(
        new Operation("import.policy", Scope.GLOBAL, null, null),
        transaction -> new PolicyImport(transaction, progress).apply(parts));
  }

  private Future<SyncReport> run(Operation operation, Consumer<Transaction> work) {
    return database.write(
        transaction -> {
          work.accept(transaction);
          transaction.session().settle();
          progress.checkWanted();
          return PolicySync.conclude(transaction, operation, author, dryRun, 0);
        });
  }
}

package io.portcullis.store.edit;

import io.portcullis.policy.Policy;
import io.portcullis.policy.Scope;
import io.portcullis.store.Author;
import io.portcullis.store.ChangeLog;
import io.portcullis.store.Database;
import io.portcullis.store.Difference;
import io.portcullis.store.Journal;
import io.portcullis.store.Operation;
import io.portcullis.store.Transaction;
import io.portcullis.store.Written;
import io.vertx.core.Future;

/** Brings a policy file into the store, all or nothing. */
public final class PolicySync {
  private static final Author SEED = new Author("seed", null, null);

  private final Database database;

  public PolicySync(Database database) {
    this.database = database;
  }

  /**
   * Adds and updates what the file states; with {@code prune}, also deletes what it does not. A dry
   * run does all of it and rolls back, so it is refused exactly when the real run would be.
   */
  public Future<SyncReport> sync(Policy policy, boolean prune, boolean dryRun, Author author) {
    return database.write(
        transaction -> {
          long unlisted = new SyncRun(transaction, policy, prune).apply();
          Operation operation = operation(prune ? "policy.prune" : "policy.sync");
          return conclude(transaction, operation, author, dryRun, unlisted);
        });
  }

  /** Loads the policy if the store has never been written to, and otherwise changes nothing. */
  public Future<Written> seed(Policy policy) {
    // Looking first spares a restarting node the wait behind another node's long write.
    return new ChangeLog(database)
        .since(0, 0)
        .compose(
            log ->
                log.head() > 0
                    ? Future.succeededFuture(new Written(log.head(), false))
                    : database.write(transaction -> seed(transaction, policy)));
  }

  private static Written seed(Transaction transaction, Policy policy) {
    if (transaction.revision() == 0) {
      new SyncRun(transaction, policy, false).apply();
    }
    return transaction.commit(operation("policy.seed"), SEED);
  }

  private static Operation operation(String action) {
    return new Operation(action, Scope.GLOBAL, null, null);
  }

  /** Commits, or for a dry run does all but that, and reports the differences. */
  static SyncReport conclude(
      Transaction transaction, Operation operation, Author author, boolean dryRun, long unlisted) {
    if (dryRun) {
      transaction.vet(author);
      transaction.session().settle();
    }
    long revision =
        dryRun ? transaction.revision() : transaction.commit(operation, author).revision();
    Journal journal = transaction.journal();
    SyncReport.Counts counts =
        new SyncReport.Counts(
            journal.count(Difference.Effect.ADDED),
            journal.count(Difference.Effect.CHANGED),
            journal.count(Difference.Effect.REMOVED));
    return new SyncReport(revision, !journal.isEmpty(), counts, journal.listed(), unlisted);
  }
}

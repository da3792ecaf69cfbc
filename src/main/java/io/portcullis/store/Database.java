package io.portcullis.store;

import io.portcullis.config.Secret;
import io.portcullis.failure.StartupException;
import io.portcullis.failure.UnavailableException;
import io.portcullis.store.postgres.Pools;
import io.portcullis.store.postgres.Session;
import io.portcullis.store.postgres.Timeouts;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.util.function.Function;

/**
 * A handle on the store, through which every read and write goes. Thread-safe. A call that
 * PostgreSQL does not answer in time, or that finds a queue full, fails with {@link
 * UnavailableException}.
 */
public final class Database {
  private final Vertx vertx;
  private final Pools pools;
  private final CatalogMemo catalogMemo = new CatalogMemo();

  private Database(Vertx vertx, Pools pools) {
    this.vertx = vertx;
    this.pools = pools;
  }

  /** Migrates the schema and connects, or fails with a {@link StartupException}. */
  public static Future<Database> open(Vertx vertx, Secret url, int poolSize) {
    return open(vertx, url, poolSize, Timeouts.DEFAULT);
  }

  static Future<Database> open(Vertx vertx, Secret url, int poolSize, Timeouts timeouts) {
    return Pools.open(vertx, url, poolSize, timeouts).map(pools -> new Database(vertx, pools));
  }

  /**
   * A handle whose reads have one connection of their own, so that load cannot delay them. The
   * caller closes it.
   */
  public Database dedicated() {
    return new Database(vertx, pools.dedicated(timeouts()));
  }

  /** As {@link #dedicated()}, with its own limit on connecting and on each statement. */
  public Database dedicated(Duration timeout) {
    return new Database(vertx, pools.dedicated(timeouts().forReads(timeout)));
  }

  /** The store's 32 random bytes for HMACs, the same on every node. */
  public Future<byte[]> signingKey() {
    return query("SELECT signing_key FROM counter", Tuple.tuple())
        .map(rows -> rows.iterator().next().getBuffer(0).getBytes());
  }

  /** Runs a check between writes, as on one that changes nothing. */
  public Future<Void> inspect(Vetting check) {
    return write(
            transaction -> {
              check.check(transaction.pending());
              return transaction.revision();
            })
        .mapEmpty();
  }

  public Future<Void> close() {
    return pools.close();
  }

  /** Runs one statement on the pool and commits it. The search path is the store's schema. */
  public Future<RowSet<Row>> query(String sql, Tuple arguments) {
    return pools.query(sql, arguments);
  }

  /** Runs work under the counter lock, off the event loop. Only what it commits is kept. */
  public <T> Future<T> write(Function<Transaction, T> work) {
    return pools.write(session -> work.apply(Transaction.begin(session, catalogMemo, pools)));
  }

  /** Runs a long read on one snapshot, off the event loop. */
  public <T> Future<T> snapshot(Function<Session, T> work) {
    return pools.snapshot(work);
  }

  public Vertx vertx() {
    return vertx;
  }

  public Timeouts timeouts() {
    return pools.timeouts();
  }
}

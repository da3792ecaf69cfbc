package io.portcullis.store.postgres;

import io.portcullis.config.Secret;
import io.portcullis.failure.StartupException;
import io.portcullis.failure.UnavailableException;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.util.function.Function;

/**
 * The connections to PostgreSQL: a pool for reads, one connection for writes and two for exports,
 * each opened when first needed. Thread-safe. A call that PostgreSQL does not answer in time, or
 * that finds a queue full, fails with {@link UnavailableException}.
 */
public final class Pools {
  private static final int MOST_WAITING_WRITES = 1024;
  private static final int EXPORTS = 2;
  private static final int MOST_WAITING_EXPORTS = 8;

  private final Vertx vertx;
  private final PostgresUrl url;
  private final Timeouts timeouts;
  private final Connections reads;
  private final SessionQueue writes;
  private final SessionQueue exports;

  private Pools(Vertx vertx, PostgresUrl url, int poolSize, Timeouts timeouts) {
    this.vertx = vertx;
    this.url = url;
    this.timeouts = timeouts;
    this.reads = new Connections(vertx, url, poolSize, timeouts, timeouts.read());
    this.writes = new SessionQueue(vertx, "write", url, timeouts, 1, MOST_WAITING_WRITES);
    this.exports = new SessionQueue(vertx, "export", url, timeouts, EXPORTS, MOST_WAITING_EXPORTS);
  }

  /** Migrates the schema and connects, or fails with a {@link StartupException}. */
  public static Future<Pools> open(Vertx vertx, Secret url, int poolSize, Timeouts timeouts) {
    return vertx
        .executeBlocking(() -> migrated(url, timeouts), false)
        .compose(parsed -> new Pools(vertx, parsed, poolSize, timeouts).reached());
  }

  /** Separate connections to the same database, one of them for reads. The caller closes them. */
  public Pools dedicated(Timeouts own) {
    return new Pools(vertx, url, 1, own);
  }

  /** Runs one statement and commits it. The search path is the store's schema. */
  public Future<RowSet<Row>> query(String sql, Tuple arguments) {
    return reads.query(sql, arguments);
  }

  /** Runs work on the one connection for writes, in its turn and off the event loop. */
  public <T> Future<T> write(Function<Session, T> work) {
    return writes.submit(work);
  }

  /** Runs a long read on one snapshot, off the event loop. */
  public <T> Future<T> snapshot(Function<Session, T> work) {
    return exports.submit(
        session -> {
          session.send("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", Tuple.tuple());
          return work.apply(session);
        });
  }

  public Timeouts timeouts() {
    return timeouts;
  }

  public Future<Void> close() {
    return Future.join(reads.close(), writes.close(), exports.close()).mapEmpty();
  }

  private static PostgresUrl migrated(Secret url, Timeouts timeouts) {
    PostgresUrl parsed = PostgresUrl.parse(url);
    Migrations.migrate(parsed, timeouts);
    return parsed;
  }

  /** A cold JVM on a busy machine can spend a whole time-out on its first connection. */
  private Future<Pools> reached() {
    return probe().recover(first -> probe()).recover(this::giveUp);
  }

  private Future<Pools> probe() {
    return query("SELECT revision FROM counter", Tuple.tuple()).map(this);
  }

  private Future<Pools> giveUp(Throwable cause) {
    return close().transform(done -> Future.failedFuture(Failures.atStartup(url, cause)));
  }
}

package io.portcullis.store.postgres;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.timeout.IdleStateHandler;
import io.portcullis.failure.UnavailableException;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.net.NetClientOptions;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.PoolOptions;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.Tuple;
import io.vertx.sqlclient.codec.SocketConnectionBase;
import io.vertx.sqlclient.internal.SqlConnectionInternal;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A bounded pool on which no call waits for ever. Every failure is an UnavailableException. */
final class Connections {
  private static final Logger LOG = LoggerFactory.getLogger(Connections.class);
  private static final int MOST_WAITING = 1024;
  private static final int LONGEST_CACHED_SQL = 16_384;

  /*
   * Every statement goes by an index, and its plan is made once. Left to its statistics, the
   * planner would keep a scan that it chose for an empty table while a bulk write fills that table.
   */
  private static final Map<String, String> PLANNER =
      Map.of(
          "plan_cache_mode", "force_generic_plan",
          "enable_seqscan", "off",
          "enable_hashjoin", "off",
          "enable_mergejoin", "off",
          "jit", "off");

  private final Pool pool;
  private final long connectMillis;
  private final long answerMillis;

  Connections(Vertx vertx, PostgresUrl url, int size, Timeouts timeouts, Duration statement) {
    connectMillis = timeouts.connect().toMillis();
    // A little longer than the server's own limit, whose error is clearer and keeps the connection.
    answerMillis = statement.toMillis() + statement.toMillis() / 10;
    pool =
        PgBuilder.pool()
            .using(vertx)
            .connectingTo(sessionOptions(url, timeouts, statement))
            .with(
                new PoolOptions()
                    .setMaxSize(size)
                    .setMaxWaitQueueSize(MOST_WAITING)
                    .setConnectionTimeout((int) connectMillis)
                    .setConnectionTimeoutUnit(MILLISECONDS))
            .with(
                new NetClientOptions()
                    .setTcpKeepAlive(true)
                    .setConnectTimeout((int) connectMillis)
                    .setIdleTimeout((int) connectMillis)
                    .setIdleTimeoutUnit(MILLISECONDS))
            .withConnectHandler(Connections::endHandshake)
            .build();
  }

  /** Runs one statement in a transaction of its own. */
  Future<RowSet<Row>> query(String sql, Tuple arguments) {
    return borrow()
        .compose(
            connection -> {
              Future<RowSet<Row>> answer = connection.preparedQuery(sql).execute(arguments);
              answer.onComplete(done -> connection.close());
              return inTime(connection, answer);
            });
  }

  /** A connection, which the caller closes to give it back. */
  Future<SqlConnection> borrow() {
    Future<SqlConnection> asked = pool.getConnection();
    return asked
        .timeout(connectMillis, MILLISECONDS)
        // Without a handler the client prints a stack trace. The next statement fails in any case.
        .map(
            connection -> connection.exceptionHandler(cause -> LOG.debug("connection lost", cause)))
        .recover(
            cause -> {
              asked.onSuccess(SqlConnection::close);
              return Future.failedFuture(Failures.atRuntime(cause));
            });
  }

  /** Limits the wait for an answer, and discards the connection if none comes. */
  <T> Future<T> inTime(SqlConnection connection, Future<T> answer) {
    return answer
        .timeout(answerMillis, MILLISECONDS)
        .recover(cause -> Future.failedFuture(failure(connection, cause)));
  }

  /** As {@link #inTime} for a thread that may block, which needs no timer on an event loop. */
  void await(SqlConnection connection, Future<?> answer) {
    try {
      answer.await(answerMillis, MILLISECONDS);
    } catch (Exception cause) {
      // Vert.x throws a future's failure as it is, even a checked one.
      throw failure(connection, cause);
    }
  }

  private static UnavailableException failure(SqlConnection connection, Throwable cause) {
    if (cause instanceof TimeoutException) {
      discard(connection);
    }
    return Failures.atRuntime(cause);
  }

  /** Closes the socket. The client's own close would wait for the answer that is not coming. */
  static void discard(SqlConnection connection) {
    ChannelHandlerContext nearestToSocket = pipeline(connection).firstContext();
    if (nearestToSocket != null) {
      var unused = nearestToSocket.close();
    }
  }

  /** Closes the pool, without waiting long for a server that hangs. */
  Future<Void> close() {
    return pool.close().timeout(connectMillis, MILLISECONDS).otherwiseEmpty();
  }

  /** The socket's idle time-out is there only to end a login that hangs. */
  private static void endHandshake(SqlConnection connection) {
    ChannelPipeline pipeline = pipeline(connection);
    if (pipeline.get(IdleStateHandler.class) != null) {
      pipeline.remove(IdleStateHandler.class);
    }
    connection.close();
  }

  /** The client has no public way to its socket. */
  private static ChannelPipeline pipeline(SqlConnection connection) {
    var transport = ((SqlConnectionInternal) connection).unwrap().unwrap();
    return ((SocketConnectionBase) transport).socket().channelHandlerContext().pipeline();
  }

  private static PgConnectOptions sessionOptions(
      PostgresUrl url, Timeouts timeouts, Duration statement) {
    PgConnectOptions options =
        url.toVertx()
            .setCachePreparedStatements(true)
            .setPreparedStatementCacheSqlLimit(LONGEST_CACHED_SQL)
            .addProperty("search_path", Migrations.SCHEMA)
            .addProperty("default_transaction_isolation", "read committed")
            .addProperty("statement_timeout", millis(statement))
            .addProperty("lock_timeout", millis(timeouts.turn()))
            .addProperty("idle_in_transaction_session_timeout", millis(timeouts.idle()))
            .addProperty("tcp_user_timeout", millis(timeouts.idle()));
    PLANNER.forEach(options::addProperty);
    return options;
  }

  private static String millis(Duration duration) {
    return Long.toString(duration.toMillis());
  }
}

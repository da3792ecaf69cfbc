package io.portcullis.store.postgres;

import io.portcullis.failure.UnavailableException;
import io.vertx.core.Future;
import io.vertx.sqlclient.Cursor;
import io.vertx.sqlclient.PreparedStatement;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One transaction, driven from a thread that may block. Closing it rolls back what has not been
 * committed. Each method throws {@link UnavailableException} if PostgreSQL fails it.
 */
public final class Session implements AutoCloseable {
  /** How many entries are read, checked or written at a time. */
  public static final int BATCH = 1000;

  private final Connections connections;
  private final SqlConnection connection;
  private final List<Future<?>> unanswered = new ArrayList<>();
  private boolean committed;

  Session(Connections connections) {
    this.connections = connections;
    this.connection = connections.borrow().await();
  }

  /** Splits a list into batches. */
  public static <T> Stream<List<T>> batches(List<T> all) {
    return IntStream.iterate(0, from -> from < all.size(), from -> from + BATCH)
        .mapToObj(from -> all.subList(from, Math.min(all.size(), from + BATCH)));
  }

  /** Sends a statement without waiting. If it fails, so does the next call that waits. */
  public void send(String sql, Tuple arguments) {
    unanswered.add(connection.preparedQuery(sql).execute(arguments));
  }

  public List<Row> query(String sql, Tuple arguments) {
    return await(connection.preparedQuery(sql).execute(arguments)).stream().toList();
  }

  /** Hands over the rows of a query in batches. Writes made meanwhile do not change them. */
  public void inBatches(String sql, Tuple arguments, Consumer<List<Row>> reader) {
    PreparedStatement statement = await(connection.prepare(sql));
    try {
      Cursor cursor = statement.cursor(arguments);
      do {
        List<Row> rows = await(cursor.read(BATCH)).stream().toList();
        if (!rows.isEmpty()) {
          reader.accept(rows);
        }
      } while (cursor.hasMore());
      await(cursor.close());
    } finally {
      unanswered.add(statement.close());
    }
  }

  /** Waits for all that was sent. */
  public void settle() {
    // Together, so that this thread is woken once. The failure is that of the first that failed.
    connections.await(connection, Future.join(unanswered));
    unanswered.clear();
  }

  public void commit() {
    settle();
    try {
      await(connection.query("COMMIT").execute());
      committed = true;
    } catch (UnavailableException e) {
      throw new UnavailableException(
          "the write may or may not have been stored, and is safe to repeat: " + e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    Future<?> ended =
        committed
            ? Future.succeededFuture()
            : connections.inTime(connection, connection.query("ROLLBACK").execute());
    ended
        .onFailure(cause -> Connections.discard(connection))
        .onComplete(done -> connection.close());
  }

  private <T> T await(Future<T> answer) {
    unanswered.add(answer);
    settle();
    return answer.result();
  }
}

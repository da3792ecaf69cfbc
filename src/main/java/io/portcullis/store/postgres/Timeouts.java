package io.portcullis.store.postgres;

import java.time.Duration;

/**
 * How long the store waits.
 *
 * @param connect for a connection, whether new or from the pool
 * @param read for a statement that serves a request
 * @param bulk for a statement of a write or an export
 * @param turn for a write's turn on this node, and again for the counter lock
 * @param idle before PostgreSQL ends a transaction whose node has gone silent
 */
public record Timeouts(
    Duration connect, Duration read, Duration bulk, Duration turn, Duration idle) {
  public static final Timeouts DEFAULT =
      new Timeouts(
          Duration.ofSeconds(5),
          Duration.ofSeconds(5),
          Duration.ofSeconds(60),
          Duration.ofSeconds(30),
          Duration.ofSeconds(20));

  /** These time-outs, with one limit for both connecting and reading. */
  public Timeouts forReads(Duration limit) {
    return new Timeouts(limit, limit, bulk, turn, idle);
  }
}

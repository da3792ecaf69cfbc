package io.portcullis.proxy;

import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Tells when one event loop has more requests than it can serve, so that the excess is refused
 * before any work is spent on it. Such requests wait in sockets, where no queue's bound sees them.
 *
 * <p>In each turn a loop reads every request that arrived during the turn before, so under overload
 * turns grow ever longer. A turn overruns once it has had many requests and has taken long; a slow
 * machine or a pause alone does not do that. Time in such turns is a debt, which other time pays
 * off. While the debt is small the excess is a burst, and is served: a refusal saves only part of a
 * request's cost. Past that, a turn is refused from where it overruns.
 */
final class Shedder {
  static final int MANY_REQUESTS = 256;
  static final long LONG_TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private static final long BEARABLE_DEBT_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long MOST_DEBT_NANOS = 2 * BEARABLE_DEBT_NANOS;

  private final Executor afterTurn;
  private final LongSupplier nanoTime;
  private final Runnable endTurn = this::endTurn;
  private int requests;
  private long turnStart;
  private long debt;
  private long debtCountedAt;
  private boolean overruns;

  /** The executor runs a task on the loop once the sockets that are ready have been read. */
  Shedder(Executor afterTurn, LongSupplier nanoTime) {
    this.afterTurn = afterTurn;
    this.nanoTime = nanoTime;
    this.debtCountedAt = nanoTime.getAsLong();
  }

  /** Counts a request, and tells whether to refuse it. */
  boolean refuses() {
    if (requests++ == 0) {
      turnStart = nanoTime.getAsLong();
      debt = Math.max(0, debt - (turnStart - debtCountedAt));
      debtCountedAt = turnStart;
      afterTurn.execute(endTurn);
    } else if (requests > MANY_REQUESTS && !overruns) {
      overruns = nanoTime.getAsLong() - turnStart > LONG_TURN_NANOS;
    }
    return overruns && debt > BEARABLE_DEBT_NANOS;
  }

  private void endTurn() {
    if (overruns) {
      debtCountedAt = nanoTime.getAsLong();
      debt = Math.min(MOST_DEBT_NANOS, debt + debtCountedAt - turnStart);
    }
    overruns = false;
    requests = 0;
  }
}

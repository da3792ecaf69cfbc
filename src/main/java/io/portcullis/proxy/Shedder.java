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
 * machine or a pause alone does not do that. One overrun is a burst, and is served in full. If the
 * next turn overruns too, the rest of it is refused.
 */
final class Shedder {
  static final int MANY_REQUESTS = 256;
  static final long LONG_TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  /** After this long with no request, an overrun is a new burst. */
  static final long LONG_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Executor afterTurn;
  private final LongSupplier nanoTime;
  private final Runnable endTurn = this::endTurn;
  private int requests;
  private long turnStart;
  private long overrunEnd;
  private boolean overruns;
  private boolean lastOverran;

  /** The executor runs a task on the loop once the sockets that are ready have been read. */
  Shedder(Executor afterTurn, LongSupplier nanoTime) {
    this.afterTurn = afterTurn;
    this.nanoTime = nanoTime;
  }

  /** Counts a request, and tells whether to refuse it. */
  boolean refuses() {
    if (requests++ == 0) {
      turnStart = nanoTime.getAsLong();
      lastOverran = lastOverran && turnStart - overrunEnd < LONG_PAUSE_NANOS;
      afterTurn.execute(endTurn);
    } else if (requests > MANY_REQUESTS && !overruns) {
      overruns = nanoTime.getAsLong() - turnStart > LONG_TURN_NANOS;
    }
    return overruns && lastOverran;
  }

  private void endTurn() {
    lastOverran = overruns;
    if (overruns) {
      overrunEnd = nanoTime.getAsLong();
    }
    overruns = false;
    requests = 0;
  }
}

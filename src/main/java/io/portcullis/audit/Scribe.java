package io.portcullis.audit;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.store.trail.DecisionRecord;
import io.portcullis.store.trail.DecisionWrites;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the backlog to PostgreSQL and prunes the log, on a thread and a connection of its own. It
 * sends one small statement at a time, so it never competes with leases or fact loads for either.
 */
final class Scribe implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Scribe.class);
  private static final int BATCH = 500;
  private static final int PRUNE_BATCH = 1000;
  private static final Duration PAUSE = Duration.ofMillis(100);
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(1);
  private static final Duration GAP_PERIOD = Duration.ofSeconds(10);
  private static final Duration PRUNE_PERIOD = Duration.ofMinutes(1);
  private static final Duration LAST_CHANCE = Duration.ofSeconds(10);

  private final Backlog backlog;
  private final DecisionWrites writes;
  private final Supplier<Duration> retention;
  private final InstantSource clock;
  private final CountDownLatch stopping = new CountDownLatch(1);
  private final Promise<Void> stopped = Promise.promise();

  // What has been taken from the backlog stays here until PostgreSQL has it.
  private List<DecisionRecord> batch = List.of();
  private DecisionWrites.@Nullable Gap gap;

  private Instant nextGap = Instant.MIN;
  private Instant nextPrune = Instant.MIN;
  private boolean failing;

  Scribe(
      Backlog backlog, DecisionWrites writes, Supplier<Duration> retention, InstantSource clock) {
    this.backlog = backlog;
    this.writes = writes;
    this.retention = retention;
    this.clock = clock;
  }

  /** Completes once what was waiting has been written, or counted as lost. */
  Future<Void> stop() {
    stopping.countDown();
    return stopped.future();
  }

  @Override
  public void run() {
    try {
      Duration pause = Duration.ZERO;
      while (!stopping.await(pause.toMillis(), TimeUnit.MILLISECONDS)) {
        pause = work();
      }
      flush();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      stopped.complete();
    }
  }

  /** Does one round, and says how long to rest. */
  private Duration work() {
    try {
      boolean more = writeBatch() == BATCH;
      if (!clock.instant().isBefore(nextGap)) {
        writeGap();
      }
      if (!clock.instant().isBefore(nextPrune)) {
        prune();
      }
      failing = false;
      return more ? Duration.ZERO : PAUSE;
    } catch (RuntimeException e) {
      if (!failing) {
        LOG.warn("The decision log cannot be written, and is tried again: {}", e.getMessage());
      }
      failing = true;
      return PAUSE_AFTER_FAILURE;
    }
  }

  @CanIgnoreReturnValue
  private int writeBatch() {
    if (batch.isEmpty()) {
      batch = backlog.take(BATCH);
    }
    int size = batch.size();
    if (size > 0) {
      writes.append(batch).await();
      batch = List.of();
    }
    return size;
  }

  private void writeGap() {
    DecisionWrites.Gap open = gap == null ? backlog.takeGap() : gap;
    if (open != null) {
      gap = open;
      writes.append(open).await();
      gap = null;
      nextGap = clock.instant().plus(GAP_PERIOD);
      LOG.warn(
          "The decision log had no room for {} decisions since {}", open.dropped(), open.first());
    }
  }

  private void prune() {
    Instant now = clock.instant();
    if (writes.prune(now.minus(retention.get()), PRUNE_BATCH).await() < PRUNE_BATCH) {
      nextPrune = now.plus(PRUNE_PERIOD);
    }
  }

  private void flush() {
    long deadline = System.nanoTime() + LAST_CHANCE.toNanos();
    try {
      while (unwritten() > 0 && System.nanoTime() - deadline < 0) {
        writeBatch();
      }
      backlog.take(Integer.MAX_VALUE).forEach(backlog::drop);
      if (gap != null) {
        writeGap();
      }
      writeGap();
    } catch (RuntimeException e) {
      LOG.error("Stopping with {} decisions unrecorded: {}", unwritten(), e.getMessage());
    }
  }

  private int unwritten() {
    return batch.size() + backlog.size();
  }
}

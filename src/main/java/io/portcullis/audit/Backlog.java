package io.portcullis.audit;

import io.portcullis.store.trail.DecisionRecord;
import io.portcullis.store.trail.DecisionWrites;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The decisions that wait to be written, and the count of those that had no room. Thread-safe. */
final class Backlog {
  private final String node;
  private final Queue<DecisionRecord> ordinary;

  /** A room of their own, so that no flood of denials can crowd these out. */
  private final Queue<DecisionRecord> impersonated;

  private final AtomicLong dropped = new AtomicLong();
  private DecisionWrites.@Nullable Gap gap;

  Backlog(String node, int room) {
    this.node = node;
    this.ordinary = new ArrayBlockingQueue<>(room);
    this.impersonated = new ArrayBlockingQueue<>(room);
  }

  void add(DecisionRecord entry) {
    if (!(entry.impersonator() == null ? ordinary : impersonated).offer(entry)) {
      drop(entry);
    }
  }

  /** Removes up to this many. */
  List<DecisionRecord> take(int most) {
    return Stream.of(impersonated, ordinary)
        .flatMap(queue -> Stream.generate(queue::poll).takeWhile(Objects::nonNull))
        .limit(most)
        .toList();
  }

  synchronized void drop(DecisionRecord entry) {
    dropped.incrementAndGet();
    Instant at = entry.at();
    gap =
        gap == null
            ? new DecisionWrites.Gap(entry.id(), node, at, at, 1)
            : new DecisionWrites.Gap(gap.id(), node, gap.first(), at, gap.dropped() + 1);
  }

  /** Removes what has been dropped since the last call, if anything has. */
  synchronized DecisionWrites.@Nullable Gap takeGap() {
    DecisionWrites.Gap taken = gap;
    gap = null;
    return taken;
  }

  int size() {
    return ordinary.size() + impersonated.size();
  }

  long dropped() {
    return dropped.get();
  }
}

package io.portcullis.scale;

import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What became of the requests of one stretch of load. */
final class Tally {
  static final String ALLOWED = "200";
  static final String BROKEN = "connection lost";
  static final String UNSENT = "not sent";

  private final Map<String, Times> outcomes = new TreeMap<>();
  private final long startNanos = System.nanoTime();
  private long lastNanos = startNanos;
  private long lastFailureNanos = startNanos;

  /** The outcome is a constant of this class, or a status and its problem code. */
  void add(String outcome, long dueNanos) {
    outcomes.computeIfAbsent(outcome, first -> new Times()).addSince(dueNanos);
    lastNanos = System.nanoTime();
    if (!outcome.equals(ALLOWED)) {
      lastFailureNanos = lastNanos;
    }
  }

  Map<String, Times> outcomes() {
    return outcomes;
  }

  Times allowed() {
    return outcomes.getOrDefault(ALLOWED, new Times());
  }

  long count() {
    return outcomes.values().stream().mapToLong(Times::count).sum();
  }

  boolean isAllAllowed() {
    return outcomes.keySet().equals(Set.of(ALLOWED));
  }

  int allowedPerSecond() {
    return (int) (allowed().count() * 1e9 / (lastNanos - startNanos));
  }

  /** From the start to the last request that was not allowed; zero if all were. */
  Duration failedFor() {
    return Duration.ofNanos(lastFailureNanos - startNanos);
  }

  @Override
  public String toString() {
    return outcomes.entrySet().stream()
        .map(it -> "%,d × %s (%s)".formatted(it.getValue().count(), it.getKey(), it.getValue()))
        .collect(joining("; "));
  }
}

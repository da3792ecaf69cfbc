package io.portcullis.scale;

import org.HdrHistogram.Histogram;

/** Durations, to three digits. */
final class Times {
  private final Histogram nanos = new Histogram(3);

  void addSince(long startNanos) {
    nanos.recordValue(System.nanoTime() - startNanos);
  }

  long count() {
    return nanos.getTotalCount();
  }

  double millisAt(double percentile) {
    return nanos.getValueAtPercentile(percentile) / 1e6;
  }

  double medianMillis() {
    return millisAt(50);
  }

  @Override
  public String toString() {
    return "median %.2f ms, p99 %.1f ms".formatted(medianMillis(), millisAt(99));
  }
}

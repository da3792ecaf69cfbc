package io.portcullis.bench;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** One line of a table: trials side by side, and how the second compares with the first. */
record Comparison(String label, Target target, List<Trial> trials) {
  /** What the costs are held against. */
  enum Target {
    NONE,
    /** The first is this many times faster than the second. */
    SPEED_UP,
    /** The same, and it has to be 40 times, without allocating. */
    REQUIRED_SPEED_UP,
    /** The second is this many times slower than the first. */
    GROWTH,
    /** The same, and it may be 1.2 times. */
    BOUNDED_GROWTH
  }

  private static final double LEAST_SPEED_UP = 40;
  private static final double MOST_GROWTH = 1.2;

  static Comparison of(String label, Target target, Trial... trials) {
    return new Comparison(label, target, List.of(trials));
  }

  String line(Function<Trial, Trial.Cost> measured) {
    List<Trial.Cost> costs = trials.stream().map(measured).toList();
    String cells = costs.stream().map(Comparison::cell).collect(joining());
    return "  %-34s%s  %s".formatted(label, cells, verdict(costs)).stripTrailing();
  }

  private String verdict(List<Trial.Cost> costs) {
    double ratio = costs.size() < 2 ? 1 : costs.get(1).nanos() / costs.get(0).nanos();
    return switch (target) {
      case NONE -> "";
      case SPEED_UP -> format("%.0fx", ratio);
      case GROWTH -> format("%.2fx", ratio);
      case REQUIRED_SPEED_UP ->
          format("%.0fx (at least %.0fx, 0 B: ", ratio, LEAST_SPEED_UP)
              + outcome(ratio >= LEAST_SPEED_UP && !costs.get(0).allocates());
      case BOUNDED_GROWTH ->
          format("%.2fx (at most %.1fx: ", ratio, MOST_GROWTH) + outcome(ratio <= MOST_GROWTH);
    };
  }

  private static String outcome(boolean met) {
    return met ? "met)" : "MISSED)";
  }

  private static String cell(Trial.Cost cost) {
    return format("%,11.0f ns %,9.0f B", cost.nanos(), cost.bytes());
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}

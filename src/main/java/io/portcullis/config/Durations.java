package io.portcullis.config;

import static io.portcullis.policy.Text.quote;

import io.portcullis.json.Node;
import io.portcullis.policy.InvalidValueException;
import java.time.Duration;
import java.util.List;

/** Lengths of time as the config file writes them: "250ms", "15s", "5m", "1h" or "7d". */
public final class Durations {
  private record Unit(String suffix, long millis) {}

  private static final List<Unit> LARGEST_FIRST =
      List.of(
          new Unit("d", 86_400_000),
          new Unit("h", 3_600_000),
          new Unit("m", 60_000),
          new Unit("s", 1000),
          new Unit("ms", 1));

  private Durations() {}

  /** Reads a duration within bounds. An absent node or a mistake gives the fallback. */
  static Duration read(Node node, Duration least, Duration most, Duration fallback) {
    if (node.value() instanceof Number number) {
      node.problem("a duration needs quotes and a unit, as in " + quote(number + "s"));
      return fallback;
    }
    return node.text(text -> within(parse(text), least, most), fallback);
  }

  /** Reads a whole number and its unit. */
  public static Duration parse(String text) {
    for (Unit unit : LARGEST_FIRST) {
      if (text.matches("[0-9]{1,9}" + unit.suffix())) {
        long count = Long.parseLong(text.substring(0, text.length() - unit.suffix().length()));
        return Duration.ofMillis(count * unit.millis());
      }
    }
    throw new InvalidValueException(
        quote(text) + " is not a duration; write a whole number and ms, s, m, h or d, as \"15s\"");
  }

  /** Writes a duration in the largest unit that loses nothing above a millisecond. */
  public static String format(Duration duration) {
    long millis = duration.toMillis();
    for (Unit unit : LARGEST_FIRST) {
      if (millis != 0 && millis % unit.millis() == 0) {
        return millis / unit.millis() + unit.suffix();
      }
    }
    return "0s";
  }

  private static Duration within(Duration value, Duration least, Duration most) {
    if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
      throw new InvalidValueException(
          format(value) + " is not between " + format(least) + " and " + format(most));
    }
    return value;
  }
}

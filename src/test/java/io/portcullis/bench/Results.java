package io.portcullis.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What {@code scripts/bench} recorded: lines of a contender, a measure and one round's value. */
final class Results {
  private final Map<String, Map<String, List<Double>>> rounds = new LinkedHashMap<>();

  Results(List<String> lines) {
    for (String line : lines) {
      String[] parts = line.split(" ", -1);
      rounds
          .computeIfAbsent(parts[0], contender -> new HashMap<>())
          .computeIfAbsent(parts[1], measure -> new ArrayList<>())
          .add(Double.valueOf(parts[2]));
    }
  }

  /** The first is the one that the others are compared with. */
  List<String> contenders() {
    return List.copyOf(rounds.keySet());
  }

  static String title(String contender) {
    return switch (contender) {
      case "nginx" -> "nginx, no authorization";
      case "portcullis" -> "Portcullis";
      case "auth_request" -> "nginx auth_request";
      case "haproxy" -> "HAProxy jwt_verify";
      case "spring" -> "Spring Cloud Gateway";
      default -> contender;
    };
  }

  List<Double> values(String contender, String measure) {
    return rounds.getOrDefault(contender, Map.of()).getOrDefault(measure, List.of());
  }

  /** Round by round, since the machine's speed drifts. Empty unless both were measured. */
  List<Double> ratios(String contender, String other, String measure) {
    List<Double> own = values(contender, measure);
    List<Double> others = values(other, measure);
    return IntStream.range(0, Math.min(own.size(), others.size()))
        .mapToObj(round -> own.get(round) / others.get(round))
        .toList();
  }

  static double median(List<Double> values) {
    List<Double> sorted = values.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }
}

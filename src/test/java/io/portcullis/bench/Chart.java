package io.portcullis.bench;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A bar for each contender's rate, as a share of the first one's, in SVG. */
final class Chart {
  private static final int TOP = 48;
  private static final int ROW_HEIGHT = 32;
  private static final int LEFT = 190;
  private static final int LONGEST_BAR = 430;

  private Chart() {}

  static String of(Results results) {
    String first = results.contenders().get(0);
    Map<String, Double> shares = new HashMap<>();
    for (String contender : results.contenders()) {
      shares.put(contender, Results.median(results.ratios(contender, first, "rate")));
    }
    List<String> order =
        shares.keySet().stream().sorted(Comparator.comparing(it -> -shares.get(it))).toList();
    double scale = LONGEST_BAR / shares.get(order.get(0));
    StringBuilder bars = new StringBuilder();
    for (int row = 0; row < order.size(); row++) {
      bars.append(bar(order.get(row), shares.get(order.get(row)), scale, TOP + row * ROW_HEIGHT));
    }
    return """
        <svg xmlns="http://www.w3.org/2000/svg" width="690" height="%d" role="img" \
        font-family="system-ui, sans-serif" font-size="14" fill="#1f2933">
        <rect width="100%%" height="100%%" rx="6" fill="#fff"/>
        <text x="16" y="28" font-weight="600">Requests a second on one core, as a share of: %s</text>
        %s</svg>
        """
        .formatted(TOP + order.size() * ROW_HEIGHT + 8, Results.title(first), bars);
  }

  private static String bar(String contender, double share, double scale, int top) {
    long width = Math.round(share * scale);
    return """
        <text x="%d" y="%d" text-anchor="end">%s</text>
        <rect x="%d" y="%d" width="%d" height="22" rx="3" fill="%s"/>
        <text x="%d" y="%2$d">%.2f</text>
        """
        .formatted(
            LEFT - 10,
            top + 16,
            Results.title(contender),
            LEFT,
            top,
            width,
            contender.equals("portcullis") ? "#3056d3" : "#aab4c0",
            LEFT + width + 8,
            share);
  }
}

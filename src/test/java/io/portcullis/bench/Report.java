package io.portcullis.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Prints the tables of {@code scripts/bench}, and draws its chart. */
public final class Report {
  private static final String ROW = "%-24s %10s %19s %7s %10s %10s %7s %12s%n";

  private record Target(String contender, String other, String measure, double least) {}

  private static final List<Target> TARGETS =
      List.of(
          new Target("portcullis", "nginx", "rate", 0.6),
          new Target("portcullis", "auth_request", "rate", 1),
          new Target("portcullis", "haproxy", "rate", 1.4),
          new Target("portcullis", "spring", "rate", 7),
          new Target("portcullis", "spring", "new", 2.5),
          new Target("largest", "smallest", "rate", 1 / 1.2));

  private final Results results;

  private Report(Results results) {
    this.results = results;
  }

  /** The arguments are the file of results, and where the chart goes. */
  public static void main(String[] args) throws IOException {
    Locale.setDefault(Locale.ROOT);
    Results results = new Results(Files.readAllLines(Path.of(args[0])));
    Report report = new Report(results);
    report.printContenders();
    TARGETS.forEach(report::print);
    report.printLatency();
    Files.writeString(Path.of(args[1]), Chart.of(results));
  }

  private void printContenders() {
    System.out.printf(
        ROW,
        "Medians",
        "requests/s",
        "ratio (range)",
        "CPU us",
        "+p50 us",
        "+p99 us",
        "RSS MiB",
        "new tokens/s");
    for (String contender : results.contenders()) {
      System.out.printf(
          ROW,
          Results.title(contender),
          median(contender, "rate"),
          withRange(results.ratios(contender, results.contenders().get(0), "rate")),
          median(contender, "cpu"),
          median(contender, "p50"),
          median(contender, "p99"),
          median(contender, "memory"),
          median(contender, "new"));
    }
    System.out.println();
  }

  private void print(Target target) {
    List<Double> ratios = results.ratios(target.contender(), target.other(), target.measure());
    if (!ratios.isEmpty()) {
      System.out.printf(
          "%s against %s%s: %s; at least %.2f is %s%n",
          Results.title(target.contender()),
          Results.title(target.other()),
          target.measure().equals("new") ? ", every token new" : "",
          withRange(ratios),
          target.least(),
          Results.median(ratios) >= target.least() ? "met" : "MISSED");
    }
  }

  private void printLatency() {
    List<Double> ours = results.values("portcullis", "p99");
    if (!ours.isEmpty()) {
      double ratio = Results.median(ours) / Results.median(results.values("nginx", "p99"));
      System.out.printf(
          "Added p99 against nginx's: %.2f; at most 2.00 is %s%n",
          ratio, ratio > 0 && ratio <= 2 ? "met" : "MISSED");
      System.out.printf("  by round, us: %s against %s%n", ours, results.values("nginx", "p99"));
    }
  }

  private String median(String contender, String measure) {
    List<Double> values = results.values(contender, measure);
    return values.isEmpty() ? "-" : "%.0f".formatted(Results.median(values));
  }

  private static String withRange(List<Double> ratios) {
    return "%.2f (%.2f-%.2f)"
        .formatted(Results.median(ratios), Collections.min(ratios), Collections.max(ratios));
  }
}

package io.portcullis.cli.imports;

import io.portcullis.cli.terminal.Plural;
import io.portcullis.cli.terminal.Table;
import io.portcullis.policy.Text;
import io.portcullis.transfer.SpatieReport;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The report of a Spatie import, for people and as JSON. */
final class ImportSpatieOutput {
  private final SpatieReport report;

  ImportSpatieOutput(SpatieReport report) {
    this.report = report;
  }

  void print(PrintWriter out) {
    Map<String, Long> read = report.read();
    out.printf(
        "Read from Spatie: permissions %s, roles %s, assignments %s, direct grants %s.%n",
        read.get("permissions"),
        read.get("roles"),
        read.get("assignments"),
        read.get("directGrants"));
    report
        .guards()
        .forEach((type, guard) -> out.println(Text.oneLine(type + " 5 is " + guard + ":5.")));
    report
        .skipped()
        .forEach(
            (why, rows) -> out.println("Left out " + Plural.of(rows, "row") + ": " + why + "."));
    if (!report.renames().isEmpty()) {
      Table renames = new Table("RENAMED", "IN SPATIE", "HERE", "OF");
      report.renames().forEach(it -> renames.add(it.kind(), it.from(), it.to(), it.of()));
      printApart(renames, out);
    }
    if (report.disagreements().isEmpty()) {
      out.println("Both systems answer alike on every declared permission.");
    } else {
      printApart(disagreements(), out);
    }
  }

  Map<String, Object> addedTo(Map<String, Object> outcome) {
    Map<String, Object> all = new LinkedHashMap<>(outcome);
    all.put("read", report.read());
    all.put("guards", report.guards());
    all.put("skipped", report.skipped());
    all.put("renamed", report.renames().stream().map(ImportSpatieOutput::json).toList());
    all.put(
        "disagreements",
        report.disagreements().entrySet().stream().map(ImportSpatieOutput::json).toList());
    return all;
  }

  private Table disagreements() {
    Table table = new Table("ANSWERED DIFFERENTLY", "GUARD", "SPATIE", "HERE", "WHEN");
    report
        .disagreements()
        .forEach(
            (it, causes) ->
                table.add(
                    it.permission(),
                    it.guard(),
                    answer(!it.allowedHere()),
                    answer(it.allowedHere()),
                    String.join("; ", causes)));
    return table;
  }

  private static Map<String, Object> json(SpatieReport.Rename rename) {
    Map<String, Object> json =
        new TreeMap<>(Map.of("kind", rename.kind(), "from", rename.from(), "to", rename.to()));
    json.computeIfAbsent("of", key -> rename.of());
    return json;
  }

  private static Map<String, Object> json(
      Map.Entry<SpatieReport.Disagreement, List<String>> entry) {
    SpatieReport.Disagreement it = entry.getKey();
    return new TreeMap<>(
        Map.of(
            "permission", it.permission(),
            "guard", it.guard(),
            "spatie", answer(!it.allowedHere()),
            "here", answer(it.allowedHere()),
            "when", entry.getValue()));
  }

  private static String answer(boolean allowed) {
    return allowed ? "allow" : "deny";
  }

  private static void printApart(Table table, PrintWriter out) {
    out.println();
    table.print(out);
    out.println();
  }
}

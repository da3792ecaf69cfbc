package io.portcullis.scale;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The plans that PostgreSQL ran for a node, from its log. These are the generic plans of the
 * prepared statements, under the node's own settings, which an EXPLAIN from outside would not show.
 */
record Plans(String log) {
  /** The counter's one row, a lease for each node, and the global definitions, which load whole. */
  private static final Set<String> READ_WHOLE =
      Set.of(
          "counter",
          "leases",
          "permissions",
          "capabilities",
          "features",
          "role_constraints",
          "exclusive_roles");

  private static final Pattern SCAN =
      Pattern.compile("((?:Seq|Index|Index Only|Bitmap \\w+) Scan)(?: using (\\w+))? on (\\w+).*");
  private static final Pattern PAGES = Pattern.compile("shared hit=(\\d+)(?: read=(\\d+))?");

  private static final String EXPLAIN_ALL =
      """
      ALTER DATABASE postgres SET session_preload_libraries = auto_explain;
      ALTER DATABASE postgres SET auto_explain.log_min_duration = 0;
      ALTER DATABASE postgres SET auto_explain.log_analyze = on;
      ALTER DATABASE postgres SET auto_explain.log_buffers = on
      """;

  interface Work {
    void run(Node node) throws IOException;
  }

  /** Has the work done on a node of its own, since logging plans slows every statement. */
  static Plans during(Site site, Work work) throws IOException, SQLException {
    Path file = site.postgres.folder().resolve("server.log");
    site.execute(EXPLAIN_ALL);
    Node node = site.startNode();
    int ofStartUp = Files.readString(file).length();
    work.run(node);
    node.stop();
    site.execute("ALTER DATABASE postgres RESET ALL");
    return new Plans(Files.readString(file).substring(ofStartUp));
  }

  /** Each way in which a table was read. */
  Set<String> scans() {
    return SCAN.matcher(log)
        .results()
        .filter(scan -> !scan.group().contains("never executed"))
        .map(
            it -> it.group(3) + ": " + it.group(1) + (it.group(2) == null ? "" : " " + it.group(2)))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The tables that a plan would read whole, even in a branch that was not taken. */
  Set<String> sequentialScans() {
    return SCAN.matcher(log)
        .results()
        .filter(scan -> scan.group(1).equals("Seq Scan") && !READ_WHOLE.contains(scan.group(3)))
        .map(scan -> scan.group(3))
        .collect(toSet());
  }

  /** The most pages that one statement touched. A walk along a whole index would show here. */
  int mostPages() {
    return PAGES
        .matcher(log)
        .results()
        .mapToInt(
            it ->
                Integer.parseInt(it.group(1))
                    + Integer.parseInt(requireNonNullElse(it.group(2), "0")))
        .max()
        .orElseThrow();
  }
}

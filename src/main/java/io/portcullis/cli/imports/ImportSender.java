package io.portcullis.cli.imports;

import static io.portcullis.policy.Text.quote;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.cli.client.AdminClient;
import io.portcullis.cli.client.PolicyDiff;
import io.portcullis.cli.client.ProgressLines;
import io.portcullis.cli.client.QueryString;
import io.portcullis.cli.terminal.Plural;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.failure.UnavailableException;
import io.portcullis.json.InvalidDocumentException;
import io.portcullis.json.Node;
import io.portcullis.json.Problem;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Scope;
import io.portcullis.policy.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that both imports take, and the call that uploads one and follows its progress. */
final class ImportSender {
  @Option(names = "--dry-run", description = "Shows what would change, and changes nothing.")
  private boolean dryRun;

  @Option(names = "--reason", paramLabel = "TEXT", description = "Why, for the change log.")
  private @Nullable String reason;

  private String shown = "0 read, 0 checked and written";

  /**
   * Sends an import and gives its outcome.
   *
   * @param source the name of the file, for the lines that are bad
   */
  Node send(
      AdminClient client,
      String path,
      QueryString query,
      byte[] body,
      String source,
      Terminal terminal) {
    String target =
        path + query.with("progress", true).with("dryRun", dryRun).with("reason", reason);
    Node last = client.stream("POST", target, body, source, answer -> follow(answer, terminal));
    if (!last.get("problem").isAbsent()) {
      throw failure(last.get("problem"), source);
    }
    AdminClient.problems(last.get("warnings"), source).forEach(terminal::warn);
    return last;
  }

  /** A real run lists only the roles that it has replaced; a dry run lists what it would change. */
  void print(Node outcome, PrintWriter out) {
    if (dryRun) {
      new PolicyDiff(outcome).print(out);
      out.println("Dry run: nothing was changed.");
      return;
    }
    for (Node entry : outcome.get("differences").items()) {
      if ("role".equals(entry.get("kind").text()) && !entry.get("before").isAbsent()) {
        String tenant = entry.get("tenant").text();
        out.printf(
            "Replaced the role %s of %s.%n",
            quote(String.valueOf(entry.get("name").text())), Scope.of(tenant));
      }
    }
    Node counts = outcome.get("counts");
    out.printf(
        "%s: %s added, %s changed.%nRevision %s is in force on every node.%n",
        Plural.of(count(outcome, "rows"), "row"),
        count(counts, "added"),
        count(counts, "changed"),
        count(outcome, "revision"));
  }

  private Node follow(InputStream answer, Terminal terminal) throws IOException {
    return ProgressLines.follow(
        answer,
        progress -> show(progress, terminal),
        "the answer ended early; the import is safe to repeat");
  }

  private void show(Node progress, Terminal terminal) {
    String now =
        count(progress, "read") + " read, " + count(progress, "applied") + " checked and written";
    if (!now.equals(shown)) {
      terminal.err().println(now);
      shown = now;
    }
  }

  private static RuntimeException failure(Node problem, String source) {
    List<Problem> lines = AdminClient.problems(problem.get("problems"), source);
    String detail = Text.oneLine(String.valueOf(problem.get("detail").text()));
    if (count(problem, "status") >= 500) {
      return new UnavailableException(detail);
    }
    return lines.isEmpty()
        ? new InvalidValueException(detail)
        : new InvalidDocumentException(lines);
  }

  private static long count(Node object, String key) {
    return requireNonNullElse(object.get(key).number(0, Long.MAX_VALUE), 0L);
  }
}

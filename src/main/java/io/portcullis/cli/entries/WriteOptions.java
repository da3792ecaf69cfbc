package io.portcullis.cli.entries;

import io.portcullis.cli.client.AdminClient;
import io.portcullis.cli.client.Confirmations;
import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.client.PolicyDiff;
import io.portcullis.cli.client.QueryString;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.json.Node;
import java.io.PrintWriter;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a command that changes an entry. */
final class WriteOptions {
  @Mixin private final NodeOptions node = new NodeOptions();

  @Option(names = "--reason", paramLabel = "TEXT", description = "Why, for the change log.")
  private @Nullable String reason;

  @Option(names = "--dry-run", description = "Shows what would change, and changes nothing.")
  private boolean dryRun;

  int send(Terminal terminal, String method, String path, Map<String, ?> body) {
    return send(terminal, UnaryOperator.identity(), method, path, new QueryString(), body);
  }

  int send(
      Terminal terminal,
      UnaryOperator<AdminClient> headers,
      String method,
      String path,
      QueryString query,
      Map<String, ?> body) {
    String target = path + query.with("reason", reason).with("dryRun", dryRun);
    node.print(
        terminal,
        headers.apply(node.connect(terminal)).send(method, target, body),
        answer -> report(terminal.out(), answer));
    return Exit.DONE;
  }

  private void report(PrintWriter out, Node answer) {
    if (!answer.get("changed").bool(false)) {
      out.println("Nothing to change.");
    } else if (dryRun) {
      new PolicyDiff(answer).print(out);
      out.println("Dry run: nothing was changed.");
    } else {
      out.println(Confirmations.of(answer));
    }
  }
}

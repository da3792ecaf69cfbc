package io.portcullis.cli;

import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.json.Document;
import io.portcullis.json.Node;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Text;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description = "Asks a node for a decision and its explanation. Exits 1 if it is a denial.")
final class CheckCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private final NodeOptions node = new NodeOptions();

  @Parameters(index = "0", paramLabel = "SUBJECT", description = "Such as user:alice.")
  private String subject = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "PERMISSION",
      description = "Such as posts.edit.")
  private @Nullable String permission;

  @Option(names = "--tenant", paramLabel = "T", description = "The tenant to decide in.")
  private @Nullable String tenant;

  @Option(names = "--object", paramLabel = "O", description = "Such as post:7.")
  private @Nullable String object;

  @Option(
      names = "--require",
      paramLabel = "REQUIREMENT",
      description = "In place of a permission: role:admin, or a requirement in JSON.")
  private @Nullable String requirement;

  @Option(names = "--ip", paramLabel = "ADDRESS", description = "The client's address.")
  private @Nullable String address;

  CheckCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    if ((permission == null) == (requirement == null)) {
      throw new InvalidValueException("give either a permission or --require");
    }
    Map<String, @Nullable Object> body = new HashMap<>();
    body.put("subject", subject);
    body.put("tenant", tenant);
    body.put("permission", permission);
    body.put("object", object);
    body.put("require", requirement == null ? null : parse(requirement));
    body.put("ip", address);
    body.put("explain", true);
    Node answer = node.connect(terminal).send("POST", "/v1/check", body);
    boolean allowed = answer.get("allowed").bool(false);
    node.print(terminal, answer, it -> print(allowed, it));
    return allowed ? Exit.DONE : Exit.DENIED;
  }

  private static @Nullable Object parse(String requirement) {
    if (!requirement.stripLeading().startsWith("{")) {
      return requirement;
    }
    Document document = Document.parse("--require", requirement);
    document.check();
    return document.root().value();
  }

  private void print(boolean allowed, Node answer) {
    PrintWriter out = terminal.out();
    out.println(allowed ? "allowed" : "denied (" + answer.get("reason").text() + ")");
    answer.get("explanation").texts(Text::oneLine).forEach(line -> out.println("  " + line));
  }
}

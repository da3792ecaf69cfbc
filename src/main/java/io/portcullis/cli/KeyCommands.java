package io.portcullis.cli;

import io.portcullis.cli.client.AdminClient;
import io.portcullis.cli.client.Confirmations;
import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.client.QueryString;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Table;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.identity.ApiKeyText;
import io.portcullis.json.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "key", description = "Manages API keys, and revokes tokens.")
final class KeyCommands {
  private final Terminal terminal;

  KeyCommands(Terminal terminal) {
    this.terminal = terminal;
  }

  /** The options that the key commands share. */
  static final class Target {
    @Option(names = "--tenant", paramLabel = "T", description = "The tenant that the key is for.")
    private @Nullable String tenant;

    String path() {
      return AdminClient.path(tenant, "/keys");
    }
  }

  @Command(name = "create", description = "Makes a key and prints it, this once.")
  int create(
      @Mixin NodeOptions node,
      @Mixin Target target,
      @Parameters(paramLabel = "SUBJECT", description = "Such as service:billing.") String subject,
      @Option(names = "--label", paramLabel = "TEXT", description = "What it is for.")
          @Nullable String label,
      @Option(
              names = "--scope",
              paramLabel = "PATTERN",
              description = "Limits it; may be repeated.")
          @Nullable List<String> scopes,
      @Option(
              names = "--expires",
              paramLabel = "TIME",
              description = "Such as 2030-01-01T00:00:00Z.")
          @Nullable String expires) {
    Map<String, @Nullable Object> body = new HashMap<>();
    body.put("subject", subject);
    body.put("label", label);
    body.put("scopes", scopes);
    body.put("expires", expires);
    Node answer = node.connect(terminal).send("POST", target.path(), body);
    Stream.ofNullable(answer.get("warning").text()).forEach(terminal::warn);
    node.print(
        terminal,
        answer,
        it -> {
          terminal.err().println("Key " + it.get("id").text() + " is shown only this once:");
          terminal.out().println(it.get("key").text());
        });
    return Exit.DONE;
  }

  @Command(name = "list", description = "Lists keys, without their secrets.")
  int list(
      @Mixin NodeOptions node,
      @Mixin Target target,
      @Option(names = "--subject", paramLabel = "S", description = "This subject's only.")
          @Nullable String subject,
      @Option(names = "--cursor", paramLabel = "C", description = "Goes on from an earlier page.")
          @Nullable String cursor) {
    QueryString query =
        new QueryString().with("limit", 1000).with("subject", subject).with("cursor", cursor);
    node.print(terminal, node.connect(terminal).get(target.path() + query), this::printKeys);
    return Exit.DONE;
  }

  private void printKeys(Node answer) {
    Table table = new Table("ID", "SUBJECT", "TENANT", "SCOPES", "EXPIRES", "LABEL");
    for (Node key : answer.get("items").items()) {
      table.add(
          Stream.of("id", "subject", "tenant", "scopes", "expires", "label")
              .map(it -> key.get(it).value())
              .toArray());
    }
    table.print(terminal.out());
    Stream.ofNullable(answer.get("next").text())
        .forEach(next -> terminal.err().println("For more, add --cursor " + next));
  }

  @Command(name = "revoke", description = "Revokes a key on every node.")
  int revoke(
      @Mixin NodeOptions node,
      @Mixin Target target,
      @Parameters(paramLabel = "ID", description = "The key's id, as listed.") String id) {
    return confirm(node, "DELETE", target.path() + "/" + ApiKeyText.checkId(id), Map.of());
  }

  @Command(name = "revoke-tokens", description = "Refuses a subject's tokens issued up to now.")
  int revokeTokens(
      @Mixin NodeOptions node,
      @Parameters(paramLabel = "SUBJECT", description = "Such as user:alice.") String subject,
      @Option(names = "--before", paramLabel = "TIME", description = "In place of now.")
          @Nullable String before) {
    String path = "/v1/subjects/" + AdminClient.escape(subject) + "/revoke-tokens";
    return confirm(node, "POST", path, before == null ? Map.of() : Map.of("issuedBefore", before));
  }

  private int confirm(NodeOptions node, String method, String path, Map<String, ?> body) {
    Node answer = node.connect(terminal).send(method, path, body);
    node.print(terminal, answer, it -> terminal.out().println(Confirmations.of(it)));
    return Exit.DONE;
  }
}

package io.portcullis.cli;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.cli.client.AdminClient;
import io.portcullis.cli.client.Confirmations;
import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.client.PolicyDiff;
import io.portcullis.cli.client.QueryString;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.json.Document;
import io.portcullis.json.Node;
import io.portcullis.policy.InvalidValueException;
import java.io.Console;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "sync",
    description = "Brings a policy file into the store. It deletes only with --prune.")
final class SyncCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private final NodeOptions node = new NodeOptions();

  @Parameters(paramLabel = "FILE", description = "The policy file.")
  private Path file = Path.of("");

  @Option(names = "--dry-run", description = "Shows what would change, and changes nothing.")
  private boolean dryRun;

  @Option(names = "--prune", description = "Also deletes whatever the file does not have.")
  private boolean prune;

  @Option(
      names = {"-y", "--yes"},
      description = "Does not ask before deleting.")
  private boolean yes;

  @Option(names = "--strict", description = "Takes warnings for errors.")
  private boolean strict;

  @Option(names = "--reason", paramLabel = "TEXT", description = "Why, for the change log.")
  private @Nullable String reason;

  SyncCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    byte[] policy = Document.bytesOf(file);
    AdminClient client = node.connect(terminal);
    if (prune && !dryRun && !yes) {
      askBeforeDeleting(sync(client, policy, true));
    }
    Node answer = sync(client, policy, dryRun);
    AdminClient.problems(answer.get("warnings"), file.toString()).forEach(terminal::warn);
    node.print(terminal, answer, this::printOutcome);
    return Exit.DONE;
  }

  private Node sync(AdminClient client, byte[] policy, boolean dry) {
    QueryString query =
        new QueryString()
            .with("dryRun", dry)
            .with("prune", prune)
            .with("strict", strict)
            .with("reason", reason);
    return client.send("POST", "/v1/policy/sync" + query, policy, file.toString());
  }

  // Where the console is never null, reading from a pipe that is empty also counts as "no".
  @SuppressWarnings("SystemConsoleNull")
  private void askBeforeDeleting(Node preview) {
    PolicyDiff diff = new PolicyDiff(preview);
    if (!diff.removesAnything()) {
      return;
    }
    diff.print(terminal.err());
    Console console = System.console();
    if (console == null) {
      throw new InvalidValueException("this would delete from the store; add --yes to go ahead");
    }
    String reply = requireNonNullElse(console.readLine("Apply these changes? [y/N] "), "");
    if (!reply.strip().matches("(?i)y|yes")) {
      throw new InvalidValueException("nothing was changed");
    }
  }

  private void printOutcome(Node answer) {
    new PolicyDiff(answer).print(terminal.out());
    terminal.out().println(dryRun ? "Dry run: nothing was changed." : Confirmations.of(answer));
  }
}

package io.portcullis.cli.imports;

import io.portcullis.cli.client.AdminClient;
import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.client.QueryString;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.json.Node;
import io.portcullis.policy.InvalidValueException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Unmatched;

@Command(
    name = "import",
    description = "Brings data in, all or nothing.",
    subcommands = ImportSpatieCommand.class)
public final class ImportCommands implements Runnable {
  private final Terminal terminal;

  @Unmatched private List<String> unmatched = new ArrayList<>();

  ImportCommands(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    throw new InvalidValueException("say what to import: \"import csv\" or \"import spatie\"");
  }

  /** Left to the parser, a misplaced database URL would be repeated with its password. */
  void refuseUnknown(List<String> ofSubcommand) {
    List<String> unknown = unmatched.isEmpty() ? ofSubcommand : unmatched;
    if (!unknown.isEmpty()) {
      String option = unknown.get(0).matches("--?[a-z-]+") ? " " + unknown.get(0) : "";
      throw new InvalidValueException("unknown or misplaced argument" + option + "; see --help");
    }
  }

  @Command(
      name = "csv",
      description = "Assigns roles from the columns subject, role, tenant and expires.")
  int csv(
      @Mixin NodeOptions node,
      @Mixin ImportSender sender,
      @Parameters(paramLabel = "FILE", description = "The file, as a spreadsheet saves it.")
          Path file,
      @Option(names = "--tenant", paramLabel = "T", description = "Every row is for this tenant.")
          @Nullable String tenant,
      @Option(
              names = "--date-order",
              paramLabel = "dmy|mdy",
              description = "How to read 01/02/2030.")
          @Nullable String dateOrder)
      throws IOException {
    refuseUnknown(List.of());
    byte[] body = ImportBody.of(file);
    QueryString query = new QueryString().with("dateOrder", dateOrder);
    String path = AdminClient.path(tenant, "/import/csv");
    Node outcome =
        sender.send(node.connect(terminal), path, query, body, file.toString(), terminal);
    node.print(terminal, outcome, it -> sender.print(it, terminal.out()));
    return Exit.DONE;
  }
}

package io.portcullis.cli.imports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.portcullis.cli.client.AdminClient;
import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.client.QueryString;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.config.Secret;
import io.portcullis.failure.UnavailableException;
import io.portcullis.format.JsonText;
import io.portcullis.json.Node;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Text;
import io.portcullis.store.postgres.ForeignDatabase;
import io.portcullis.transfer.SpatieImport;
import io.portcullis.transfer.SpatieOptions;
import io.portcullis.transfer.SpatieReport;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Unmatched;

@Command(
    name = "spatie",
    description = "Imports a spatie/laravel-permission database, which it only reads.")
final class ImportSpatieCommand implements Callable<Integer> {
  private static final int PROGRESS_EVERY_ROWS = 100_000;

  private final Terminal terminal;

  @Mixin private final NodeOptions node = new NodeOptions();
  @Mixin private final ImportSender sender = new ImportSender();

  @Option(
      names = "--from",
      paramLabel = "POSTGRES_URL",
      description = "The application's database (required). The password may be in $PGPASSWORD.")
  private @Nullable String from;

  @Option(names = "--wildcards", description = "The application has wildcard permissions on.")
  private boolean wildcards;

  @Option(names = "--guard", paramLabel = "NAME", description = "Takes only this guard_name.")
  private @Nullable String guard;

  @Option(names = "--table", paramLabel = "DEFAULT=NAME", description = "A renamed table.")
  private Map<String, String> tables = new LinkedHashMap<>();

  @Option(names = "--column", paramLabel = "DEFAULT=NAME", description = "A renamed column.")
  private Map<String, String> columns = new LinkedHashMap<>();

  @Option(
      names = "--model",
      paramLabel = "CLASS=GUARD",
      description = "The guard of a model's subjects.")
  private Map<String, String> models = new LinkedHashMap<>();

  @ParentCommand private @Nullable ImportCommands parent;
  @Unmatched private List<String> unmatched = new ArrayList<>();

  ImportSpatieCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    requireNonNull(parent).refuseUnknown(unmatched);
    if (from == null) {
      throw new InvalidValueException("--from POSTGRES_URL is needed");
    }
    AdminClient client = node.connect(terminal);
    ImportBody body = new ImportBody();
    SpatieReport report = read(new Secret(from), body);
    Node outcome =
        sender.send(
            client, "/v1/import/policy", new QueryString(), body.finish(), "the import", terminal);
    ImportSpatieOutput output = new ImportSpatieOutput(report);
    if (node.wantsJson()) {
      terminal.out().println(JsonText.pretty(output.addedTo(outcome.values())));
    } else {
      output.print(terminal.out());
      sender.print(outcome, terminal.out());
    }
    return Exit.DONE;
  }

  private SpatieReport read(Secret url, ImportBody body) {
    String password = terminal.variable("PGPASSWORD");
    SpatieOptions options = new SpatieOptions(wildcards, guard, tables, columns, models);
    try (Connection source =
        ForeignDatabase.readOnly(url, password == null ? null : new Secret(password))) {
      return SpatieImport.read(source, options, line -> body.add(line.getBytes(UTF_8)), this::show);
    } catch (SQLException e) {
      String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      String message = "the application's database could not be read: " + Text.oneLine(cause);
      boolean lost = String.valueOf(e.getSQLState()).matches("(08|57).*");
      throw lost ? new UnavailableException(message, e) : new InvalidValueException(message);
    }
  }

  private void show(long rows) {
    if (rows % PROGRESS_EVERY_ROWS == 0) {
      terminal.err().println(rows + " rows read from the application's database");
    }
  }
}

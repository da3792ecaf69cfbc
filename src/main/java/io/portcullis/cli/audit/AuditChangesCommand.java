package io.portcullis.cli.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.portcullis.cli.client.AdminClient;
import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.client.PolicyDiff;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Table;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.failure.UnavailableException;
import io.portcullis.format.JsonText;
import io.portcullis.json.Document;
import io.portcullis.json.Node;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "changes", description = "Prints who changed what, newest first.")
final class AuditChangesCommand implements Callable<Integer> {
  private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);
  private static final int MOST_RETRIES = 30;

  private final Terminal terminal;

  @Mixin private final NodeOptions node = new NodeOptions();
  @Mixin private final AuditOptions audit = new AuditOptions();

  @Parameters(
      arity = "0..1",
      paramLabel = "REVISION",
      description = "Shows this change, with before and after.")
  private @Nullable Long revision;

  @Option(
      names = "--role",
      paramLabel = "ROLE",
      description = "Only changes to this role's definition.")
  private @Nullable String role;

  @Option(
      names = "--actor",
      paramLabel = "ACTOR",
      description = "Only those made by this subject, or by admin-token.")
  private @Nullable String actor;

  private @Nullable String lastEventId;
  private int retries;

  AuditChangesCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws InterruptedException {
    AdminClient client = node.connect(terminal);
    if (audit.follows()) {
      lastEventId = Objects.toString(revision, null);
      follow(client);
    } else if (revision != null) {
      show(client);
    } else {
      node.print(terminal, audit.newest(client, target("/changes")), this::printTable);
    }
    return Exit.DONE;
  }

  private String target(String path) {
    Map<String, @Nullable String> filters = new HashMap<>();
    filters.put("role", role);
    filters.put("actor", actor);
    return audit.target(path, filters);
  }

  private void printTable(Node answer) {
    Table table =
        new Table("REVISION", "TIME", "ACTOR", "FROM", "ACTION", "TENANT", "TARGET", "REASON");
    answer.get("items").items().forEach(change -> table.add(cellsOf(change)));
    table.print(terminal.out());
    if (!answer.get("next").isAbsent()) {
      terminal.err().println("There are older changes: raise --limit, or give --until.");
    }
  }

  private static @Nullable Object[] cellsOf(Node change) {
    return new @Nullable Object[] {
      change.get("revision").value(),
      AuditOptions.timeOf(change),
      change.get("actor").text(),
      change.get("address").text(),
      change.get("action").text(),
      change.get("tenant").text(),
      change.get("target").text(),
      change.get("reason").text()
    };
  }

  /** Prints every entry, a page at a time. With {@code --json}, each page is one document. */
  private void show(AdminClient client) {
    String target = target("/changes/" + revision) + "&limit=200";
    Node page = client.get(target);
    if (!node.wantsJson()) {
      AuditOptions.printLine(terminal, false, page, cellsOf(page));
    }
    node.print(terminal, page, this::printEntries);
    while (!page.get("next").isAbsent() && !terminal.out().checkError()) {
      page = client.get(target + "&cursor=" + page.get("next").text());
      node.print(terminal, page, this::printEntries);
    }
  }

  private void printEntries(Node page) {
    List<Node> entries = page.get("entries").items();
    Map<String, Long> counts =
        entries.stream()
            .collect(
                Collectors.groupingBy(
                    it -> String.valueOf(it.get("effect").text()), Collectors.counting()));
    Map<String, Object> asSync =
        Map.of("differences", entries.stream().map(Node::values).toList(), "counts", counts);
    new PolicyDiff(Document.parse("the answer", JsonText.compact(asSync)).root())
        .print(terminal.out());
  }

  /** A node that restarts ends the stream, so this comes back and resumes where it was. */
  private void follow(AdminClient client) throws InterruptedException {
    while (!terminal.out().checkError()) {
      String after = lastEventId == null ? "" : "&after=" + lastEventId;
      try {
        client.stream("GET", target("/changes/stream") + after, new byte[0], "", this::readEvents);
      } catch (UnavailableException e) {
        if (lastEventId == null || ++retries > MOST_RETRIES) {
          throw e;
        }
      }
      Thread.sleep(RETRY_PAUSE.toMillis());
    }
  }

  private boolean readEvents(InputStream body) throws IOException {
    retries = 0;
    BufferedReader lines = new BufferedReader(new InputStreamReader(body, UTF_8));
    String id = lastEventId;
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      if (line.startsWith("id: ")) {
        id = line.substring("id: ".length());
      } else if (line.isEmpty()) {
        lastEventId = id;
      } else if (line.startsWith("data: ")) {
        Node change = Document.parse("an event", line.substring("data: ".length())).root();
        if (!AuditOptions.printLine(terminal, node.wantsJson(), change, cellsOf(change))) {
          break;
        }
      }
    }
    return true;
  }
}

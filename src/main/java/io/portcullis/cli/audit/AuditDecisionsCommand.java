package io.portcullis.cli.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.cli.client.AdminClient;
import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Table;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.json.Node;
import io.portcullis.policy.InvalidValueException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "decisions", description = "Prints or exports recorded decisions, newest first.")
final class AuditDecisionsCommand implements Callable<Integer> {
  private static final Duration POLL_PERIOD = Duration.ofSeconds(1);

  /** Nodes write in batches, so an entry can turn up behind a newer one from another node. */
  private static final Duration OVERLAP = Duration.ofSeconds(5);

  private static final int MOST_PER_POLL = 5000;

  private final Terminal terminal;

  @Mixin private final NodeOptions node = new NodeOptions();
  @Mixin private final AuditOptions audit = new AuditOptions();

  @Option(
      names = "--permission",
      paramLabel = "PERMISSION",
      description = "Only those that asked for it.")
  private @Nullable String permission;

  @Option(names = "--outcome", paramLabel = "OUTCOME", description = "allow, deny or shadow_deny.")
  private @Nullable String outcome;

  @Option(names = "--route", paramLabel = "NAME", description = "Only those on this route.")
  private @Nullable String route;

  @Option(names = "--request-id", paramLabel = "ID", description = "Only this request's.")
  private @Nullable String requestId;

  @Option(
      names = "--impersonator",
      paramLabel = "SUBJECT",
      description = "Only those where this subject acted as another.")
  private @Nullable String impersonator;

  @Option(
      names = "--export",
      paramLabel = "FORMAT",
      description = "Prints all that match, as csv or jsonl.")
  private @Nullable String format;

  AuditDecisionsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws InterruptedException {
    if (format != null && (audit.follows() || audit.hasLimit() || node.wantsJson())) {
      throw new InvalidValueException("--export takes no --follow, --limit or --json");
    }
    AdminClient client = node.connect(terminal);
    if (format != null) {
      export(client);
    } else if (audit.follows()) {
      follow(client);
    } else {
      node.print(terminal, audit.newest(client, target()), this::printTable);
    }
    return Exit.DONE;
  }

  private String target() {
    Map<String, @Nullable String> filters = new HashMap<>();
    filters.put("permission", permission);
    filters.put("outcome", outcome);
    filters.put("route", route);
    filters.put("requestId", requestId);
    filters.put("impersonator", impersonator);
    filters.put("format", format);
    return audit.target("/decisions", filters);
  }

  private void export(AdminClient client) {
    PrintWriter out = terminal.out();
    client.stream(
        "GET", target(), new byte[0], "", in -> new InputStreamReader(in, UTF_8).transferTo(out));
    if (out.checkError()) {
      throw new InvalidValueException("the export could not be written whole; is the disk full?");
    }
  }

  private void printTable(Node answer) {
    Table table =
        new Table("TIME", "OUTCOME", "REASON", "SUBJECT", "TENANT", "REQUEST", "REQUIREMENT");
    answer.get("items").items().forEach(decision -> table.add(cellsOf(decision)));
    table.print(terminal.out());
    if (!answer.get("next").isAbsent()) {
      terminal.err().println("There are older decisions: raise --limit, or use --export.");
    }
    if (!answer.get("complete").bool(true)) {
      Object count = requireNonNullElse(answer.get("dropped").value(), "some");
      terminal.warn(count + " decisions in this time were dropped before they could be recorded");
    }
  }

  private static @Nullable Object[] cellsOf(Node decision) {
    String impersonator = decision.get("impersonator").text();
    return new @Nullable Object[] {
      AuditOptions.timeOf(decision),
      decision.get("outcome").text(),
      decision.get("reason").text(),
      (impersonator == null ? "" : impersonator + " as ") + decision.get("subject").text(),
      decision.get("tenant").text(),
      decision.get("method").text() + " " + decision.get("path").text(),
      decision.get("requirement").text()
    };
  }

  /** Asks again and again for the last few seconds of the log, and prints what is new there. */
  private void follow(AdminClient client) throws InterruptedException {
    // The log's own times are used, as this machine's clock may differ from the nodes'.
    Instant since = startAfter(AuditOptions.collect(client, target(), 1), Instant.EPOCH);
    Set<String> printed = idsOf(poll(client, since));
    while (!terminal.out().checkError()) {
      Thread.sleep(POLL_PERIOD.toMillis());
      Node answer = poll(client, since);
      printNew(answer, printed);
      printed = idsOf(answer);
      since = startAfter(answer, since);
    }
  }

  private Node poll(AdminClient client, Instant since) {
    return AuditOptions.collect(client, target() + "&since=" + since, MOST_PER_POLL);
  }

  private void printNew(Node answer, Set<String> printed) {
    List<Node> fresh = new ArrayList<>(answer.get("items").items());
    fresh.removeIf(decision -> printed.contains(idOf(decision)));
    if (fresh.size() == MOST_PER_POLL) {
      terminal.warn("decisions come faster than they can be shown; some are left out");
    }
    Collections.reverse(fresh);
    fresh.forEach(it -> AuditOptions.printLine(terminal, node.wantsJson(), it, cellsOf(it)));
  }

  private static Instant startAfter(Node answer, Instant fallback) {
    List<Node> items = answer.get("items").items();
    Instant newest = items.isEmpty() ? null : AuditOptions.timeOf(items.get(0));
    return newest == null ? fallback : newest.minus(OVERLAP);
  }

  private static Set<String> idsOf(Node answer) {
    return answer.get("items").items().stream()
        .map(AuditDecisionsCommand::idOf)
        .collect(Collectors.toSet());
  }

  private static String idOf(Node decision) {
    return String.valueOf(decision.get("id").text());
  }
}

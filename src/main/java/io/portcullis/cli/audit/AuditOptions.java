package io.portcullis.cli.audit;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.portcullis.cli.client.AdminClient;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.config.Durations;
import io.portcullis.format.Instants;
import io.portcullis.format.JsonText;
import io.portcullis.json.Document;
import io.portcullis.json.Node;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Text;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that both logs take. */
final class AuditOptions {
  private static final int PAGE = 200;

  @Option(names = "--tenant", paramLabel = "TENANT", description = "Only this tenant's.")
  private @Nullable String tenant;

  @Option(names = "--subject", paramLabel = "SUBJECT", description = "Only this subject's.")
  private @Nullable String subject;

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description = "From this instant, or this long ago, as in 2h.")
  private @Nullable String since;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "Before this instant, or this long ago.")
  private @Nullable String until;

  @Option(names = "--limit", paramLabel = "N", description = "How many to show (default: 50).")
  private @Nullable Integer limit;

  @Option(
      names = {"-f", "--follow"},
      description = "Prints new ones as they come, until stopped.")
  private boolean follow;

  boolean follows() {
    if (follow && (since != null || until != null || limit != null)) {
      throw new InvalidValueException(
          "--follow starts now, so it takes no --since, --until or --limit");
    }
    return follow;
  }

  boolean hasLimit() {
    return limit != null;
  }

  /** A log's path, with these options and more as its query. Null values are left out. */
  String target(String log, Map<String, @Nullable String> filters) {
    Map<String, @Nullable String> all = new LinkedHashMap<>(filters);
    all.put("subject", subject);
    all.put("since", instantOf(since));
    all.put("until", instantOf(until));
    StringJoiner query = new StringJoiner("&");
    all.forEach(
        (name, value) -> {
          if (value != null) {
            query.add(name + "=" + AdminClient.escape(value));
          }
        });
    String scope = tenant == null ? "" : "/tenants/" + AdminClient.escape(tenant);
    return "/v1" + scope + log + "?" + query;
  }

  /** The newest items up to the limit, as one answer, whose {@code next} says if there are more. */
  Node newest(AdminClient client, String target) {
    int wanted = requireNonNullElse(limit, 50);
    if (wanted < 1 || wanted > 10_000) {
      throw new InvalidValueException("--limit is from 1 to 10000");
    }
    return collect(client, target, wanted);
  }

  static Node collect(AdminClient client, String target, int wanted) {
    List<@Nullable Object> items = new ArrayList<>();
    String cursor = null;
    Node page;
    do {
      String from = cursor == null ? "" : "&cursor=" + cursor;
      page = client.get(target + "&limit=" + Math.min(PAGE, wanted - items.size()) + from);
      page.get("items").items().forEach(item -> items.add(item.value()));
      cursor = page.get("next").text();
    } while (cursor != null && items.size() < wanted);
    Map<String, Object> answer = new LinkedHashMap<>(page.values());
    answer.put("items", items);
    return Document.parse("the answer", JsonText.compact(answer)).root();
  }

  /** Prints an item of a log that is being followed, and says whether anyone is still reading. */
  static boolean printLine(Terminal terminal, boolean json, Node item, @Nullable Object[] cells) {
    terminal
        .out()
        .println(
            json
                ? JsonText.compact(item.value())
                : Stream.of(cells)
                    .map(cell -> Text.oneLine(Objects.toString(cell, "-")))
                    .collect(joining("  ")));
    return !terminal.out().checkError();
  }

  static @Nullable Instant timeOf(Node item) {
    return item.get("at").text(text -> Instants.parse(text).truncatedTo(ChronoUnit.SECONDS));
  }

  private static @Nullable String instantOf(@Nullable String time) {
    boolean isAge = time != null && time.matches("[0-9]+[a-z]+");
    return time != null && isAge ? Instant.now().minus(Durations.parse(time)).toString() : time;
  }
}

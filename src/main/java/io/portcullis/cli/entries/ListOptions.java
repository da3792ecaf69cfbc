package io.portcullis.cli.entries;

import static java.util.stream.Collectors.joining;

import io.portcullis.cli.client.AdminClient;
import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.client.QueryString;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Table;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.format.JsonText;
import io.portcullis.json.Node;
import io.portcullis.policy.InvalidValueException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a command that prints a list, which it gathers from as many pages as it takes. */
final class ListOptions {
  private static final int MOST_PER_CALL = 1000;

  @Mixin private final NodeOptions node = new NodeOptions();

  @Option(names = "--limit", paramLabel = "N", description = "The most rows (default: 100).")
  private int limit = 100;

  @Option(names = "--all", description = "Every row.")
  private boolean all;

  @Option(
      names = "--cursor",
      paramLabel = "CURSOR",
      description = "Goes on where an earlier list ended.")
  private @Nullable String cursor;

  /** Prints a column for each field. One with a dot is inside another, as {@code value.label}. */
  int print(Terminal terminal, String path, QueryString query, List<String> fields) {
    if (limit < 1) {
      throw new InvalidValueException("--limit is 1 or more");
    }
    AdminClient client = node.connect(terminal);
    String start = path + (query.toString().isEmpty() ? "?" : query + "&");
    Table table =
        new Table(
            fields.stream()
                .map(it -> it.replaceFirst(".*\\.", "").toUpperCase(Locale.ROOT))
                .toArray(String[]::new));
    List<@Nullable Object> items = new ArrayList<>();
    String next = cursor;
    do {
      int wanted = all ? MOST_PER_CALL : Math.min(MOST_PER_CALL, limit - items.size());
      Node page =
          client.get(
              start
                  + "limit="
                  + wanted
                  + (next == null ? "" : "&cursor=" + AdminClient.escape(next)));
      for (Node item : page.get("items").items()) {
        items.add(item.value());
        table.add(fields.stream().map(field -> cell(item, field)).toArray());
      }
      next = page.get("next").text();
    } while (next != null && (all || items.size() < limit));
    if (node.wantsJson()) {
      terminal
          .out()
          .println(
              JsonText.pretty(
                      next == null
                          ? Map.of("items", items)
                          : new TreeMap<>(Map.of("items", items, "next", next)))
                  .stripTrailing());
    } else {
      table.print(terminal.out());
      if (next != null) {
        terminal.err().println("There may be more: add --all, or --cursor " + next);
      }
    }
    return Exit.DONE;
  }

  static @Nullable String cell(Node item, String field) {
    Node node = item;
    for (String key : field.split("\\.", -1)) {
      node = node.get(key);
    }
    String text = describe(node);
    return text.isEmpty() ? null : text;
  }

  /** A value on one line, with an assignment or a grant worded as people say it. */
  static String describe(Node node) {
    if (node.isList()) {
      return node.items().stream()
          .map(item -> item.isObject() ? describeItem(item) : describe(item))
          .collect(joining(", "));
    }
    return node.isObject() ? JsonText.compact(node.value()) : Objects.toString(node.value(), "");
  }

  static String describeItem(Node item) {
    StringBuilder text = new StringBuilder();
    for (Node part : item.members()) {
      switch (part.key()) {
        case "role", "capability", "permission" -> text.insert(0, part.value());
        case "object" -> text.append(" on ").append(part.value());
        case "when" -> text.append(" when ").append(part.value());
        case "expires" -> text.append(" until ").append(part.value());
        default -> {}
      }
    }
    return text.toString();
  }
}

package io.portcullis.cli;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Table;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.json.Node;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "cluster", description = "Shows the nodes.")
final class ClusterCommands {
  private final Terminal terminal;

  ClusterCommands(Terminal terminal) {
    this.terminal = terminal;
  }

  @Command(name = "status", description = "Prints each node's revision, lease and hit rates.")
  int status(@Mixin NodeOptions node) {
    node.print(terminal, node.connect(terminal).get("/v1/cluster"), this::print);
    return Exit.DONE;
  }

  private void print(Node answer) {
    Table table =
        new Table("NODE", "ADDRESS", "REVISION", "LEASE", "MEMORY HITS", "REDIS HITS", "SQL LOADS");
    for (Node node : answer.get("nodes").items()) {
      double secondsLeft = number(node, "leaseLeftMillis") / 1000.0;
      table.add(
          node.get("name").text(),
          node.get("address").text(),
          number(node, "revision"),
          node.get("holdsLease").bool(false)
              ? String.format(Locale.ROOT, "%.1f s left", secondsLeft)
              : "ended",
          rate(number(node, "memoryHits"), number(node, "memoryMisses")),
          rate(number(node, "redisHits"), number(node, "redisMisses")),
          number(node, "databaseLoads"));
    }
    table.print(terminal.out());
  }

  private static @Nullable String rate(long hits, long misses) {
    long all = hits + misses;
    return all == 0 ? null : String.format(Locale.ROOT, "%.1f%% of %d", 100.0 * hits / all, all);
  }

  private static long number(Node node, String key) {
    return requireNonNullElse(node.get(key).number(Long.MIN_VALUE, Long.MAX_VALUE), 0L);
  }
}

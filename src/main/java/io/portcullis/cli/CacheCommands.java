package io.portcullis.cli;

import io.portcullis.cli.client.Confirmations;
import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.client.ProgressLines;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.json.Node;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "cache", description = "Flushes or warms the caches.")
final class CacheCommands {
  private static final long PROGRESS_EVERY_NANOS = Duration.ofSeconds(1).toNanos();

  private final Terminal terminal;
  private long shownNanos = System.nanoTime() - PROGRESS_EVERY_NANOS;

  CacheCommands(Terminal terminal) {
    this.terminal = terminal;
  }

  @Command(name = "flush", description = "Makes every node read the policy afresh.")
  int flush(
      @Mixin NodeOptions node,
      @Option(names = "--tenant", paramLabel = "T", description = "This tenant only.")
          @Nullable String tenant,
      @Option(names = "--subject", paramLabel = "S", description = "This subject only.")
          @Nullable String subject) {
    Map<String, @Nullable String> body = new HashMap<>();
    body.put("tenant", tenant);
    body.put("subject", subject);
    Node answer = node.connect(terminal).send("POST", "/v1/cache/flush", body);
    node.print(terminal, answer, it -> terminal.out().println("Flushed. " + Confirmations.of(it)));
    return Exit.DONE;
  }

  @Command(name = "warm", description = "Loads every subject's holdings into Redis and one node.")
  int warm(@Mixin NodeOptions node) {
    Node last =
        node.connect(terminal).stream("POST", "/v1/cache/warm", new byte[0], "", this::follow);
    node.print(
        terminal,
        last,
        it -> terminal.out().println("Holdings warmed: " + it.get("warmed").value()));
    return Exit.DONE;
  }

  private Node follow(InputStream answer) throws IOException {
    return ProgressLines.follow(answer, this::show, "warming ended before it was done");
  }

  private void show(Node progress) {
    if (System.nanoTime() - shownNanos >= PROGRESS_EVERY_NANOS) {
      shownNanos = System.nanoTime();
      terminal.err().println(progress.get("warmed").value() + " so far");
    }
  }
}

package io.portcullis.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.portcullis.cli.client.Confirmations;
import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.json.Document;
import io.portcullis.json.Node;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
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
    BufferedReader lines = new BufferedReader(new InputStreamReader(answer, UTF_8));
    long shown = System.nanoTime() - PROGRESS_EVERY_NANOS;
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      Node progress = Document.parse("the node's answer", line).root();
      if (progress.get("done").bool(false)) {
        return progress;
      }
      if (System.nanoTime() - shown >= PROGRESS_EVERY_NANOS) {
        shown = System.nanoTime();
        terminal.err().println(progress.get("warmed").value() + " so far");
      }
    }
    throw new EOFException("warming ended before it was done");
  }
}

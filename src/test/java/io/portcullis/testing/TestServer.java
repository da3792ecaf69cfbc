package io.portcullis.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.portcullis.config.Secret;
import io.portcullis.embedded.Binaries;
import io.portcullis.embedded.Crashes;
import io.portcullis.embedded.PostgresServer;
import io.portcullis.embedded.RedisServer;
import io.portcullis.embedded.Server;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A PostgreSQL or Redis of a test's own, run by the product's code. It keeps its port, folder and
 * password over restarts, and ends with the JVM however that ends.
 */
public final class TestServer implements AutoCloseable {
  /** The pipe to this script closes when the JVM dies. */
  private static final String WATCHDOG =
      """
      trap '' INT TERM HUP
      while read -r line; do pid=$line; done
      [ -z "$pid" ] || { kill -s "$2" "$pid"; kill -s CONT "$pid"; sleep 1; }
      rm -rf "$1"
      """;

  private final Path folder;
  private final Server server;
  private final Process watchdog;

  private TestServer(String stopSignal, Factory factory) {
    try {
      folder = Files.createTempDirectory("portcullis-test-");
      watchdog = new ProcessBuilder("sh", "-c", WATCHDOG, "sh", "" + folder, stopSignal).start();
      server = factory.create(Binaries.cachedOr(Path.of("target", "binaries")), folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    start();
  }

  /** Starts a PostgreSQL without fsync. Each setting is {@code name=value}, as in "ssl=on". */
  public static TestServer postgres(String... settings) {
    List<String> all = new ArrayList<>(List.of("fsync=off", "full_page_writes=off"));
    all.addAll(List.of(settings));
    return new TestServer(
        "QUIT", (binaries, folder) -> new PostgresServer(binaries, folder, Ports.free(), all));
  }

  /**
   * Starts a Redis. Each setting is a line of redis.conf and wins over the defaults: for example
   * "cluster-enabled yes", "requirepass shared" (which {@link #url} does not follow), or "sentinel
   * monitor …", which makes the server a sentinel.
   */
  public static TestServer redis(String... settings) {
    return redis(Ports.free(), settings);
  }

  /** Starts a Redis on a given port, for settings that name it: "port 0", "tls-port …". */
  public static TestServer redis(int port, String... settings) {
    return new TestServer(
        "KILL", (binaries, folder) -> new RedisServer(binaries, folder, port, List.of(settings)));
  }

  public Secret url() {
    return server.url();
  }

  public int port() {
    return server.port();
  }

  /** Holds {@code server.log}, and PostgreSQL's {@code data}. */
  public Path folder() {
    return folder;
  }

  /** Starts the server again after {@link #stop} or {@link #kill}. */
  public void start() {
    try {
      server.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    updateWatchdog();
  }

  /** Shuts down cleanly. */
  public void stop() {
    server.stop();
    updateWatchdog();
  }

  /** Ends the server with SIGKILL. */
  public void kill() {
    Crashes.kill(server);
    updateWatchdog();
  }

  public void restart() {
    stop();
    start();
  }

  private void updateWatchdog() {
    String pid = server.process().map(process -> "" + process.pid()).orElse("");
    try {
      watchdog.getOutputStream().write((pid + "\n").getBytes(UTF_8));
      watchdog.getOutputStream().flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Stops the server and removes its folder. */
  @Override
  public void close() {
    if (watchdog.isAlive()) {
      stop();
      try {
        watchdog.getOutputStream().close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      watchdog.onExit().join();
    }
  }

  private interface Factory {
    Server create(Binaries binaries, Path folder) throws IOException;
  }
}

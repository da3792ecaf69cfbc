package io.portcullis.cli;

import static java.util.stream.Collectors.joining;

import io.portcullis.cli.terminal.Exit;
import io.portcullis.embedded.EmbeddedStores;
import io.portcullis.embedded.GeneratedSecrets;
import io.portcullis.failure.StartupException;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * What {@code scripts/cluster} runs: embedded stores, the sample upstream, and three nodes in
 * processes of their own. It is no part of the command line, and may change in any release.
 */
final class LocalCluster {
  private static final String HOST = "127.0.0.1";
  private static final int NODES = 3;

  private final Path folder;
  private final List<LocalNode> nodes = new ArrayList<>();
  private @Nullable EmbeddedStores stores;

  private LocalCluster(Path folder) {
    this.folder = folder;
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    Logging.configure();
    System.err.println("Starting PostgreSQL, Redis and three nodes...");
    LocalCluster cluster = new LocalCluster(Files.createTempDirectory("portcullis-cluster"));
    Runtime.getRuntime().addShutdownHook(new Thread(cluster::stop, "portcullis-stop"));
    try {
      cluster.start();
      for (LocalNode node : cluster.nodes) {
        node.awaitFirstStart();
      }
    } catch (StartupException e) {
      System.err.println("cluster: " + e.getMessage());
      System.exit(Exit.BAD_INPUT);
    }
    System.out.print(LocalClusterScript.write(cluster.folder, cluster.nodes));
    new CountDownLatch(1).await();
  }

  /** Synchronized with {@link #stop}, so that an early Ctrl-C leaves nothing running. */
  private synchronized void start() throws IOException {
    Starter.writeTo(folder);
    GeneratedSecrets.adminToken(folder.resolve("data"));
    stores = EmbeddedStores.start(folder.resolve("data"), true);
    for (int number = 1; number <= NODES; number++) {
      nodes.add(new LocalNode(folder, number));
    }
    JsonObject shared = sharedConfig(stores);
    for (LocalNode node : nodes) {
      node.start(shared, nodes);
    }
  }

  private JsonObject sharedConfig(EmbeddedStores started) throws IOException {
    int upstream = SampleUpstream.start(Vertx.vertx(), HOST).await();
    JsonObject config = new JsonObject(Files.readString(folder.resolve(Starter.CONFIG)));
    config
        .getJsonObject("upstreams")
        .getJsonObject("blog")
        .put("urls", List.of("http://" + HOST + ":" + upstream));
    started.redisUrl().ifPresent(url -> config.put("redis", JsonObject.of("url", url.reveal())));
    return config
        .put("postgres", JsonObject.of("url", started.postgresUrl().reveal()))
        .put("cache", JsonObject.of("lease", "10s"))
        .put("shutdownDelay", "0s");
  }

  private synchronized void stop() {
    thawEverything();
    nodes.forEach(LocalNode::terminate);
    nodes.forEach(LocalNode::awaitEnd);
    if (stores != null) {
      stores.close();
    }
    TemporaryFolders.delete(folder, System.err::println);
  }

  /** A process that was left frozen would not hear that it should end. */
  private static void thawEverything() {
    String pids =
        ProcessHandle.current().descendants().map(it -> "" + it.pid()).collect(joining(" "));
    try {
      new ProcessBuilder("sh", "-c", "kill -s CONT " + pids).start().onExit().join();
    } catch (IOException e) {
      System.err.println("cluster: cannot thaw the nodes: " + e.getMessage());
    }
  }
}

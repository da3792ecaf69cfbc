package io.portcullis.cli;

import io.portcullis.cli.terminal.Exit;
import io.portcullis.config.GatewayConfig;
import io.portcullis.listener.Transports;
import io.portcullis.node.GatewayNode;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;

/** Runs a node until the process is told to end, and then stops it in good order. */
final class Foreground {
  private final Vertx vertx =
      Vertx.builder().with(options()).withTransport(Transports.chosen()).build();
  private final CompletableFuture<GatewayNode> started = new CompletableFuture<>();
  private final Runnable afterStop;

  Foreground(Runnable afterStop) {
    this.afterStop = afterStop;
    Runtime.getRuntime().addShutdownHook(new Thread(this::stop, "portcullis-stop"));
  }

  private static VertxOptions options() {
    return new VertxOptions()
        .setFileSystemOptions(
            new FileSystemOptions()
                .setClassPathResolvingEnabled(false)
                .setFileCachingEnabled(false))
        // A first start unpacks the embedded stores, and a large sync is one long task.
        .setMaxWorkerExecuteTime(Duration.ofMinutes(30).toNanos());
  }

  Vertx vertx() {
    return vertx;
  }

  /** Starts the node and waits until it is ready. */
  GatewayNode start(GatewayConfig config) {
    GatewayNode.start(vertx, config, InstantSource.system())
        .onComplete(started::complete, started::completeExceptionally);
    try {
      return started.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Never returns: the shutdown hook ends the process. */
  int awaitSignal() throws InterruptedException {
    new CountDownLatch(1).await();
    return Exit.DONE;
  }

  /** Marks a failure that came before {@link #start}, so that stopping does not wait for it. */
  void abandon() {
    started.cancel(false);
  }

  private void stop() {
    // A signal during start-up waits for it, or the embedded stores would be left running.
    GatewayNode node = started.exceptionally(failed -> null).join();
    if (node != null) {
      node.retire().toCompletionStage().toCompletableFuture().join();
    }
    afterStop.run();
    Logging.flush();
    if (node != null) {
      // The JVM would report the signal, which service managers take for a failure.
      Runtime.getRuntime().halt(Exit.DONE);
    }
  }
}

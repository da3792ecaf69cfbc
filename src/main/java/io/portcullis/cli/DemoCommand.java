package io.portcullis.cli;

import io.portcullis.cli.terminal.Terminal;
import io.portcullis.config.ConfigReader;
import io.portcullis.config.GatewayConfig;
import io.portcullis.node.GatewayNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = "Runs a gateway with a sample upstream and two tenants, and prints curl lines.")
final class DemoCommand implements Callable<Integer> {
  private static final String HOST = "127.0.0.1";

  private final Terminal terminal;

  @Option(names = "--port", description = "The gateway's port (default: 8080, or any free one).")
  private @Nullable Integer port;

  @Option(names = "--admin-port", description = "The admin port (default: 8081, or any free one).")
  private @Nullable Integer adminPort;

  DemoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    terminal.err().println("Starting PostgreSQL, Redis and the gateway...");
    Path folder = Files.createTempDirectory("portcullis-demo");
    Foreground foreground = new Foreground(() -> TemporaryFolders.delete(folder, terminal::warn));
    GatewayConfig config;
    try {
      Starter.writeTo(folder);
      config = configure(folder, SampleUpstream.start(foreground.vertx(), HOST).await());
    } catch (IOException | RuntimeException e) {
      foreground.abandon();
      throw e;
    }
    GatewayNode node = foreground.start(config);
    terminal.out().print(DemoScript.of(config, node));
    terminal.out().flush();
    return foreground.awaitSignal();
  }

  private GatewayConfig configure(Path folder, int upstreamPort) {
    return ConfigReader.read(
        folder.resolve(Starter.CONFIG),
        Map.of(
            "PORTCULLIS_PORT", choose(port, 8080),
            "PORTCULLIS_ADMIN_PORT", choose(adminPort, 8081),
            "PORTCULLIS_UPSTREAM", "http://" + HOST + ":" + upstreamPort));
  }

  private static String choose(@Nullable Integer asked, int usual) {
    if (asked != null) {
      return asked.toString();
    }
    try (ServerSocket probe = new ServerSocket(usual, 1, InetAddress.getLoopbackAddress())) {
      return Integer.toString(probe.getLocalPort());
    } catch (IOException taken) {
      return "0";
    }
  }
}

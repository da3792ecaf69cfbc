package io.portcullis.cli;

import io.portcullis.cli.terminal.ConfigOption;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.cli.terminal.Urls;
import io.portcullis.config.GatewayConfig;
import io.portcullis.embedded.GeneratedSecrets;
import io.portcullis.node.GatewayNode;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "serve",
    description = "Runs a node. SIGHUP reloads its config; SIGTERM or Ctrl-C drains and stops it.")
final class ServeCommand implements Callable<Integer> {

  private final Terminal terminal;

  @Mixin private final ConfigOption configOption = new ConfigOption();

  ServeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws InterruptedException {
    GatewayConfig config = configOption.read(terminal);
    config.warnings().forEach(terminal::warn);
    Foreground foreground = new Foreground(() -> {});
    GatewayNode node = foreground.start(config);
    node.reloader().watch();
    Hangup.handle(node.reloader()::reload);
    // An access log has standard output to itself, so that every line there is JSON.
    PrintWriter out = config.accessLog() ? terminal.err() : terminal.out();
    out.println("Portcullis is ready.");
    out.println("  gateway    " + Urls.of(config.listen(), node.port()));
    out.println("  admin API  " + Urls.of(config.admin().listener(), node.adminPort()));
    if (config.admin().token() == null) {
      out.println("  admin token in " + GeneratedSecrets.adminTokenFile(config.dataDir()));
    }
    return foreground.awaitSignal();
  }
}

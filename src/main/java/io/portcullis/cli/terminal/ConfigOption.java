package io.portcullis.cli.terminal;

import io.portcullis.config.ConfigReader;
import io.portcullis.config.GatewayConfig;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The {@code --config} option of commands that read the config file. */
public final class ConfigOption {
  public static final Path DEFAULT_FILE = Path.of("gateway.json");

  @Option(
      names = {"-c", "--config"},
      paramLabel = "FILE",
      description = "The config file (default: gateway.json).")
  private Path file = DEFAULT_FILE;

  public GatewayConfig read(Terminal terminal) {
    return ConfigReader.read(file, terminal.environment());
  }
}

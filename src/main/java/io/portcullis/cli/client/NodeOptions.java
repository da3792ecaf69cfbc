package io.portcullis.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.cli.terminal.ConfigOption;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.cli.terminal.Urls;
import io.portcullis.config.ConfigReader;
import io.portcullis.config.GatewayConfig;
import io.portcullis.config.ListenerConfig;
import io.portcullis.config.Secret;
import io.portcullis.embedded.GeneratedSecrets;
import io.portcullis.failure.UnavailableException;
import io.portcullis.format.JsonText;
import io.portcullis.json.Document;
import io.portcullis.json.Node;
import io.portcullis.policy.InvalidValueException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of commands that talk to a running node. */
public final class NodeOptions {
  private static final String DEFAULT_URL = "http://127.0.0.1:8081";

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "The admin listener (default: $PORTCULLIS_URL, else the config's).")
  private @Nullable String url;

  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      description = "The admin token or another credential (default: $PORTCULLIS_TOKEN).")
  private @Nullable String token;

  @Option(
      names = {"-c", "--config"},
      paramLabel = "FILE",
      description = "Finds the URL and token by a node's config (default: gateway.json).")
  private @Nullable Path configFile;

  @Option(
      names = "--ca-file",
      paramLabel = "PEM",
      description =
          "The authorities to trust for https (default: $PORTCULLIS_CA_FILE, else the JVM's).")
  private @Nullable Path caFile;

  @Option(names = "--json", description = "Prints the node's answer as JSON.")
  private boolean json;

  /** A config's token is used only for that config's own listener, never for another URL. */
  public AdminClient connect(Terminal terminal) {
    String givenUrl = url != null ? url : terminal.variable("PORTCULLIS_URL");
    String givenToken = token != null ? token : terminal.variable("PORTCULLIS_TOKEN");
    String namedAuthorities = terminal.variable("PORTCULLIS_CA_FILE");
    Path authorities =
        caFile != null || namedAuthorities == null ? caFile : Path.of(namedAuthorities);
    boolean byConfig =
        configFile != null
            ? url == null
            : givenUrl == null && Files.exists(ConfigOption.DEFAULT_FILE);
    if (byConfig) {
      GatewayConfig config =
          ConfigReader.read(
              requireNonNullElse(configFile, ConfigOption.DEFAULT_FILE), terminal.environment());
      ListenerConfig admin = config.admin().listener();
      Secret secret = givenToken != null ? new Secret(givenToken) : tokenOf(config);
      return new AdminClient(Urls.of(admin, admin.port()), secret, authorities);
    }
    if (givenToken == null) {
      throw new InvalidValueException(
          "a token is needed: give --token or --config, or set PORTCULLIS_TOKEN");
    }
    return new AdminClient(
        requireNonNullElse(givenUrl, DEFAULT_URL), new Secret(givenToken), authorities);
  }

  /** Prints an answer as JSON if that was asked for, and otherwise in the command's own way. */
  public void print(Terminal terminal, Node answer, Consumer<Node> forPeople) {
    if (json) {
      terminal.out().println(JsonText.pretty(answer.value()).stripTrailing());
    } else {
      forPeople.accept(answer);
    }
  }

  public boolean wantsJson() {
    return json;
  }

  private static Secret tokenOf(GatewayConfig config) {
    if (config.admin().token() != null) {
      return config.admin().token();
    }
    Path file = GeneratedSecrets.adminTokenFile(config.dataDir());
    if (!Files.exists(file)) {
      throw new UnavailableException(
          "no node has been started on " + config.file() + "; run \"portcullis serve\" first");
    }
    return new Secret(new String(Document.bytesOf(file), UTF_8));
  }
}

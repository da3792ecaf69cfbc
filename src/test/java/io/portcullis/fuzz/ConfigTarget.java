package io.portcullis.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.config.ConfigReader;
import io.portcullis.config.GatewayConfig;
import io.portcullis.config.RouteConfig;
import io.portcullis.routing.RouteTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A config file, read in a {@link Sandbox} with a made-up environment. Reading starts nothing and
 * connects to nothing.
 */
final class ConfigTarget implements FuzzTarget {
  private static final String KEY_FILE = "example-issuer.pem";
  private static final Map<String, String> ENVIRONMENT =
      Map.of("SECRET", "0123456789abcdef0123456789abcdef", "PORT", "8443", "EMPTY", "");

  private final Path root = Sandbox.newRoot();

  ConfigTarget() {
    try {
      Files.copy(Path.of("conf", KEY_FILE), root.resolve(KEY_FILE));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public boolean accepts(byte[] input) throws IOException {
    Path file = Files.write(root.resolve("gateway.json"), input);
    Optional<GatewayConfig> config =
        Refusals.ofDocument(() -> ConfigReader.read(file, ENVIRONMENT));
    config.ifPresent(ConfigTarget::check);
    return config.isPresent();
  }

  private static void check(GatewayConfig config) {
    RouteTable table = RouteTable.of(config);
    assertThat(table.routes()).hasSameSizeAs(config.routes());
    for (RouteConfig route : config.routes()) {
      assertThat(config.authenticators().keySet()).containsAll(route.authenticators());
      assertThat(route.isPublic() || !route.authenticators().isEmpty()).isTrue();
      assertThat(table.explain("GET", null, route.path().text())).isNotEmpty();
    }
  }

  @Override
  public List<byte[]> seeds() {
    return Corpus.bytes(
        Corpus.documents(
            "conf/gateway.json",
            "conf/forward-auth/gateway.json",
            "src/test/resources/fuzz/gateway.json"));
  }

  @Override
  public List<String> words() {
    return Corpus.all(
        Corpus.vocabulary("conf/gateway.schema.json"),
        Corpus.words("${ ${PORT} ${EMPTY:- $${ :// @ [::1] :0 :65536 *. ../ ms 999999999999d GiB"));
  }
}

package io.portcullis.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.testing.Futures;
import io.portcullis.testing.GatewayFixture;
import io.portcullis.testing.RawHttp;
import io.portcullis.testing.TestVertx;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConsoleRoutesTest extends GatewayFixture {
  private static final Path SOURCES = Path.of("src/main/resources/io/portcullis/console");

  @Override
  protected String config() {
    return "{}";
  }

  @Override
  protected String policy() {
    return "{}";
  }

  @ParameterizedTest
  @ValueSource(strings = {"/", "/console"})
  void shortAddressesLeadToTheConsoleUnderAnyPrefix(String path) {
    RawHttp.Response response = get(path);
    assertThat(response.status()).isEqualTo(302);
    assertThat(response.header("Location")).isEqualTo("console/");
  }

  @Test
  void thePageAllowsNothingInlineOrForeign() {
    RawHttp.Response page = get("/console/");
    assertThat(page.header("Content-Type")).startsWith("text/html");
    assertThat(page.header("Content-Security-Policy"))
        .contains("default-src 'none'", "frame-ancestors 'none'", "trusted-types 'none'")
        .doesNotContain("unsafe", "*", "http");
    assertThat(page.header("X-Content-Type-Options")).isEqualTo("nosniff");
    assertThat(page.header("Referrer-Policy")).isEqualTo("no-referrer");
  }

  @Test
  void everyFileIsServedAndThenRevalidated() throws IOException {
    try (Stream<Path> all = Files.walk(SOURCES)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        String path = "/console/" + SOURCES.relativize(file);
        RawHttp.Response response = get(path);
        assertThat(response.body()).as(path).isEqualTo(Files.readString(file));
        assertThat(get(path, "If-None-Match: " + response.header("ETag")).status()).isEqualTo(304);
      }
    }
    assertThat(get("/console/main.js", "If-None-Match: \"old\"").status()).isEqualTo(200);
  }

  @Test
  void theLibraryNeedsNoImportMapAndIsTheOneThatWasTypeChecked() throws IOException {
    assertThat(get("/console/vendor/hooks.js").body()).contains("from\"./preact.js\"");
    assertThat(Files.readString(Path.of("src/console-checks/package.json")))
        .contains("\"preact\": \"" + ConsoleFiles.PREACT_VERSION + "\"");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "missing.js",
        "ConsoleFiles.class",
        "../admin/openapi.json",
        "%2e%2e/console/main.js",
        "core/../main.js",
        "core/"
      })
  void nothingElseOnTheClassPathIsServed(String name) {
    assertThat(outcome(get("/console/" + name))).isEqualTo("404 not_found");
  }

  @Test
  void aMissingLibraryIsNamed() throws IOException {
    Vertx vertx = TestVertx.shared();
    Router router = Router.router(vertx);
    try (URLClassLoader empty = new URLClassLoader(new URL[0], null)) {
      ConsoleRoutes.mount(router, new ConsoleFiles(vertx, empty));
      HttpServer server =
          Futures.await(vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1"));
      RawHttp.Response page = RawHttp.get(server.actualPort(), "/console/");
      Futures.await(server.close());
      assertThat(page.status()).isEqualTo(501);
      assertThat(page.body()).contains("org.webjars.npm:preact");
    }
  }

  private RawHttp.Response get(String path, String... headers) {
    return gateway.adminAs("GET", path, "", headers);
  }
}

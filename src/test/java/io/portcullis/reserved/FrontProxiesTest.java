package io.portcullis.reserved;

import static io.portcullis.testing.TestGateway.bearer;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.testing.EchoUpstream;
import io.portcullis.testing.GatewayFixture;
import io.portcullis.testing.Ports;
import io.portcullis.testing.RawHttp;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The shipped snippets, in the real programs. */
class FrontProxiesTest extends GatewayFixture {
  private static final String ALICE = bearer("alice");
  private static final String ACME = "X-Tenant-ID: acme";

  @Override
  protected String config() {
    return """
    {'trustedProxies': ['127.0.0.1'], 'tenancy': {},
     'authenticators': {'login': LOGIN, 'keys': {'type': 'apiKey'}},
     'routes': [
       {'path': '/open/**', 'require': 'public'},
       {'path': '/profile', 'tenant': 'none', 'require': 'authenticated'},
       {'path': '/office', 'require': {'ip': ['192.0.2.0/24']}},
       {'path': '/posts/**', 'require': {'permission': 'posts.{action}'}}]}
    """;
  }

  @Override
  protected String policy() {
    return """
    {'roles': {'author': {'allow': ['posts.view,create']}},
     'tenants': {'acme': {'subjects': {'user:alice': {'roles': ['author']},
                                       'user:sam': {'allow': ['portcullis.subjects.impersonate']}}}}}
    """;
  }

  @Nested
  class Nginx extends Cases {
    Nginx() {
      super("nginx");
    }
  }

  @Nested
  class Caddy extends Cases {
    Caddy() {
      super("caddy");
    }
  }

  @Nested
  class Traefik extends Cases {
    Traefik() {
      super("traefik");
    }
  }

  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  abstract class Cases {
    private final String program;
    private FrontProxy front;

    Cases(String program) {
      this.program = program;
    }

    @BeforeAll
    void startProxy(@TempDir Path folder) throws IOException {
      front = FrontProxy.start(program, folder, gateway.port(), upstream.port());
    }

    @AfterAll
    void stopProxy() {
      if (front != null) {
        front.close();
      }
    }

    private RawHttp.Response send(String method, String target, String... headers) {
      upstream.clear();
      return RawHttp.exchange(front.port(), RawHttp.head(method, target, headers));
    }

    private EchoUpstream.Seen forwarded(String target, String... headers) {
      assertThat(send("GET", target, headers).status()).isEqualTo(200);
      return upstream.last();
    }

    private void assertRefused(int status, String method, String target, String... headers) {
      assertThat(send(method, target, headers).status()).isEqualTo(status);
      assertThat(upstream.seen()).isEmpty();
    }

    @Test
    void anAllowedRequestArrivesWholeWithItsIdentity() {
      String head = RawHttp.head("POST", "/posts/a%20b?x=%2F", ALICE, ACME, "Content-Length: 5");
      assertThat(RawHttp.exchange(front.port(), head + "hello").status()).isEqualTo(200);
      EchoUpstream.Seen seen = upstream.last();
      assertThat(seen.uri()).isEqualTo("/posts/a%20b?x=%2F");
      assertThat(seen.body()).isEqualTo("hello");
      assertThat(seen.header("X-Portcullis-Subject")).isEqualTo("alice");
      assertThat(seen.header("X-Portcullis-Roles")).isEqualTo("author");
      assertThat(seen.header("X-Tenant-ID")).isEqualTo("acme");
      assertThat("Authorization: " + seen.header("Authorization")).isEqualTo(ALICE);
    }

    @Test
    void deniedAndAnonymousRequestsStopAtTheProxy() {
      assertRefused(403, "DELETE", "/posts/7", ALICE, ACME);
      assertRefused(403, "GET", "/nowhere", ALICE, ACME);
      assertRefused(401, "GET", "/posts/7", ACME);
      assertThat(send("GET", "/posts/7", ACME).header("WWW-Authenticate")).startsWith("Bearer");
    }

    @Test
    void aClientCannotDescribeItsOwnRequest() {
      assertRefused(
          403,
          "DELETE",
          "/posts/7",
          ALICE,
          ACME,
          "X-Forwarded-Method: GET",
          "X-Forwarded-Uri: /open");
      assertRefused(
          403, "GET", "/office", ALICE, ACME, "X-Forwarded-For: 192.0.2.7", "X-Real-IP: 192.0.2.7");
      assertRefused(403, "POST", "/posts/7", ALICE, ACME, "X-HTTP-Method-Override: DELETE");
      assertThat(send("GET", "/.portcullis/auth", "X-Forwarded-Uri: /open").status())
          .isIn(403, 404);
    }

    /** Traefik resolves dot segments before it asks. The others ask about the path as it came. */
    @ParameterizedTest
    @ValueSource(strings = {"/posts/7/../../open", "/posts/%2e%2e/open"})
    void onlyThePathThatWasCheckedArrives(String path) {
      if (program.equals("traefik")) {
        assertThat(forwarded(path).uri()).isEqualTo("/open");
        assertRefused(401, "GET", "/open/../posts/7", ACME);
      } else {
        assertRefused(403, "GET", path);
      }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/open", "/profile"})
    void aClientsOwnCopiesNeverArrive(String path) {
      Stream<String> forged =
          Stream.of(
              "X-Portcullis-Subject",
              "X-Portcullis-Guard",
              "X-Portcullis-Roles",
              "X-Portcullis-Actor",
              "X-Portcullis-Identity",
              "X-Tenant-ID",
              "X-Forwarded-For",
              "X-Forwarded-Host",
              "X-Forwarded-Uri",
              "X-Forwarded-Prefix",
              "X-Real-IP",
              "Forwarded");
      String[] headers =
          Stream.concat(forged.map(name -> name + ": forged"), Stream.of(ALICE))
              .toArray(String[]::new);
      EchoUpstream.Seen seen = forwarded(path, headers);
      assertThat(seen.headers().entries())
          .noneMatch(
              header -> header.getValue().contains("forged") || header.getValue().contains("{"));
    }

    @Test
    void aLookAlikeNeverArrives() {
      assertThat(send("GET", "/open", "X_Portcullis_Subject: root").status()).isIn(200, 403);
      assertThat(upstream.seen())
          .noneMatch(seen -> seen.headers().contains("X_Portcullis_Subject"));
    }

    @Test
    void anImpersonatorCannotHaveItsNameDropped() {
      EchoUpstream.Seen seen =
          forwarded(
              "/posts/7",
              bearer("sam"),
              ACME,
              "X-Portcullis-Impersonate: user:alice",
              "Connection: X-Portcullis-Actor");
      assertThat(seen.header("X-Portcullis-Subject")).isEqualTo("alice");
      assertThat(seen.header("X-Portcullis-Actor")).isEqualTo("user:sam");
      assertThat(seen.header("X-Portcullis-Impersonate")).isNullOrEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Authorization: Bearer ", "X-API-Key: "})
    void anApiKeyIdentifiesAndIsNotPassedOn(String header) {
      String key =
          gateway.admin("POST", "/v1/keys", "{'subject': 'service:sync'}").json().getString("key");
      EchoUpstream.Seen seen = forwarded("/profile", header + key);
      assertThat(seen.header("X-Portcullis-Subject")).isEqualTo("sync");
      assertThat(seen.headers().entries()).noneMatch(it -> it.getValue().contains(key));
    }

    @Test
    void withoutTheGatewayNothingPasses(@TempDir Path folder) throws IOException {
      upstream.clear();
      try (FrontProxy alone = FrontProxy.start(program, folder, Ports.free(), upstream.port())) {
        assertThat(RawHttp.get(alone.port(), "/open").status()).isIn(500, 502, 503);
      }
      assertThat(upstream.seen()).isEmpty();
    }
  }
}

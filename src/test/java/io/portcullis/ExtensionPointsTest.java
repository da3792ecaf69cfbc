package io.portcullis;

import static io.portcullis.testing.Eventually.eventually;
import static io.portcullis.testing.Futures.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.spi.CustomAuthenticator;
import io.portcullis.spi.CustomRequirement;
import io.portcullis.spi.Extension;
import io.portcullis.spi.FlagSource;
import io.portcullis.spi.Identity;
import io.portcullis.spi.Query;
import io.portcullis.testing.TestGateway;
import io.portcullis.testing.TestVertx;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When extensions are asked, and what their failures come to. */
class ExtensionPointsTest {
  private static final String CONFIG =
      """
      {'featureSources': {'export': 'it', 'beta': 'it'},
       'authenticators': {'own': {'type': 'custom', 'extension': 'it'},
                          'session': {'type': 'custom', 'extension': 'it', 'header': 'X-Session'}}}
      """;
  private static final String POLICY =
      """
      {'roles': {'editor': {'allow': ['posts.*', 'reports.*']},
                 'tester': {'allow': [{'permission': 'labs.use', 'when': 'resource.attributes.open'}]}},
       'features': {'export': {'permissions': ['reports.export']}, 'beta': {'roles': ['tester']}},
       'subjects': {'user:alice': {'roles': ['editor']},
                    'user:flagged': {'roles': ['editor'], 'flags': {'export': false}}},
       'resources': {'lab:1': {'attributes': {'open': true}}},
       'tenants': {'acme': {'subjects': {'user:tess': {'roles': ['tester']}}}}}
      """;
  private static final Require CUSTOM = Require.custom("it");

  private final AtomicInteger calls = new AtomicInteger();
  private Portcullis portcullis;

  /** All three kinds in one, with one way of answering. */
  private final class Scripted implements CustomRequirement, FlagSource, CustomAuthenticator {
    private final Callable<Future<Boolean>> script;
    private final Duration timeout;

    Scripted(Duration timeout, Callable<Future<Boolean>> script) {
      this.timeout = timeout;
      this.script = script;
    }

    @Override
    public String name() {
      return "it";
    }

    @Override
    public Duration timeout() {
      return timeout;
    }

    @Override
    public Future<Boolean> holds(Query query, Map<String, Object> with) {
      return answer();
    }

    @Override
    public Future<Boolean> isOn(Query query, String feature) {
      return answer();
    }

    @Override
    public Future<Optional<Identity>> authenticate(String credential, Map<String, Object> with) {
      return answer().map(yes -> yes ? Optional.of(Identity.of(credential)) : Optional.empty());
    }

    private Future<Boolean> answer() {
      calls.incrementAndGet();
      try {
        return script.call();
      } catch (Exception e) {
        throw new IllegalStateException(e);
      }
    }
  }

  private void install(Extension... extensions) {
    portcullis =
        Portcullis.inMemory(
            TestVertx.shared(),
            new JsonObject(TestGateway.json(CONFIG)),
            PolicyBuilder.from(TestGateway.json(POLICY)),
            extensions);
  }

  private void installSaying(boolean answer) {
    install(new Scripted(Duration.ofSeconds(30), () -> Future.succeededFuture(answer)));
  }

  private String reason(String id, Require requirement) {
    return await(portcullis.check("user:" + id).decide(requirement)).reason();
  }

  private String authenticating(String credential) {
    try (TestApplication application = new TestApplication()) {
      application.guard("/", portcullis.require(Require.authenticated()));
      return application.get("/", "Authorization: " + credential);
    }
  }

  @AfterEach
  void close() {
    await(portcullis.close());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"missing", "throws", "links", "fails", "null", "nothing", "hangs", "blocks"})
  void aBrokenExtensionNeverAllows(String fault) {
    Callable<Future<Boolean>> script =
        () ->
            switch (fault) {
              case "throws" -> throw new IOException("down");
              case "links" -> throw new NoClassDefFoundError("Gone");
              case "fails" -> Future.failedFuture("down");
              case "null" -> null;
              case "nothing" -> Future.succeededFuture();
              case "hangs" -> Promise.<Boolean>promise().future();
              default -> Future.succeededFuture(!new CountDownLatch(1).await(1, TimeUnit.HOURS));
            };
    install(
        fault.equals("missing")
            ? new Extension[0]
            : new Extension[] {new Scripted(Duration.ofMillis(30), script)});

    assertThat(reason("alice", CUSTOM)).isEqualTo("extension_error");
    assertThat(reason("alice", Require.not(CUSTOM))).isEqualTo("extension_error");
    assertThat(reason("alice", Require.permission("reports.export"))).isEqualTo("condition_error");
    assertThat(reason("alice", Require.not(Require.feature("export"))))
        .isEqualTo("condition_error");
    assertThat(
            await(
                portcullis
                    .check("user:tess")
                    .in("acme")
                    .meets(Require.not(Require.role("tester")))))
        .isFalse();
    assertThat(authenticating("user:alice")).isEqualTo("503 unavailable");
  }

  @Test
  void noneIsAskedWhereItCannotMatter() {
    installSaying(true);

    assertThat(portcullis.check("user:alice").can("posts.view").result()).isTrue();
    assertThat(reason("alice", Require.permission("bills.pay"))).isEqualTo("no_grant");
    assertThat(reason("alice", Require.any(CUSTOM, Require.role("editor")))).isEqualTo("allowed");
    assertThat(reason("bob", Require.all(CUSTOM, Require.role("editor"))))
        .isEqualTo("role_missing");
    assertThat(reason("flagged", Require.permission("reports.export"))).isEqualTo("feature_off");
    assertThat(calls).hasValue(0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anAnswerDecidesAndIsExplained(boolean yes) {
    installSaying(yes);

    AccessDecision decision =
        await(
            portcullis
                .check("user:alice")
                .decide(Require.all(CUSTOM, Require.permission("reports.export"), CUSTOM)));

    assertThat(decision.isAllowed()).isEqualTo(yes);
    assertThat(calls).hasValue(2);
    assertThat(String.join("\n", await(decision.explain())))
        .contains(yes ? "the extension said yes" : "the flag source it said no");
    assertThat(reason("alice", Require.not(CUSTOM))).isEqualTo(yes ? "negated" : "allowed");
    assertThat(reason("alice", Require.permissionMatching("reports.export")))
        .isEqualTo(yes ? "allowed" : "no_grant");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRoleBehindASourceBringsMembershipAndItsConditions(boolean on) {
    installSaying(on);

    AccessDecision decision =
        await(
            portcullis
                .check("user:tess")
                .in("acme")
                .decide(Require.all(Require.permission("labs.use", "lab:1"), CUSTOM)));

    assertThat(decision.reason()).isEqualTo(on ? "allowed" : "not_in_tenant");
  }

  @Test
  void aConditionCannotReadAnAuthenticatorsHeader() {
    installSaying(true);
    Require blind =
        Require.when("'x-theme' in request.headers && !('x-session' in request.headers)");

    try (TestApplication application = new TestApplication()) {
      application.guard("/", portcullis.require(blind));

      assertThat(application.get("/", "X-Session: user:alice", "X-Theme: dark"))
          .isEqualTo("user:alice [editor]");
    }
  }

  @Test
  void anAuthenticatorSpeaksOnlyForItsGuard() {
    installSaying(true);

    assertThat(authenticating("user:alice")).isEqualTo("user:alice [editor]");
    assertThat(authenticating("admin:root")).isEqualTo("503 unavailable");
  }

  @Test
  void oneThatBlocksHoldsUpNobodyElseAndItsCallsAreBounded() {
    CountDownLatch release = new CountDownLatch(1);
    install(
        new Scripted(
            Duration.ofSeconds(30),
            () -> Future.succeededFuture(release.await(1, TimeUnit.MINUTES))));
    AccessCheck alice = portcullis.check("user:alice");
    List<Future<Boolean>> waiting = Stream.generate(() -> alice.meets(CUSTOM)).limit(1024).toList();
    eventually(() -> assertThat(calls).hasValue(16));

    assertThat(await(await(alice.decide(CUSTOM)).explain()))
        .anyMatch(line -> line.contains("no more calls"));
    Future<Boolean> other =
        TestVertx.shared().timer(1).compose(onItsLoop -> alice.can("posts.view"));
    assertThat(await(other)).isTrue();

    release.countDown();
    assertThat(await(Future.all(waiting)).<Boolean>list()).containsOnly(true);
    assertThat(reason("alice", CUSTOM)).isEqualTo("allowed");
  }
}

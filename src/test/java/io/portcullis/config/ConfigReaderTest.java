package io.portcullis.config;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.json.Problem;
import io.portcullis.policy.Tenancy;
import io.portcullis.testing.Configs;
import io.portcullis.testing.Tokens;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigReaderTest {
  private static final String SECTIONS =
      "'authenticators': {'login': %s}, 'upstreams': {'blog': {'urls': ['http://127.0.0.1:9000']}}"
          .formatted(Configs.HMAC);

  @TempDir Path folder;

  @Test
  void readsEverySectionWithVariablesAndPathsRelativeToTheFile() {
    Configs.write(folder, "id.pem", Tokens.rsa().pem());
    Path file =
        Configs.write(
            folder,
            "gateway.json",
            """
        {
          '$schema': 'gateway.schema.json',
          'listen': {'port': '${PORT:-9090}'},
          'admin': {'token': '${TOKEN}'},
          'dataDir': 'state',
          'postgres': {'url': 'postgresql://portcullis:${PG_PASSWORD}@db.example.com/portcullis'},
          'redis': {'url': 'redis://cache.example.com:6379'},
          'cluster': {'members': ['127.0.0.1:5701']},
          'cache': {'lease': '20s'},
          'seed': 'policy.json',
          'trustedProxies': ['127.0.0.1'],
          'authenticators': {'login': %s},
          'tenancy': {'globalFallback': false, 'bypassRoles': ['root']},
          'upstreams': {'blog': {'urls': ['http://127.0.0.1:9000']}},
          'routes': [
            {'path': '/status', 'upstream': 'blog', 'require': 'public'},
            {'path': '/posts/{id:int}', 'upstream': 'blog', 'require': {'permission': 'posts.{action}'}},
            {'path': '/admin/**', 'upstream': 'blog', 'tenant': 'none', 'require': 'role:admin'},
          ],
          'slowDecision': '40ms',
        }
        """
                .formatted(Configs.jwt("'publicKeyFile': 'id.pem'")));

    GatewayConfig config =
        ConfigReader.read(
            file, Map.of("TOKEN", "admin-token-0123456789", "PG_PASSWORD", "hunter2"));

    assertThat(config.listen().port()).isEqualTo(9090);
    assertThat(config.admin().token()).isEqualTo(new Secret("admin-token-0123456789"));
    assertThat(config.dataDir()).isEqualTo(folder.resolve("state"));
    assertThat(config.seed()).isEqualTo(folder.resolve("policy.json"));
    assertThat(config.slowDecision()).isEqualTo(Duration.ofMillis(40));
    assertThat(config.tenancy())
        .isEqualTo(
            new TenancyConfig(
                List.of(new TenantSource.FromHeader("X-Tenant-ID")),
                new Tenancy(false, List.of("root")),
                config.tenancy().location()));
    assertThat(config.routes())
        .extracting(RouteConfig::tenant)
        .containsExactly(TenantMode.NONE, TenantMode.REQUIRED, TenantMode.NONE);
    assertThat(config.routes().get(1).location().problem("careful"))
        .hasToString(file + ":17: $.routes[1]: careful");
    assertThat(config.toString()).doesNotContain("hunter2", "admin-token");
  }

  @Test
  void anEmptyObjectIsEmbeddedAndOnLoopback() {
    GatewayConfig config = Configs.read(folder, "{}");

    assertThat(config.listen()).isEqualTo(ListenerConfig.plain("127.0.0.1", 8080));
    assertThat(config.admin())
        .isEqualTo(new AdminConfig(ListenerConfig.plain("127.0.0.1", 8081), null));
    assertThat(config.postgres()).isNull();
    assertThat(config.dataDir()).isEqualTo(folder.resolve("data"));
    assertThat(config.explainDenials()).isFalse();
  }

  @Test
  void reportsEveryMistakeOnceWithItsLine() {
    List<Problem> problems =
        Configs.problems(
            folder,
            """
        {
          'lisen': {},
          'authenticators': {'login': {'type': 'jtw'}},
          'upstreams': {'blog': {'urls': ['ftp://x']}},
          'routes': [
            {'path': '/a', 'upstream': 'blog', 'require': 'authenticated', 'authenticators': ['login']},
            {'path': '/b', 'upstream': 'blgo', 'require': 'public'}
          ]
        }
        """);

    assertThat(problems).extracting(Problem::line).containsExactly(2, 3, 4, 7);
    assertThat(problems.get(3).message())
        .isEqualTo("there is no upstream \"blgo\"; did you mean \"blog\"?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      null | $ | an object
      [] | $ | an object
      {'admin': {'token': 'hunter2'}} | $.admin.token | at least 16 characters
      {'admin': {'token': 'hunter2 hunter2 hunter2'}} | $.admin.token | visible ASCII
      {'admin': {'port': 8080}} | $.admin.port | both use port 8080
      {'listen': {'host': '0.0.0.0', 'port': 8081}} | $.admin.port | both use port 8081
      {'cluster': {'port': 8081, 'members': ['127.0.0.1']}} | $.cluster.port | both use port 8081
      {'cluster': {'busPort': 5701, 'members': ['127.0.0.1']}} | $.cluster.busPort | both use port 5701
      {'postgres': {'url': 'jdbc:postgresql://u:hunter2@h/d'}} | $.postgres.url | not a PostgreSQL URL
      {'postgres': {'url': 'postgresql://u:hunter2%E9@h/d'}} | $.postgres.url | not UTF-8
      {'postgres': {'url': 'postgresql://u:%hunter2@h/d'}} | $.postgres.url | broken percent-escape
      {'postgres': {}} | $.postgres | "url" is missing
      {'postgres': 'postgresql://u:hunter2@h/d'} | $.postgres | an object
      {'dataDir': ''} | $.dataDir | empty
      {'trustedProxies': ['proxy.example.com']} | $.trustedProxies[0] | not an IP address
      {'slowDecision': 5} | $.slowDecision | as in "5s"
      {'slowDecision': '1.5s'} | $.slowDecision | not a duration
      {'slowDecision': '2h'} | $.slowDecision | 2h is not between 1ms and 1m
      {'tenancy': {'from': []}} | $.tenancy.from | at least one
      {'tenancy': {'from': [{'header': 'A', 'param': 'b'}]}} | $.tenancy.from[0] | exactly one
      {'tenancy': {'from': [{'header': null}]}} | $.tenancy.from[0] | "header" is missing
      {'tenancy': {'from': [{'host': 'example.com'}]}} | $.tenancy.from[0].host | not a host pattern
      {'tenancy': {'from': [{'host': '{tenant}.example.com:80'}]}} | $.tenancy.from[0].host | no port
      """)
  void refusesABadSettingWithoutRepeatingSecrets(String text, String path, String message) {
    Problem problem = onlyProblem(text);

    assertThat(problem.path()).isEqualTo(path);
    assertThat(problem.message()).contains(message).doesNotContain("hunter2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      posts | starts with a slash
      /posts/:id | write a parameter as "{id}"
      /posts/* | write {name} for one segment
      /**/edit | as the last segment
      /posts/{id}.json | a whole segment
      /posts/{id:integer} | the choices are int, uuid
      /posts/{} | not a parameter name
      /{a}/{a} | twice
      /{action} | another name
      /a//b | empty or dot segment
      /a/%2e%2e/b | empty or dot segment
      /100% | broken percent-escape
      /a?b=1 | leave out the query
      /.portcullis/me | answers /.portcullis/ itself
      /%2eportcullis | answers /.portcullis/ itself
      """)
  void refusesABadPath(String path, String message) {
    Problem problem = onlyProblem(withRoutes("", "'path': '" + path + "', 'require': 'public'"));

    assertThat(problem.path()).isEqualTo("$.routes[0].path");
    assertThat(problem.message()).contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      'name': 'a' | "require" is missing
      'require': {'permission': 'posts.view', 'object': 'post:{slug}'} | slug
      'require': 'public', 'methods': ['get'] | in capitals
      'require': 'public', 'methods': [] | at least one method
      'require': {'permission': 'posts.{action}'}, 'methods': ['OPTIONS'] | no value for OPTIONS
      'require': 'public', 'host': 'a.example.com:8080' | not a host
      'require': 'public', 'host': 'a.*.com' | not a host
      'require': 'public', 'tenant': 'required' | a public route has no tenant
      'require': 'public', 'authenticators': ['login'] | a public route has no caller
      'require': 'authenticated', 'authenticators': ['logni'] | did you mean "login"?
      'require': 'authenticated', 'authenticators': [] | at least one authenticator
      'require': 'authenticated', 'tenant': 'required' | nothing says where a tenant comes from
      'require': 'authenticated', 'tenant': 'optinal' | did you mean "optional"?
      """)
  void refusesABadRoute(String members, String message) {
    assertThat(onlyProblem(withRoutes("", "'path': '/posts/{id}', " + members)).message())
        .contains(message);
  }

  @Test
  void refusesAProtectedRouteThatNobodyCouldPass() {
    String text =
        withRoutes("", "'path': '/', 'require': 'authenticated'")
            .replace("'login': " + Configs.HMAC, "");

    assertThat(onlyProblem(text).message()).contains("no \"authenticators\"");
  }

  @Test
  void refusesARequiredTenantWhoseOnlySourceThePathLacks() {
    String text =
        withRoutes(
            "'tenancy': {'from': [{'param': 'org'}]},",
            "'path': '/{org}/posts', 'require': 'authenticated'",
            "'path': '/me', 'require': 'authenticated'");

    assertThat(onlyProblem(text).path()).isEqualTo("$.routes[1].path");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      'path': '/a/{x}' | 'path': '/a/{y:int}/' | a method in common
      'path': '/a', 'methods': ['GET', 'PUT'] | 'path': '/%61', 'methods': ['PUT'] | a method in common
      'path': '/a/**', 'methods': ['GET'] | 'path': '/a/**' | a method in common
      'path': '/', 'host': 'A.example.com.' | 'path': '/', 'host': 'a.example.com' | a method in common
      'path': '/docs' | 'path': '/Docs' | only in letter case
      """)
  void refusesTwoRoutesForOneRequest(String first, String second, String message) {
    Problem problem =
        onlyProblem(
            withRoutes("", first + ", 'require': 'public'", second + ", 'require': 'public'"));

    assertThat(problem.path()).isEqualTo("$.routes[1].path");
    assertThat(problem.message()).contains(message, "(line 1)");
  }

  @Test
  void aRouteInheritsCorsUnlessItHasItsOwn() {
    GatewayConfig config =
        Configs.read(
            folder,
            withRoutes(
                "'cors': {'origins': ['*']},",
                "'path': '/a', 'require': 'public'",
                "'path': '/b', 'require': 'public', 'cors': false"));

    assertThat(config.routes())
        .extracting(RouteConfig::cors)
        .containsExactly(config.cors(), CorsConfig.OFF);
  }

  @ParameterizedTest
  @CsvSource({
    "api-acme.example.com, acme",
    "API-Acme.Example.com.:8443, acme",
    "api-.example.com,",
    "api-a.b.example.com,",
    "api-acme.example.com.example.org,",
    "x@api-acme.example.com,"
  })
  void aHostPatternTakesPartOfOneLabel(String host, String tenant) {
    assertThat(new TenantSource.FromHost("api-", ".example.com").tenantIn(host)).isEqualTo(tenant);
  }

  @ParameterizedTest
  @CsvSource({
    "org.id, 1",
    "https://example.com/org, 2",
    "https://example.com/app.org, 3",
    "org.id.more,",
    "none,"
  })
  void aClaimNameMayBeNestedOrNamespaced(String name, String value) {
    Map<String, Object> claims =
        Map.of(
            "org",
            Map.of("id", "1"),
            "https://example.com/org",
            "2",
            "https://example.com/app",
            Map.of("org", "3"));

    assertThat(new ClaimPath(name).valueIn(claims)).isEqualTo(value);
  }

  private Problem onlyProblem(String text) {
    List<Problem> problems = Configs.problems(folder, text);
    assertThat(problems).hasSize(1);
    return problems.get(0);
  }

  private static String withRoutes(String settings, String... routes) {
    String list =
        Stream.of(routes)
            .map(route -> "{'upstream': 'blog', " + route + "}")
            .collect(joining(", "));
    return "{%s %s, 'routes': [%s]}".formatted(settings, SECTIONS, list);
  }
}

package io.portcullis.admin.authzen;

import static io.portcullis.testing.Eventually.eventually;
import static io.portcullis.testing.TestGateway.bearer;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.testing.GatewayFixture;
import io.portcullis.testing.RawHttp;
import io.portcullis.testing.TestGateway;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AuthZenTest extends GatewayFixture {
  private static final String JSON = "Content-Type: application/json; charset=utf-8";
  private static final String ACME = "X-Tenant-ID: acme";
  private static final String ANN = "'subject': {'type': 'user', 'id': 'ann'}";
  private static final String READ = "'action': {'name': 'read'}";
  private static final String DOC = "'resource': {'type': 'doc', 'id': '1'}";
  private static final String ANN_READS = ANN + ", " + READ + ", " + DOC;
  private static final String WHO_READS = "'subject': {'type': 'user'}, " + READ + ", " + DOC;

  @Override
  protected String config() {
    return """
    {'tenancy': {'from': [{'header': 'X-Tenant-ID'}, {'param': 'org'}]},
     'routes': [
       {'path': '/status', 'require': 'public'},
       {'path': '/notes/**', 'tenant': 'none', 'require': 'role:idle'},
       {'path': '/docs/{id:uuid}', 'methods': ['GET'], 'tenant': 'none', 'require': 'role:reader'},
       {'path': '/notes/{id:int}', 'tenant': 'none', 'require': {'permission': 'doc.share', 'object': 'doc:{id}'}},
       {'path': '/orgs/{org}/docs', 'require': 'role:reader'}]}
    """;
  }

  @Override
  protected String policy() {
    String crowd =
        IntStream.range(1000, 2100)
            .mapToObj(n -> "'bot:" + n + "': {'roles': ['" + (n < 2099 ? "idle" : "reader") + "']}")
            .collect(joining(", "));
    return """
    {'permissions': {'doc.print': {}, 'doc.read': {}},
     'roles': {'idle': {},
               'reader': {'allow': ['*.read', 'doc.p,q.r',
                 {'permission': 'doc.edit', 'when': 'resource.attributes.team == subject.attributes.team'},
                 {'permission': 'doc.purge', 'when': 'action.attributes.soft && context.urgent'}]}},
     'subjects': {'user:ann': {'roles': ['reader'], 'attributes': {'team': 'red'},
                               'allow': [{'permission': 'doc.share', 'object': 'doc:9'}]},
                  'user:bea': {'roles': ['reader']}, 'user:cy': {'roles': ['idle']}, 'user:dee': {'roles': ['reader']},
                  'users:eve': {'roles': ['reader']}, CROWD},
     'resources': {'doc:1': {'attributes': {'team': 'red'}}, 'doc:2': {'attributes': {'team': 'blue'}}},
     'tenants': {'acme': {'subjects': {'user:pep': {'allow': ['portcullis.decisions.read']}, 'user:al': {'roles': ['reader']}}},
                 'globex': {'subjects': {'user:gil': {'roles': ['reader']}}}}}
    """
        .replace("CROWD", crowd);
  }

  private RawHttp.Response callAs(
      String credential, String path, String members, String... headers) {
    String[] all =
        Stream.concat(Stream.of(credential, JSON), Stream.of(headers)).toArray(String[]::new);
    return gateway.adminAs("POST", "/access/v1/" + path, "{" + members + "}", all);
  }

  private JsonObject call(String path, String members, String... headers) {
    RawHttp.Response response = callAs(TestGateway.ADMIN, path, members, headers);
    assertThat(response.status()).as(response.body()).isEqualTo(200);
    return response.json();
  }

  private boolean decide(String members, String... headers) {
    JsonObject answer = call("evaluation", members, headers);
    assertThat(answer.fieldNames()).containsExactly("decision");
    return answer.getBoolean("decision");
  }

  private static List<Object> each(JsonObject answer, String list, String key) {
    return answer.getJsonArray(list).stream().map(it -> ((JsonObject) it).getValue(key)).toList();
  }

  private static String nextPage(JsonObject answer) {
    return ", 'page': {'token': '" + answer.getJsonObject("page").getString("next_token") + "'}";
  }

  @Test
  void aDenialIs200AndUnknownFieldsAreIgnored() {
    assertThat(decide(ANN_READS + ", 'future': [null, 1]")).isTrue();
    assertThat(decide(ANN_READS.replace("ann", "nobody"))).isFalse();
    assertThat(call("evaluation?explain=true", ANN_READS).encode()).contains("reader");
  }

  @Test
  void propertiesOverlayStoredAttributes() {
    String edits = ANN + ", 'action': {'name': 'edit'}, ";
    assertThat(decide(edits + DOC)).isTrue();
    assertThat(
            decide(
                edits + "'resource': {'type': 'doc', 'id': '1', 'properties': {'team': 'blue'}}"))
        .isFalse();
    assertThat(decide(edits.replace("'ann'", "'bea', 'properties': {'team': 'red'}") + DOC))
        .isTrue();
    String purges = ANN + ", 'action': {'name': 'purge', 'properties': {'soft': true}}, " + DOC;
    assertThat(decide(purges + ", 'context': {'urgent': true}")).isTrue();
    assertThat(decide(purges)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        READ + ", " + DOC,
        "'subject': 'ann', " + READ + ", " + DOC,
        "'subject': {'type': 'user', 'id': 7}, " + READ + ", " + DOC,
        ANN + ", 'action': {'name': '*'}, " + DOC,
        ANN + ", " + READ + ", 'resource': {'type': 'doc'}",
        ANN_READS + ", 'context': {'tenant': 'globex'}",
        ANN_READS + ", 'context': []",
        "]"
      })
  void aMalformedRequestIs400(String members) {
    assertThat(callAs(TestGateway.ADMIN, "evaluation", members, ACME).status()).isEqualTo(400);
  }

  @Test
  void theContentTypeMustBeJsonAndAnyRequestIdIsEchoed() {
    RawHttp.Response response =
        gateway.adminAs(
            "POST",
            "/access/v1/evaluation",
            "{" + ANN_READS + "}",
            TestGateway.ADMIN,
            "X-Request-ID: a {b}");
    assertThat(response.status()).isEqualTo(400);
    assertThat(response.header("X-Request-ID")).isEqualTo("a {b}");
  }

  @ParameterizedTest
  @CsvSource({
    "execute_all, '[false, true, false, false, true]'",
    "deny_on_first_deny, [false]",
    "permit_on_first_permit, '[false, true]'"
  })
  void itemsReplaceDefaultsWholeAndBrokenOnesAreDenied(String semantic, String expected) {
    String items =
        "[{'action': {'name': 'burn'}}, {}, {'resource': {'id': '2'}}, 7, {'action': {'name': 'edit'}}]";
    JsonObject answer =
        call(
            "evaluations",
            ANN_READS
                + ", 'options': {'evaluations_semantic': '"
                + semantic
                + "'}, 'evaluations': "
                + items);
    assertThat(each(answer, "evaluations", "decision")).hasToString(expected);
  }

  @Test
  void noItemsIsOneEvaluationAndTooManyAreRefused() {
    assertThat(call("evaluations", ANN_READS + ", 'evaluations': []").getMap())
        .isEqualTo(Map.of("decision", true));
    String items = ", 'evaluations': [" + "{}, ".repeat(100) + "{}]";
    assertThat(callAs(TestGateway.ADMIN, "evaluations", ANN_READS + items).status()).isEqualTo(400);
  }

  @Test
  void anItemsOwnContextDoesNotTakeItOutOfTheTenant() {
    String members =
        ANN_READS.replace("ann", "al")
            + ", 'context': {'tenant': 'acme'}, 'evaluations': [{'context': {}}]";
    assertThat(each(call("evaluations", members), "evaluations", "decision")).containsExactly(true);
  }

  @Test
  void aTenantsCallerAsksAboutThatTenantAlone() {
    String pep = bearer("pep");
    assertThat(callAs(pep, "evaluation", ANN_READS, ACME).status()).isEqualTo(200);
    assertThat(callAs("X-None: 1", "evaluation", ANN_READS, ACME).status()).isEqualTo(401);
    for (String path :
        List.of(
            "evaluation", "evaluations", "search/subject", "search/resource", "search/action")) {
      assertThat(List.of("", "globex", "unknown"))
          .allSatisfy(
              it ->
                  assertThat(callAs(pep, path, ANN_READS, "X-Tenant-ID: " + it).status())
                      .isEqualTo(403));
    }
    String mixed =
        ", 'evaluations': [{'context': {'tenant': 'acme'}}, {'context': {'tenant': 'globex'}}]";
    assertThat(callAs(pep, "evaluations", ANN_READS + mixed).status()).isEqualTo(403);
    assertThat(callAs(pep, "evaluation", route("ann", "GET", "/notes/9"), ACME).status())
        .isEqualTo(403);
    assertThat(callAs(pep, "evaluation?explain=true", ANN_READS.replace("ann", "gil"), ACME).body())
        .contains("false")
        .doesNotContain("globex");
    assertThat(each(callAs(pep, "search/subject", WHO_READS, ACME).json(), "results", "id"))
        .containsExactly("al");
    assertThat(each(call("search/subject", WHO_READS, ACME), "results", "id"))
        .containsExactly("al", "ann", "bea", "dee");
  }

  private static String route(String user, String method, String id) {
    return "'subject': {'type': 'user', 'id': '%s'}, 'action': {'name': '%s'}, 'resource': {'type': 'route', 'id': '%s'}"
        .formatted(user, method, id);
  }

  @ParameterizedTest
  @CsvSource({
    "nobody, GET, /status, '', true",
    "ann, GET, /docs/{docId}, '', true",
    "cy, GET, /docs/{docId}, '', false",
    "ann, PUT, /docs/{docId}, '', false",
    "ann, GET, /notes/9, '', true",
    "ann, GET, /notes/8, '', false",
    "ann, GET, /notes/{id}, '', false",
    "ann, GET, /notes/8/../9, '', false",
    "cy, GET, /notes/**, '', true",
    "cy, GET, /notes/{id}/pages, '', true",
    "ann, GET, /nowhere, '', false",
    "al, GET, /orgs/acme/docs, '', true",
    "al, GET, /orgs/globex/docs, acme, false",
    "al, GET, /orgs/{org}/docs, acme, true",
    "ann, GET, /orgs/{org}/docs, '', false"
  })
  void aRouteIsAskedByPathOrTemplate(
      String user, String method, String id, String tenant, boolean expected) {
    assertThat(decide(route(user, method, id), "X-Tenant-ID: " + tenant)).isEqualTo(expected);
  }

  @Test
  void aTokenCarriesTheLimitAndBelongsToItsSearch() {
    JsonObject first = call("search/subject", WHO_READS + ", 'page': {'limit': 1}");
    JsonObject second = call("search/subject", WHO_READS + nextPage(first));
    JsonObject last = call("search/subject", WHO_READS + nextPage(second));
    assertThat(Stream.of(first, second, last).map(it -> each(it, "results", "id")))
        .containsExactly(List.of("ann"), List.of("bea"), List.of("dee"));
    assertThat(last.getJsonObject("page").getString("next_token")).isEmpty();
    for (String page : List.of(nextPage(first), ", 'page': {'token': '!'}")) {
      assertThat(callAs(TestGateway.ADMIN, "search/subject", WHO_READS + page, ACME).status())
          .isEqualTo(400);
    }
  }

  @Test
  void aSearchStopsAtItsBoundAndGoesOnFromThere() {
    String bots = WHO_READS.replace("user", "bot");
    JsonObject first = call("search/subject", bots);
    assertThat(each(first, "results", "id")).isEmpty();
    assertThat(each(call("search/subject", bots + nextPage(first)), "results", "id"))
        .containsExactly("2099");
  }

  @Test
  void resourcesAndActionsAreThoseStoredDeclaredOrGranted() {
    assertThat(each(call("search/resource", ANN_READS), "results", "id"))
        .containsExactly("1", "2", "9");
    assertThat(each(call("search/resource", ANN_READS.replace("read", "edit")), "results", "id"))
        .containsExactly("1");
    assertThat(each(call("search/action", ANN + ", " + DOC), "results", "name"))
        .containsExactly("edit", "p.r", "q.r", "read");
    assertThat(each(call("search/action", route("ann", "", "/docs/{id}")), "results", "name"))
        .containsExactly("GET", "HEAD");
    assertThat(each(call("search/resource", route("ann", "GET", "")), "results", "id"))
        .containsExactly("/docs/{id:uuid}", "/status");
  }

  @ParameterizedTest
  @ValueSource(strings = {"subject", "resource", "action"})
  void whatIsUnknownFindsNothing(String part) {
    assertThat(call("search/" + part, ANN_READS.replace("user", "ghost")).getJsonArray("results"))
        .isEmpty();
    assertThat(call("search/" + part, ANN_READS, "X-Tenant-ID: unknown").getJsonArray("results"))
        .isEmpty();
  }

  @Test
  void aDenialIsAudited() {
    decide(ANN_READS.replace("read", "burn"), "X-Request-ID: burning");
    eventually(
        () ->
            assertThat(gateway.admin("GET", "/v1/decisions?requestId=burning", "").body())
                .contains("doc.burn", "doc:1", "user:ann", "/access/v1/evaluation"));
  }

  @Test
  void theMetadataNamesTheHostThatWasAsked() {
    JsonObject metadata =
        gateway
            .adminAs(
                "GET",
                "/.well-known/authzen-configuration",
                "",
                "Host: pdp.example.com:8081",
                "X-Forwarded-Host: evil.example.com")
            .json();
    assertThat(metadata.getMap())
        .hasSize(6)
        .containsEntry("policy_decision_point", "http://pdp.example.com:8081")
        .containsEntry(
            "search_action_endpoint", "http://pdp.example.com:8081/access/v1/search/action");
  }
}

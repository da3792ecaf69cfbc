package io.portcullis.admin.trail;

import static io.portcullis.testing.Eventually.eventually;
import static io.portcullis.testing.TestGateway.bearer;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.store.trail.DecisionRecord;
import io.portcullis.store.trail.DecisionWrites;
import io.portcullis.testing.Futures;
import io.portcullis.testing.GatewayFixture;
import io.portcullis.testing.RawHttp;
import io.portcullis.testing.TestGateway;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.StringReader;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecisionCallsTest extends GatewayFixture {
  private static final int IN_BULK = 2100;

  @Override
  protected String config() {
    return """
    {'tenancy': {}, 'upstreams': {'app': {'urls': ['UPSTREAM']}},
     'routes': [{'name': 'post', 'path': '/posts/{id}', 'upstream': 'app',
                 'require': {'all': [{'permission': 'posts:view', 'object': 'post:{id}'}, 'permission:site.enter']}},
                {'name': 'trial', 'path': '/trial', 'upstream': 'app', 'require': 'role:auditor', 'shadow': true}]}
    """;
  }

  @Override
  protected String policy() {
    return """
    {'roles': {'viewer': {'allow': ['*']}, 'auditor': {'allow': ['portcullis.audit.read']}},
     'tenants': {'acme': {'subjects': {'user:ann': {'roles': ['viewer']}, 'user:aud': {'roles': ['auditor']}}},
                 'globex': {'subjects': {'user:gil': {'roles': ['auditor']}}}}}
    """;
  }

  @BeforeAll
  void makeDecisions() {
    request("allowed", "/posts/1", "ann", "acme");
    request("denied", "/posts/7?token=hunter2", "aud", "acme");
    request("shadowed", "/trial", "ann", "acme");
    request("elsewhere", "/posts/8", "gil", "globex");
    eventually(() -> assertThat(requestIds("/v1/decisions")).hasSize(3));
  }

  private void request(String id, String target, String user, String tenant) {
    gateway.send("GET", target, bearer(user), "X-Tenant-ID: " + tenant, "X-Request-ID: " + id);
  }

  private JsonObject get(String target) {
    RawHttp.Response response = gateway.admin("GET", target, "");
    assertThat(response.status()).as(response.body()).isEqualTo(200);
    return response.json();
  }

  private static List<String> field(JsonObject page, String name) {
    return page.getJsonArray("items").stream()
        .map(it -> ((JsonObject) it).getString(name))
        .toList();
  }

  private List<String> requestIds(String target) {
    return field(get(target), "requestId");
  }

  @Test
  void aDenialSaysWhoAskedForWhatAndWhy() {
    JsonObject page = get("/v1/decisions?requestId=denied");
    JsonObject entry = page.getJsonArray("items").getJsonObject(0);
    assertThat(Stream.of("id", "at", "node").map(entry::remove)).doesNotContainNull();
    String expected =
        """
        {'requestId': 'denied', 'subject': 'user:aud', 'tenant': 'acme', 'route': 'post', 'method': 'GET',
         'path': '/posts/7', 'requirement': 'all(permission posts:view on post:7, permission site.enter)',
         'permissions': ['posts:view', 'site.enter'], 'object': 'post:7', 'outcome': 'deny',
         'reason': 'no_grant', 'address': '127.0.0.1'}
        """;
    assertThat(entry).isEqualTo(new JsonObject(TestGateway.json(expected)));
    assertThat(page.getMap()).containsEntry("complete", true).containsEntry("dropped", 0);
  }

  @ParameterizedTest
  @CsvSource({
    "'', elsewhere shadowed denied",
    "tenant=acme, shadowed denied",
    "subject=user:gil, elsewhere",
    "permission=posts.view, elsewhere denied",
    "permission=site%20enter&tenant=globex, elsewhere",
    "outcome=shadow_deny&route=trial, shadowed",
    "outcome=allow, ''",
    "impersonator=user:ann, ''",
    "route=%00', ''",
    "since=2999-01-01T00:00:00Z, ''"
  })
  void filters(String query, String expected) {
    String recent =
        query.contains("since") ? "" : "&since=" + Instant.now().minus(Duration.ofDays(1));
    assertThat(String.join(" ", requestIds("/v1/decisions?" + query + recent))).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "?outcome=denied",
        "?limit=0",
        "?limit=1001",
        "?cursor=!",
        "?cursor=MQ",
        "?since=yesterday",
        "?subject=ann",
        "?tenent=acme",
        "?format=xlsx",
        "?format=csv&limit=5",
        "/summary?step=1s",
        "/summary?step=0s"
      })
  void refusesABadQuery(String query) {
    assertThat(outcome(gateway.admin("GET", "/v1/decisions" + query, "")))
        .isEqualTo("400 invalid_request");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/decisions",
        "/decisions?format=csv",
        "/decisions?format=jsonl",
        "/decisions/summary"
      })
  void aTenantsAuditorSeesThatTenantAlone(String path) {
    RawHttp.Response own = gateway.adminAs("GET", "/v1/tenants/globex" + path, "", bearer("gil"));
    assertThat(own.body()).contains("post").doesNotContain("acme", "trial", "dropped");
    assertThat(gateway.adminAs("GET", "/v1/tenants/acme" + path, "", bearer("gil")).status())
        .isEqualTo(403);
    assertThat(gateway.adminAs("GET", "/v1" + path, "", bearer("gil")).status()).isEqualTo(403);
    assertThat(gateway.adminAs("GET", "/v1" + path, "").status()).isEqualTo(401);
    String other = "/v1/tenants/globex" + path + (path.contains("?") ? "&" : "?") + "tenant=acme";
    assertThat(gateway.adminAs("GET", other, "", bearer("gil")).status()).isEqualTo(400);
  }

  @Test
  void countsOverTimeAndByRoute() {
    JsonObject summary = get("/v1/decisions/summary");
    assertThat(summary.getJsonArray("routes").encode())
        .isEqualTo(
            TestGateway.json(
                "[{'route':'post','allow':0,'deny':2,'shadowDeny':0},{'route':'trial','allow':0,'deny':0,'shadowDeny':1}]"));
    JsonArray steps = summary.getJsonArray("steps");
    assertThat(steps.size()).isBetween(24, 25);
    assertThat(steps.stream().mapToInt(step -> ((JsonObject) step).getInteger("deny")).sum())
        .isEqualTo(2);
  }

  @Test
  void pagesAndExportsHoldEachEntryOnceThoughTheyShareAnInstant() throws IOException {
    store("bulk", IntStream.range(0, IN_BULK).mapToObj(i -> "r" + i).toList());
    String target = "/v1/decisions?route=bulk";
    List<String> paged = new ArrayList<>();
    for (String cursor = ""; !cursor.endsWith("=null"); ) {
      JsonObject page = get(target + "&limit=700" + cursor);
      paged.addAll(field(page, "requestId"));
      cursor = "&cursor=" + page.getString("next");
    }
    assertThat(paged).hasSize(IN_BULK).doesNotHaveDuplicates();
    assertThat(csv(target)).extracting(row -> row.get("requestId")).isEqualTo(paged);
    assertThat(
            gateway
                .admin("GET", target + "&format=jsonl", "")
                .body()
                .lines()
                .map(line -> new JsonObject(line).getString("requestId")))
        .isEqualTo(paged);
  }

  @Test
  void noExportedCellRunsAsAFormula() throws IOException {
    store("cells", List.of("=1+1", "+1", "-1", "@A1", " =1", "a;=1", "a\n=1", "a,\"b-c\""));
    assertThat(csv("/v1/decisions?route=cells"))
        .extracting(row -> row.get("requestId"))
        .containsExactlyInAnyOrder(
            "'=1+1", "'+1", "'-1", "'@A1", "' =1", "a;'=1", "a\n'=1", "a,\"b-c\"");
  }

  private List<CSVRecord> csv(String target) throws IOException {
    String text = gateway.admin("GET", target + "&format=csv", "").body();
    return CSVFormat.RFC4180.builder().setHeader().get().parse(new StringReader(text)).getRecords();
  }

  /** Entries from two days ago, which are outside what the other tests ask for. */
  private void store(String route, List<String> requestIds) {
    Instant at = Instant.now().minus(Duration.ofDays(2));
    List<DecisionRecord> entries = new ArrayList<>();
    for (String id : requestIds) {
      entries.add(
          new DecisionRecord(
              at,
              entries.size(),
              "n",
              id,
              "user:x",
              null,
              null,
              route,
              "GET",
              "/",
              "authenticated",
              List.of(),
              null,
              DecisionRecord.Outcome.DENY,
              "no_grant",
              null));
    }
    Futures.await(new DecisionWrites(gateway.node().core().parts().database()).append(entries));
  }
}

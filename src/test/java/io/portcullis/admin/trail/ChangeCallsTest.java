package io.portcullis.admin.trail;

import static io.portcullis.testing.TestGateway.bearer;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.testing.Eventually;
import io.portcullis.testing.GatewayFixture;
import io.portcullis.testing.RawHttp;
import io.portcullis.testing.TestGateway;
import io.vertx.core.json.JsonObject;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ChangeCallsTest extends GatewayFixture {
  private static final int STAFF = 45;

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @Override
  protected String config() {
    return "{}";
  }

  @Override
  protected String policy() {
    return """
    {'roles': {'viewer': {}, 'auditor': {'allow': ['portcullis.audit.read']}},
     'tenants': {'acme': {'subjects': {'user:aud': {'roles': ['auditor']}}}, 'globex': {}, 'live': {}}}
    """;
  }

  /** Revisions 2 to 6. */
  @BeforeAll
  void makeChanges() {
    write("PUT", "/v1/tenants/acme/subjects/user:ann/roles/viewer", "{'reason': 'hired'}");
    write("PUT", "/v1/tenants/globex/subjects/user:ann/roles/viewer", "");
    write("PUT", "/v1/roles/viewer", "{'allow': ['*.view']}");
    String staff =
        IntStream.range(0, STAFF)
            .mapToObj("'user:s%d': {'roles': ['viewer']}"::formatted)
            .collect(joining(", "));
    write(
        "POST",
        "/v1/policy/sync?reason=for+globex",
        "{'tenants': {'acme': {'subjects': {%1$s}}, 'globex': {'subjects': {%1$s}}}}"
            .formatted(staff));
    write("POST", "/v1/cache/flush", "{'tenant': 'acme'}");
  }

  @CanIgnoreReturnValue
  private long write(String method, String target, String body) {
    RawHttp.Response response = gateway.admin(method, target, body);
    assertThat(response.status()).as(response.body()).isLessThan(300);
    return response.json().getLong("revision");
  }

  private JsonObject get(String target) {
    return gateway.admin("GET", target, "").json();
  }

  /** Follows the cursors. */
  private List<JsonObject> all(String target, String list) {
    List<JsonObject> found = new ArrayList<>();
    for (String cursor = ""; !cursor.endsWith("=null"); ) {
      JsonObject page = get(target + cursor);
      page.getJsonArray(list).forEach(item -> found.add((JsonObject) item));
      cursor = "&cursor=" + page.getString("next");
    }
    return found;
  }

  private HttpResponse<Stream<String>> open(String target, String credential, String... headers) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(gateway.adminUrl() + target));
    Stream.concat(Stream.of(credential), Stream.of(headers))
        .map(line -> line.split(": ", 2))
        .forEach(it -> request.header(it[0], it[1]));
    return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofLines()).join();
  }

  private static Stream<Long> revisions(HttpResponse<Stream<String>> stream) {
    return stream
        .body()
        .filter(line -> line.startsWith("data: "))
        .map(line -> new JsonObject(line.substring(6)).getLong("revision"));
  }

  @Test
  void aChangeSaysWhoWhenFromWhereWhyAndWhat() {
    JsonObject change = get("/v1/changes/2");
    assertThat(Instant.parse((String) change.remove("at"))).isBefore(Instant.now());
    String expected =
        """
        {'revision': 2, 'actor': 'admin-token', 'address': '127.0.0.1', 'reason': 'hired', 'tenant': 'acme',
         'target': 'user:ann', 'entries': [{'effect': 'added', 'kind': 'subject', 'tenant': 'acme',
                                            'name': 'user:ann', 'after': {'roles': ['viewer']}}]}
        """;
    assertThat(change.remove("action")).isNotNull();
    assertThat(change).isEqualTo(new JsonObject(TestGateway.json(expected)));
  }

  @ParameterizedTest
  @CsvSource({
    "/changes?, 6 5 4 3 2 1",
    "/changes?subject=user:ann, 3 2",
    "/changes?subject=user:s7, 5",
    "/changes?role=viewer, 4 1",
    "/changes?actor=admin-token, 6 5 4 3 2",
    "/changes?tenant=globex, 5 3 1",
    "/tenants/acme/changes?, 6 5 2 1",
    "/tenants/acme/changes?actor=admin-token, 6 5 2",
    "/tenants/acme/changes?subject=user:ann, 2",
    "/tenants/acme/changes?role=viewer, ''",
    "/changes?since=AT3&until=AT5, 4 3",
    "/tenants/acme/changes?since=AT3, 6 5"
  })
  void filtersAndPages(String target, String expected) {
    String timed =
        Pattern.compile("AT(\\d)")
            .matcher(target)
            .replaceAll(it -> get("/v1/changes/" + it.group(1)).getString("at"));
    assertThat(
            all("/v1" + timed + "&limit=2", "items").stream()
                .map(it -> it.getLong("revision"))
                .filter(it -> it <= 6)
                .map(Object::toString)
                .collect(joining(" ")))
        .isEqualTo(expected);
  }

  @Test
  void aLargeChangeIsCutShortInAListAndPagedByItself() {
    JsonObject listed =
        all("/v1/changes?", "items").stream()
            .filter(it -> it.getLong("revision") == 5)
            .findAny()
            .orElseThrow();
    assertThat(listed.getJsonArray("entries")).hasSize(ChangeViews.FIRST_ENTRIES);
    assertThat(listed.getString("next")).isNotNull();
    assertThat(all("/v1/changes/5?limit=7", "entries")).hasSize(2 * STAFF).doesNotHaveDuplicates();
    assertThat(all("/v1/tenants/globex/changes/5?limit=7", "entries"))
        .hasSize(STAFF)
        .allMatch(it -> it.getString("tenant").equals("globex"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "/1", "/5?limit=200", "?subject=user:s1"})
  void aTenantSeesNothingOfAnotherEvenInASync(String rest) {
    RawHttp.Response own =
        gateway.adminAs("GET", "/v1/tenants/acme/changes" + rest, "", bearer("aud"));
    assertThat(own.body()).contains("acme").doesNotContain("globex", "\"kind\":\"role\"");
    assertThat(
            gateway.adminAs("GET", "/v1/tenants/globex/changes" + rest, "", bearer("aud")).status())
        .isEqualTo(403);
    assertThat(gateway.adminAs("GET", "/v1/changes" + rest, "", bearer("aud")).status())
        .isEqualTo(403);
  }

  @ParameterizedTest
  @CsvSource({
    "/tenants/acme/changes/3, 404 not_found",
    "/changes/0, 404 not_found",
    "/changes/last, 400 invalid_request",
    "/changes/5?cursor=MQ, 400 invalid_request",
    "/changes?actor=%00, 400 invalid_request",
    "/changes?subject=user:a&role=b, 400 invalid_request",
    "/changes/stream?after=999999, 400 invalid_request"
  })
  void refuses(String target, String expected) {
    assertThat(outcome(gateway.admin("GET", "/v1" + target, ""))).isEqualTo(expected);
  }

  @Test
  void aStreamResumesAfterARevisionAndGoesOnLive() {
    try (Stream<Long> events =
        revisions(
            open(
                "/v1/changes/stream?after=0&tenant=globex",
                TestGateway.ADMIN,
                "Last-Event-ID: 1"))) {
      assertThat(events.limit(2).toList()).containsExactly(3L, 5L);
    }
    try (Stream<Long> events = revisions(open("/v1/changes/stream", TestGateway.ADMIN))) {
      long revision = write("POST", "/v1/cache/flush", "{'tenant': 'live'}");
      assertThat(events.findFirst()).contains(revision);
    }
  }

  @Test
  void aStreamEndsWithItsPermissionAndCarriesNothingLater() {
    String role = "/v1/tenants/live/subjects/user:tmp/roles/auditor";
    write("PUT", role, "");
    HttpResponse<Stream<String>> stream = open("/v1/tenants/live/changes/stream", bearer("tmp"));
    assertThat(stream.statusCode()).isEqualTo(200);
    write("DELETE", role, "");
    write("POST", "/v1/cache/flush", "{'tenant': 'live'}");
    assertThat(revisions(stream)).isEmpty();
  }

  @Test
  void oneScopeCannotTakeEveryStreamAndGetsItsSeatsBack() {
    String target = "/v1/tenants/crowded/changes/stream";
    List<HttpResponse<Stream<String>>> streams =
        Stream.generate(() -> open(target, TestGateway.ADMIN)).limit(17).toList();
    assertThat(streams).extracting(HttpResponse::statusCode).containsOnlyOnce(503).endsWith(503);
    streams.forEach(stream -> stream.body().close());
    Eventually.eventually(
        () -> {
          HttpResponse<Stream<String>> again = open(target, TestGateway.ADMIN);
          again.body().close();
          assertThat(again.statusCode()).isEqualTo(200);
        });
  }
}

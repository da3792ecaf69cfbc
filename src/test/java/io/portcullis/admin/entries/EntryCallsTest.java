package io.portcullis.admin.entries;

import static io.portcullis.testing.TestGateway.ADMIN;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.testing.GatewayFixture;
import io.portcullis.testing.RawHttp;
import io.portcullis.testing.TestGateway;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EntryCallsTest extends GatewayFixture {
  @Override
  protected String config() {
    return """
    {'tenancy': {'from': [{'header': 'X-Tenant-ID'}]}, 'upstreams': {'app': {'urls': ['UPSTREAM']}},
     'routes': [{'path': '/docs/{id}', 'upstream': 'app', 'require': {'permission': 'docs.{action}'}}]}
    """;
  }

  @Override
  protected String policy() {
    return """
    {'permissions': {'docs.view': {}, 'docs.edit': {}, 'docs.burn': {}},
     'capabilities': {'editing': {'allow': ['docs.edit']}},
     'features': {'beta': {'when': 'tenant.id == `globex`', 'roles': ['secret']}},
     'roles': {'reader': {'allow': ['docs.view']}, 'writer': {'inherits': ['reader'], 'capabilities': ['editing']},
               'idle': {}, 'fixed': {'system': true}},
     'subjects': {'user:root': {'roles': ['reader']}, 'user:gus': {'roles': ['reader']}},
     'tenants': {
       'acme': {'flags': {'beta': true}, 'roles': {'chief': {'inherits': ['writer']}},
         'subjects': {'user:ann': {'roles': ['chief']}, 'user:bob': {'roles': ['reader'], 'deny': ['docs.view']},
                      'user:cat': {'allow': ['docs.*']}, 'user:gus': {'attributes': {'a': 1}},
                      'user:old': {'roles': [{'role': 'writer', 'expires': '2001-01-01T00:00:00Z'}]}}},
       'globex': {'roles': {'secret': {}}, 'subjects': {'user:ann': {'roles': ['secret']}}}}}
    """;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "DELETE|/v1/capabilities/editing||409 in_use|writer",
        "DELETE|/v1/features/beta||409 in_use|acme",
        "DELETE|/v1/permissions/docs:view||409 in_use|reader",
        "DELETE|/v1/tenants/acme||409 in_use|user:ann",
        "DELETE|/v1/tenants/acme?force=yes||400 invalid_request|true or false",
        "DELETE|/v1/roles/idle?dryrun=true||400 invalid_request|dryRun",
        "DELETE|/v1/tenants/acme/subjects/user:ann|{'roles': ['reader']}|400 invalid_document|no value",
        "DELETE|/v1/capabilities/editin||404 not_found|editing",
        "PATCH|/v1/roles/reder|{}|404 not_found|reader",
        "PATCH|/v1/tenants/acme/roles/reader|{}|404 not_found|is global",
        "PATCH|/v1/roles/reader|{'alow': []}|400 invalid_document|allow",
        "PATCH|/v1/roles/reader||400 invalid_document|request body",
        "PATCH|/v1/roles/fixed|{'label': 'x'}|409 system_role|sync",
        "PUT|/v1/tenants/acme|{'roles': {}}|400 invalid_document|/roles",
        "PUT|/v1/tenants/nowhere/resources/doc:1|{'attributes': {'a': 1}}|404 not_found|nowhere",
        "PUT|/v1/subjects/user:x|{'flags': {'betta': true}}|400 invalid_policy|beta",
        "PUT|/v1/constraints|{'exclusiveRoles': [['chief', 'reader']]}|409 constraint_violated|user:ann",
        "POST|/v1/subjects/user:root/remove|{'roles': ['raeder']}|404 not_found|reader",
        "POST|/v1/subjects/user:root/add|{'disabled': true}|400 invalid_document|disabled",
        "POST|/v1/roles/reader/rename|{'name': 'writer'}|409 in_use|taken",
        "POST|/v1/roles/reader/rename|{'name': 'chief'}|400 invalid_policy|chief",
        "POST|/v1/tenants/globex/roles/secret/rename|{'name': 'open'}|409 in_use|feature",
        "POST|/v1/tenants/acme/bulk|{'changes': [{'op': 'delete', 'kind': 'subject', 'tenant': 'globex', 'name': 'user:ann'}]}|400 invalid_document|outside",
        "POST|/v1/bulk|{'changes': [{'op': 'delete', 'kind': 'role', 'name': 'idle'}, {'op': 'delete', 'kind': 'role', 'name': 'reader'}]}|409 in_use|changes[1]",
        "GET|/v1/roles?limit=0||400 invalid_request|limit",
        "GET|/v1/subjects?cursor=*||400 invalid_request|cursor",
        "GET|/v1/subjects?search=%00||400 invalid_request|NUL",
        "GET|/v1/tenants/nowhere/subjects||404 not_found|nowhere",
        "GET|/v1/holders?role=raeder||404 not_found|reader",
        "GET|/v1/route||400 invalid_request|path"
      })
  void refusesClearlyAndChangesNothing(
      String method, String target, String body, String expected, String names) {
    String before = gateway.admin("GET", "/v1/policy", "").body();
    RawHttp.Response response = gateway.admin(method, target, requireNonNullElse(body, ""));
    assertThat(outcome(response)).as(response.body()).isEqualTo(expected);
    assertThat(response.body()).contains(names);
    assertThat(gateway.admin("GET", "/v1/policy", "").body()).isEqualTo(before);
  }

  @Test
  void listsAreAddedToRemovedFromReplacedAndEmptied() {
    String path = "/v1/subjects/svc:lists";
    ok(
        "POST",
        path + "/add",
        "{'roles': ['reader', 'writer'], 'allow': ['a.b', {'permission': 'a.b', 'object': 'x:1'}]}");
    ok("POST", path + "/add", "{'roles': [{'role': 'writer', 'expires': '2099-01-01T00:00:00Z'}]}");
    ok("POST", path + "/remove", "{'roles': ['reader', 'idle'], 'allow': ['a:b']}");
    assertEntry(
        path,
        "{'roles': [{'role': 'writer', 'expires': '2099-01-01T00:00:00Z'}], 'allow': [{'permission': 'a.b', 'object': 'x:1'}]}");
    ok(
        "PATCH",
        path,
        "{'roles': ['reader'], 'allow': [], 'attributes': {'a': 1, 'b': 2}, 'disabled': true}");
    ok("PATCH", path, "{'attributes': {'a': null}, 'disabled': false, 'flags': {'beta': null}}");
    assertEntry(path, "{'roles': ['reader'], 'attributes': {'b': 2}}");
    ok("DELETE", path, "");
    assertEntry(path, "{}");
  }

  @Test
  void forceAndRenameReachEveryUser() {
    ok(
        "POST",
        "/v1/bulk",
        """
        {'changes': [
          {'op': 'put', 'kind': 'tenant', 'name': 'tmp', 'value': {}},
          {'op': 'put', 'kind': 'permission', 'name': 'p.q', 'value': {'label': 'P'}},
          {'op': 'put', 'kind': 'capability', 'name': 'c', 'value': {'allow': ['p.q']}},
          {'op': 'put', 'kind': 'role', 'name': 'r', 'value': {'capabilities': ['c'], 'allow': ['p:q', 'p.*']}},
          {'op': 'put', 'kind': 'feature', 'name': 'f', 'value': {'roles': ['r']}},
          {'op': 'patch', 'kind': 'tenant', 'name': 'tmp', 'value': {'flags': {'f': true}}},
          {'op': 'put', 'kind': 'role', 'tenant': 'tmp', 'name': 'heir', 'value': {'inherits': ['r']}},
          {'op': 'put', 'kind': 'resource', 'tenant': 'tmp', 'name': 'x:1', 'value': {'attributes': {'a': 1}}},
          {'op': 'add', 'kind': 'subject', 'tenant': 'tmp', 'name': 'u:1',
           'value': {'roles': [{'role': 'r', 'expires': '2099-01-01T00:00:00Z'}, 'heir'], 'capabilities': ['c']}}]}
        """);
    ok("POST", "/v1/roles/r/rename", "{'name': 's'}");
    assertEntry("/v1/features/f", "{'roles': ['s']}");
    assertEntry("/v1/tenants/tmp/roles/heir", "{'inherits': ['s']}");
    Stream.of("capabilities/c", "permissions/p.q", "features/f")
        .forEach(it -> ok("DELETE", "/v1/" + it + "?force=true", ""));
    assertEntry("/v1/roles/s", "{'allow': ['p.*']}");
    assertEntry("/v1/tenants/tmp", "{}");
    assertEntry(
        "/v1/tenants/tmp/subjects/u:1",
        "{'roles': [{'role': 's', 'expires': '2099-01-01T00:00:00Z'}, 'heir']}");
    ok("DELETE", "/v1/tenants/tmp?force=true", "");
    ok("DELETE", "/v1/roles/s", "");
    assertThat(gateway.admin("GET", "/v1/policy", "").body()).doesNotContain("tmp", "u:1", "x:1");
  }

  @Test
  void ofWritersWithOneEtagExactlyOneWins() {
    String path = "/v1/resources/doc:raced";
    assertThat(
            gateway
                .adminAs("PUT", path, "{'attributes': {'n': -1}}", ADMIN, "If-None-Match: *")
                .status())
        .isEqualTo(200);
    assertThat(outcome(gateway.adminAs("PUT", path, "{}", ADMIN, "If-None-Match: *")))
        .isEqualTo("412 precondition_failed");
    String etag = gateway.admin("GET", path, "").header("ETag");
    assertThat(gateway.adminAs("GET", path, "", ADMIN, "If-None-Match: " + etag).status())
        .isEqualTo(304);
    List<Integer> statuses =
        IntStream.range(0, 6)
            .parallel()
            .mapToObj(
                n ->
                    gateway
                        .adminAs(
                            "PUT",
                            path,
                            "{'attributes': {'n': " + n + "}}",
                            ADMIN,
                            "If-Match: " + etag)
                        .status())
            .toList();
    assertThat(statuses).containsOnlyOnce(200).containsOnly(200, 412);
  }

  @Test
  void aDryRunShowsTheDifferenceAndKeepsNothing() {
    JsonObject preview = ok("DELETE", "/v1/roles/reader?force=true&dryRun=true", "");
    assertThat(preview.getJsonObject("counts").encode())
        .isEqualTo(compact("{'added': 0, 'changed': 2, 'removed': 3}"));
    assertThat(preview.encode()).contains("writer").doesNotContain("user:bob");
    assertEntry("/v1/roles/reader", "{'allow': ['docs.view']}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/v1/tenants/acme/subjects?search=USER:|user:ann user:bob user:cat user:gus user:old",
        "/v1/tenants/acme/subjects?search=O|user:bob user:old",
        "/v1/tenants/acme/subjects?search=%25|",
        "/v1/tenants?search=e|acme globex",
        "/v1/tenants/acme/roles?search=e|chief fixed idle reader writer",
        "/v1/permissions?search=docs|docs.burn docs.edit docs.view",
        "/v1/tenants/acme/holders?role=reader|user:ann user:bob user:gus",
        "/v1/tenants/acme/holders?role=writer&lacks=true|user:bob user:cat user:gus user:old",
        "/v1/tenants/acme/holders?permission=docs.view|user:ann user:cat user:gus",
        "/v1/tenants/acme/holders?permission=docs.edit|user:ann user:cat",
        "/v1/holders?permission=docs.view|user:gus user:root",
        "/v1/subjects/user:ann/tenants?|acme globex",
        "/v1/subjects/user:ann/tenants?role=reader|acme",
        "/v1/subjects/user:root/tenants?permission=docs.view|acme globex",
        "/v1/role-usage?unused=true|fixed idle"
      })
  void everyPageSizeGivesTheSameList(String target, String expected) {
    for (int limit : List.of(1, 2, 100)) {
      List<String> names = new ArrayList<>();
      for (String cursor = ""; cursor != null; ) {
        JsonObject page = ok("GET", target + "&limit=" + limit + "&cursor=" + cursor, "");
        page.getJsonArray("items")
            .forEach(item -> names.add(((JsonObject) item).getString("name")));
        cursor = page.getString("next");
      }
      assertThat(String.join(" ", names)).isEqualTo(requireNonNullElse(expected, ""));
    }
  }

  @Test
  void usageCountsLiveHoldersOfTheScopeAsked() {
    assertThat(ok("GET", "/v1/role-usage?search=er", "").encode())
        .contains(compact("{'name': 'reader', 'global': true, 'holders': 3, 'heirs': 1}"))
        .contains(compact("{'name': 'writer', 'global': true, 'holders': 0, 'heirs': 1}"));
    assertThat(ok("GET", "/v1/tenants/acme/role-usage?search=reader", "").encode())
        .contains("\"holders\":1,\"heirs\":0");
  }

  @Test
  void effectivePermissionsNameTheirSourcesAndWhatIsDenied() {
    assertThat(ok("GET", "/v1/tenants/acme/subjects/user:ann/effective", "").encode())
        .contains(
            compact(
                "{'permission': 'docs.edit', 'via': ['chief in acme', 'writer', 'capability editing']}"))
        .doesNotContain("docs.burn");
    assertThat(ok("GET", "/v1/tenants/acme/subjects/user:bob/effective", "").encode())
        .contains("denied_by_grant");
  }

  @Test
  void aTenantDoesNotReadOtherTenantsOutOfAFeature() {
    assertEntry("/v1/tenants/acme/features/beta", "{'roles': [], 'conditional': true}");
  }

  @Test
  void checksComeInBatchesAndByUrl() {
    String batch =
        "{'checks': [{'subject': 'user:ann', 'permission': 'docs.edit'}, {'subject': 'user:bob', 'require': 'role:writer'}]}";
    assertThat(ok("POST", "/v1/tenants/acme/check/batch", batch).encode())
        .isEqualTo(
            compact(
                "{'results': [{'allowed': true, 'reason': 'allowed'}, {'allowed': false, 'reason': 'role_missing'}]}"));
    assertThat(ok("GET", "/v1/tenants/acme/route?path=/docs/7&subject=user:bob", "").encode())
        .contains("denied_by_grant", "permission docs.view");
    assertThat(ok("GET", "/v1/route?path=/nothing", "").getString("reason")).isEqualTo("not_found");
  }

  @CanIgnoreReturnValue
  private JsonObject ok(String method, String target, String body) {
    RawHttp.Response response = gateway.admin(method, target, body);
    assertThat(response.status()).as(response.body()).isEqualTo(200);
    return new JsonObject(response.body());
  }

  private void assertEntry(String path, String expected) {
    assertThat(ok("GET", path, "")).isEqualTo(new JsonObject(compact(expected)));
  }

  private static String compact(String json) {
    return new JsonObject(TestGateway.json(json)).encode();
  }
}

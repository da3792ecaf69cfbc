package io.portcullis.admin;

import static io.portcullis.testing.TestGateway.bearer;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.admin.call.Contract;
import io.portcullis.json.Document;
import io.portcullis.testing.Futures;
import io.portcullis.testing.GatewayFixture;
import io.portcullis.testing.RawHttp;
import io.portcullis.testing.TestVertx;
import io.vertx.core.json.JsonObject;
import io.vertx.json.schema.OutputUnit;
import io.vertx.json.schema.SchemaRepository;
import io.vertx.openapi.contract.OpenAPIVersion;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The served document lists whatever the router has, so a new operation is walked at once. */
class EveryOperationTest extends GatewayFixture {
  record Listed(String method, String path, JsonObject operation) {
    String id() {
      return operation.getString("operationId", "").replace("InTenant", "");
    }

    @Override
    public String toString() {
      return method + " " + path;
    }
  }

  private static final String CHECK = "{'subject': 'user:pat', 'permission': 'posts.view'}";

  private static final String AUTHZEN =
      "{'subject': {'type': 'user', 'id': 'pat'}, 'action': {'name': 'view'}, 'resource': {'type': 'posts', 'id': '7'}}";

  /** For the operations that an empty object does not satisfy. */
  private static final Map<String, String> BODIES =
      Map.of(
          "renameRole", "{'name': 'renamed'}",
          "bulk", "{'changes': [{'op': 'put', 'kind': 'role', 'name': 'new', 'value': {}}]}",
          "check", CHECK,
          "checkBatch", "{'checks': [" + CHECK + "]}",
          "createKey", "{'subject': 'user:pat'}",
          "importCsv", "subject,role\nuser:pat,spare\n");

  private static final Map<String, String> QUERIES =
      Map.of("explainRoute", "path=/", "listHolders", "role=spare");

  private @Nullable JsonObject served;

  @Override
  protected String config() {
    return "{}";
  }

  @Override
  protected String policy() {
    return """
    {'permissions': {'posts.view': {}}, 'capabilities': {'spare': {}}, 'features': {'spare': {}},
     'roles': {'admin': {'allow': ['portcullis.**', '*']}, 'spare': {}},
     'subjects': {'user:root': {'roles': ['admin']}},
     'tenants': {'acme': {'roles': {'local': {}}, 'subjects': {'user:ann': {'roles': ['admin']}, 'user:pat': {'allow': ['posts.view']}}},
                 'globex': {'roles': {'globex-role': {}}, 'subjects': {'user:gus': {'roles': ['admin']}, 'user:pat': {'roles': ['globex-role']}}}}}
    """;
  }

  Stream<Listed> guarded() {
    return operationsOf(served()).filter(it -> !it.operation().containsKey("security"));
  }

  @ParameterizedTest
  @MethodSource("guarded")
  void onlyTheRightAdminGetsThrough(Listed listed) {
    boolean inTenant = listed.path().contains("{tenant}") && !listed.id().equals("deleteTenant");
    String target = targetOf(listed);
    assertThat(outcome(call(listed, target))).isEqualTo("401 unauthenticated");
    if (!listed.id().equals("whoami")) {
      assertThat(call(listed, target, bearer("gus")).status()).isEqualTo(403);
      assertThat(call(listed, target, bearer(inTenant ? "pat" : "ann")).status()).isEqualTo(403);
    }
    RawHttp.Response answer = call(listed, target, bearer(inTenant ? "ann" : "root"));
    assertThat(answer.status()).as(answer.body()).isEqualTo(200);
    if (inTenant) {
      assertThat(answer.body()).doesNotContain("globex");
    }
    assertAsDescribed(listed, answer);
  }

  @Test
  void theDocumentAndTheRouterAgree() throws IOException {
    try (InputStream in = requireNonNull(ApiDocument.class.getResourceAsStream("openapi.json"))) {
      JsonObject written = new JsonObject(new String(in.readAllBytes(), UTF_8));
      assertThat(operationsOf(served()).map(Listed::toString))
          .containsAll(operationsOf(written).map(Listed::toString).toList());
    }
    assertThat(operationsOf(served()).filter(it -> it.id().isEmpty()))
        .as("not in openapi.json")
        .isEmpty();
    assertThat(operationsOf(served()).map(it -> it.operation().getString("operationId")))
        .doesNotHaveDuplicates();
    operationsOf(served())
        .filter(it -> it.operation().containsKey("security"))
        .forEach(
            open -> assertThat(call(open, open.path()).status()).as(open.path()).isEqualTo(200));
  }

  @Test
  void theDocumentIsValidOpenApi() {
    OpenAPIVersion version = OpenAPIVersion.fromContract(served());
    SchemaRepository schemas = Futures.await(version.getRepository(TestVertx.shared(), "app://"));
    OutputUnit outcome =
        Futures.await(version.validateContract(TestVertx.shared(), schemas, served().copy()));
    assertThat(outcome.getValid()).as(outcome.toString()).isTrue();
  }

  @Test
  void aBodyThatItsReaderLetsPassIsStillHeldToTheSchema() {
    JsonObject document = served();
    Listed put =
        operationsOf(document).filter(it -> it.id().equals("putRole")).findFirst().orElseThrow();
    Document body = Document.parse("body", "{\"label\": null, \"allow\": [7]}");
    new Contract(put.operation(), document.getJsonObject("components")).checkBody(body.root());
    assertThat(body.problems()).singleElement().asString().contains("/allow/0");
  }

  private void assertAsDescribed(Listed listed, RawHttp.Response answer) {
    JsonObject components = served().getJsonObject("components");
    JsonObject response = listed.operation().getJsonObject("responses").getJsonObject("200");
    JsonObject content =
        (response.containsKey("$ref")
                ? components.getJsonObject("responses").getJsonObject("Written")
                : response)
            .getJsonObject("content");
    String type = answer.header("Content-Type").replaceFirst(";.*", "");
    assertThat(content.fieldNames()).contains(type);
    if (type.equals("application/json")) {
      OutputUnit outcome =
          Contract.compile(content.getJsonObject(type).getJsonObject("schema"), components)
              .validate(answer.json());
      assertThat(outcome.getValid()).as(outcome.toString()).isTrue();
    }
  }

  /** A write is a dry run where it can be, so that every operation meets the same policy. */
  private String targetOf(Listed listed) {
    String path = listed.path().replace("{tenant}", "acme");
    if (path.contains("{key}")) {
      path =
          path.replace(
              "{key}",
              gateway
                  .admin("POST", path.replace("/{key}", ""), "{'subject': 'user:pat'}")
                  .json()
                  .getString("id"));
    }
    String parameters = String.valueOf(listed.operation().getValue("parameters"));
    return path.replace("{role}", path.contains("acme") ? "local" : "spare")
            .replaceAll("\\{(subject|resource)}", "user:pat")
            .replace("{permission}", "posts.view")
            .replace("{revision}", "1")
            .replaceAll("\\{\\w+}", "spare")
        + "?"
        + QUERIES.getOrDefault(listed.id(), parameters.contains("dryRun") ? "dryRun=true" : "")
        + (parameters.contains("force") ? "&force=true" : "");
  }

  private RawHttp.Response call(Listed listed, String target, String... headers) {
    if (listed.id().equals("streamChanges") && headers.length > 0) {
      try (RawHttp stream = RawHttp.connect(gateway.node().adminPort())) {
        return stream.send(RawHttp.head("GET", target, headers)).readHead();
      }
    }
    if (listed.path().startsWith("/access/")) {
      String[] withType =
          Stream.concat(Stream.of(headers), Stream.of("Content-Type: application/json"))
              .toArray(String[]::new);
      return gateway.adminAs(listed.method(), target, AUTHZEN, withType);
    }
    String body =
        listed.operation().containsKey("requestBody") ? BODIES.getOrDefault(listed.id(), "{}") : "";
    return gateway.adminAs(listed.method(), target, body, headers);
  }

  private JsonObject served() {
    if (served == null) {
      served = gateway.adminAs("GET", "/openapi.json", "").json();
    }
    return served;
  }

  private static Stream<Listed> operationsOf(JsonObject document) {
    JsonObject paths = document.getJsonObject("paths");
    return paths.fieldNames().stream()
        .flatMap(
            path ->
                paths.getJsonObject(path).fieldNames().stream()
                    .filter(method -> !method.equals("parameters"))
                    .map(
                        method ->
                            new Listed(
                                method.toUpperCase(Locale.ROOT),
                                path,
                                paths.getJsonObject(path).getJsonObject(method))));
  }
}

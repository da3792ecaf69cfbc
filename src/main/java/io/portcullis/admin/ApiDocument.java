package io.portcullis.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.admin.call.Contract;
import io.portcullis.admin.call.Operation;
import io.portcullis.policy.Requirement;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The OpenAPI document. The resource {@code openapi.json} describes each call once; its twin for a
 * tenant, its path parameters and its permission are filled in from the operations that are served.
 */
final class ApiDocument {
  private static final Pattern PATH_PARAMETER = Pattern.compile("\\{(\\w+)}");

  private final JsonObject source = load();
  private final Map<Operation, Contract> contracts = new HashMap<>();
  private final String text;

  ApiDocument(List<Operation> operations) {
    JsonObject paths = new JsonObject();
    for (Operation operation : operations) {
      JsonObject described = describe(operation);
      if (described != null) {
        contracts.put(operation, new Contract(described, source.getJsonObject("components")));
      }
      // What is served is listed even if nobody has described it.
      JsonObject listed = requireNonNullElse(described, new JsonObject());
      if (!paths.containsKey(operation.path())) {
        paths.put(operation.path(), JsonObject.of("parameters", pathParameters(operation.path())));
      }
      paths
          .getJsonObject(operation.path())
          .put(
              method(operation),
              listed.put("x-permission", listed.getString("x-permission", permission(operation))));
    }
    JsonObject all = source.getJsonObject("paths");
    all.fieldNames().stream()
        .filter(path -> !path.startsWith("/v1/") && !paths.containsKey(path))
        .forEach(path -> paths.put(path, all.getJsonObject(path)));
    this.text = new JsonObject(new LinkedHashMap<>(source.getMap())).put("paths", paths).encode();
  }

  String text() {
    return text;
  }

  /** What the document asks of a request, or null for a call that it does not describe. */
  @Nullable Contract contractOf(Operation operation) {
    return contracts.get(operation);
  }

  private @Nullable JsonObject describe(Operation operation) {
    JsonObject own = find(operation.path(), method(operation));
    if (own != null) {
      return own;
    }
    JsonObject twin = find(operation.path().replace("/tenants/{tenant}/", "/"), method(operation));
    return twin == null
        ? null
        : twin.put("operationId", twin.getString("operationId") + "InTenant");
  }

  private @Nullable JsonObject find(String path, String method) {
    JsonObject found =
        source.getJsonObject("paths").getJsonObject(path, new JsonObject()).getJsonObject(method);
    return found == null ? null : found.copy();
  }

  private static String method(Operation operation) {
    return operation.method().name().toLowerCase(Locale.ROOT);
  }

  private static String permission(Operation operation) {
    if (operation.requirement() instanceof Requirement.HasPermissionMatching any) {
      return any.pattern().toString();
    }
    return operation.requirement() instanceof Requirement.HasPermission one
        ? one.permission().toString()
        : "none";
  }

  private static JsonArray pathParameters(String path) {
    JsonArray parameters = new JsonArray();
    PATH_PARAMETER
        .matcher(path)
        .results()
        .forEach(
            it ->
                parameters.add(
                    JsonObject.of(
                        "name",
                        it.group(1),
                        "in",
                        "path",
                        "required",
                        true,
                        "schema",
                        JsonObject.of("type", "string"))));
    return parameters;
  }

  private static JsonObject load() {
    try (InputStream in = requireNonNull(ApiDocument.class.getResourceAsStream("openapi.json"))) {
      return new JsonObject(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

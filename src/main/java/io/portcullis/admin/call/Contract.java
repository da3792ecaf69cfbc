package io.portcullis.admin.call;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.json.Node;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Text;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.json.schema.Draft;
import io.vertx.json.schema.JsonSchema;
import io.vertx.json.schema.JsonSchemaOptions;
import io.vertx.json.schema.OutputFormat;
import io.vertx.json.schema.OutputUnit;
import io.vertx.json.schema.Validator;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Holds the requests of one call to the OpenAPI document. Vert.x's OpenAPI router is not used: it
 * compiles the whole document at start-up, ignores unknown query parameters, and reads a body
 * before its sender is known. Its schema validator is.
 */
public final class Contract {
  private final JsonObject components;
  private final Map<String, JsonObject> query = new LinkedHashMap<>();
  private final @Nullable JsonObject bodySchema;
  private volatile @Nullable Validator validator;

  public Contract(JsonObject operation, JsonObject components) {
    this.components = components;
    JsonArray parameters = operation.getJsonArray("parameters", new JsonArray());
    IntStream.range(0, parameters.size())
        .mapToObj(i -> resolve(parameters.getJsonObject(i)))
        .filter(parameter -> parameter.getString("in").equals("query"))
        .forEach(parameter -> query.put(parameter.getString("name"), parameter));
    JsonObject none = new JsonObject();
    this.bodySchema =
        operation
            .getJsonObject("requestBody", none)
            .getJsonObject("content", none)
            .getJsonObject("application/json", none)
            .getJsonObject("schema");
  }

  void checkQuery(AdminRequest request) {
    request.takeOnly(query.keySet().toArray(String[]::new));
    query.forEach(
        (name, parameter) -> {
          if (parameter.getBoolean("required", false) && request.query(name) == null) {
            throw new InvalidValueException("the query parameter " + name + " is missing");
          }
          if ("boolean".equals(parameter.getJsonObject("schema").getString("type"))) {
            request.flag(name);
          }
        });
  }

  /** Records what is wrong with a body. Blocks the first time, to compile the schema. */
  public void checkBody(Node body) {
    if (bodySchema == null) {
      return;
    }
    Validator known = validator;
    if (known == null) {
      known = compile(bodySchema, components);
      validator = known;
    }
    OutputUnit outcome = known.validate(withoutNulls(body.value()));
    if (!outcome.getValid()) {
      List<OutputUnit> errors = requireNonNullElse(outcome.getErrors(), List.of(outcome));
      OutputUnit deepest =
          Collections.max(
              errors,
              Comparator.comparingInt(it -> String.valueOf(it.getInstanceLocation()).length()));
      body.problem(Text.oneLine("at " + deepest.getInstanceLocation() + ": " + deepest.getError()));
    }
  }

  public static Validator compile(JsonObject schema, JsonObject components) {
    String whole = schema.copy().put("$defs", components.getJsonObject("schemas")).encode();
    return Validator.create(
        JsonSchema.of(new JsonObject(whole.replace("#/components/schemas/", "#/$defs/"))),
        new JsonSchemaOptions()
            .setDraft(Draft.DRAFT202012)
            .setBaseUri("app://portcullis")
            .setOutputFormat(OutputFormat.Basic));
  }

  private JsonObject resolve(JsonObject parameter) {
    String reference = parameter.getString("$ref");
    return reference == null
        ? parameter
        : components
            .getJsonObject("parameters")
            .getJsonObject(reference.substring(reference.lastIndexOf('/') + 1));
  }

  private static @Nullable Object withoutNulls(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      JsonObject present = new JsonObject();
      map.forEach(
          (key, member) -> {
            if (member != null) {
              present.put(key.toString(), withoutNulls(member));
            }
          });
      return present;
    }
    return value instanceof List<?> list
        ? new JsonArray(list.stream().map(Contract::withoutNulls).toList())
        : value;
  }
}

package io.portcullis.admin.authzen;

import io.portcullis.json.Node;
import io.portcullis.policy.Attributes;
import io.portcullis.policy.InvalidValueException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object of an AuthZEN request. It throws where {@link Node} would record a problem, because
 * a mistake in one item of a batch must not refuse the others. Unknown members are ignored.
 */
record AuthZenObject(String path, Map<String, Object> members) {
  static AuthZenObject of(String path, @Nullable Object value) {
    if (!(value instanceof Map<?, ?> map)) {
      throw new InvalidValueException(path + " must be an object in { }");
    }
    Map<String, Object> members = new LinkedHashMap<>();
    map.forEach((key, member) -> members.put(key.toString(), member));
    return new AuthZenObject(path, members);
  }

  boolean has(String key) {
    return members.get(key) != null;
  }

  AuthZenObject object(String key) {
    return of(pathOf(key), required(key));
  }

  AuthZenObject objectOrEmpty(String key) {
    return has(key) ? object(key) : new AuthZenObject(pathOf(key), Map.of());
  }

  String text(String key) {
    return as(key, String.class, "text in double quotes");
  }

  @Nullable String textOrNull(String key) {
    return has(key) ? text(key) : null;
  }

  long number(String key) {
    return as(key, Long.class, "a whole number");
  }

  List<?> listOrEmpty(String key) {
    return has(key) ? as(key, List.class, "a list in [ ]") : List.of();
  }

  Attributes attributes(String key) {
    return Attributes.of(objectOrEmpty(key).members());
  }

  /** This object, with each member that it lacks taken whole from another. */
  AuthZenObject over(AuthZenObject defaults) {
    Map<String, Object> merged = new LinkedHashMap<>(defaults.members());
    members.keySet().stream().filter(this::has).forEach(key -> merged.put(key, required(key)));
    return new AuthZenObject(path, merged);
  }

  private <T> T as(String key, Class<T> type, String wanted) {
    Object value = required(key);
    if (!type.isInstance(value)) {
      throw new InvalidValueException(pathOf(key) + " must be " + wanted);
    }
    return type.cast(value);
  }

  private Object required(String key) {
    Object value = members.get(key);
    if (value == null) {
      throw new InvalidValueException(pathOf(key) + " is missing");
    }
    return value;
  }

  private String pathOf(String key) {
    return path.isEmpty() ? key : path + "." + key;
  }
}

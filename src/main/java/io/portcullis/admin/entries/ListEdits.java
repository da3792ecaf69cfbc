package io.portcullis.admin.entries;

import io.portcullis.gate.Refusal;
import io.portcullis.gate.RefusalException;
import io.portcullis.policy.Definitions;
import io.portcullis.policy.PermissionPattern;
import io.portcullis.store.Difference.Kind;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Adds items to an entry's lists, or removes them. Expiry is no part of an item's identity. */
final class ListEdits {
  private final Kind kind;
  private final Map<String, Object> given;

  /** Takes the items as a canonical shape that has only lists. */
  ListEdits(Kind kind, Map<String, Object> given) {
    this.kind = kind;
    this.given = given;
  }

  static List<String> listsOf(Kind kind) {
    return switch (kind) {
      case SUBJECT -> List.of("roles", "capabilities", "allow", "deny");
      case ROLE -> List.of("inherits", "capabilities", "allow", "deny");
      case CAPABILITY -> List.of("allow");
      case FEATURE -> List.of("permissions", "roles");
      default -> List.of();
    };
  }

  /** An item that is there already takes the given expiry, or lack of one. */
  Map<String, Object> addTo(Map<String, Object> stored) {
    return edit(stored, (list, items) -> items.putAll(items(given, list)));
  }

  /**
   * A name that is not defined is refused, so that a misspelt revocation does not pass for done.
   */
  Map<String, Object> removeFrom(Map<String, Object> stored, Definitions usable) {
    return edit(
        stored,
        (list, items) -> {
          for (Object identity : items(given, list).keySet()) {
            if (items.remove(identity) == null
                && identity instanceof String name
                && kind != Kind.FEATURE) {
              requireDefined(list, name, usable);
            }
          }
        });
  }

  private static void requireDefined(String list, String name, Definitions usable) {
    boolean capability = list.equals("capabilities");
    if (capability
        ? !usable.catalog().capabilities().containsKey(name)
        : usable.role(name) == null) {
      String why = capability ? usable.unknownCapability(name) : usable.unknownRole(name);
      throw new RefusalException(Refusal.of(404, "not_found", why));
    }
  }

  private Map<String, Object> edit(
      Map<String, Object> stored, BiConsumer<String, Map<Object, Object>> change) {
    Map<String, Object> result = new LinkedHashMap<>(stored);
    for (String list : listsOf(kind)) {
      Map<Object, Object> items = items(stored, list);
      change.accept(list, items);
      result.put(list, List.copyOf(items.values()));
    }
    return result;
  }

  private static Map<Object, Object> items(Map<String, Object> shape, String list) {
    Map<Object, Object> items = new LinkedHashMap<>();
    if (shape.get(list) instanceof List<?> all) {
      all.forEach(item -> items.put(identity(list, item), item));
    }
    return items;
  }

  private static Object identity(String list, Object item) {
    Map<?, ?> full = item instanceof Map<?, ?> map ? map : Map.of();
    Function<String, String> field =
        key -> Objects.toString(full.get(key), full.isEmpty() ? item.toString() : "");
    return switch (list) {
      case "roles", "inherits" -> field.apply("role");
      case "capabilities" -> field.apply("capability");
      default ->
          Arrays.asList(
              PermissionPattern.parse(field.apply("permission")),
              full.get("object"),
              full.get("when"));
    };
  }
}

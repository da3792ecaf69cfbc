package io.portcullis.admin.entries;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.json.Node;
import io.portcullis.policy.Names;
import io.portcullis.store.Difference.Kind;
import io.portcullis.store.EntryKey;
import io.portcullis.store.EntryShapes;
import io.portcullis.store.edit.Edit;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** What a call, or one change of a bulk call, can do to an entry. */
enum Verb {
  PUT,
  PATCH,
  ADD,
  REMOVE,
  RENAME,
  DELETE;

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean suits(Kind kind) {
    return switch (this) {
      case ADD, REMOVE -> !ListEdits.listsOf(kind).isEmpty();
      case RENAME -> kind == Kind.ROLE;
      default -> true;
    };
  }

  /** Reads the value that goes with the verb, recording its mistakes. */
  Edit.Action read(EntryKey key, Node value, boolean force) {
    return switch (this) {
      case PUT -> new Edit.Put(entry(key, value));
      case PATCH -> {
        entry(key, value);
        Map<String, Object> patch = value.values();
        yield new Edit.Revise((stored, usable) -> merged(stored, patch));
      }
      case ADD, REMOVE -> {
        value.withKeys(ListEdits.listsOf(key.kind()).toArray(String[]::new));
        ListEdits lists =
            new ListEdits(
                key.kind(), value.document().mistakes() == 0 ? entry(key, value) : Map.of());
        yield new Edit.Revise(
            this == ADD ? (stored, usable) -> lists.addTo(stored) : lists::removeFrom);
      }
      case RENAME ->
          new Edit.Rename(
              value
                  .withKeys("name")
                  .require("name")
                  .text(it -> Names.name("role", it), key.name()));
      case DELETE -> {
        if (!value.members().isEmpty()) {
          value.problem("a deletion takes no value");
        }
        yield new Edit.Delete(force);
      }
    };
  }

  @CanIgnoreReturnValue
  private static Map<String, Object> entry(EntryKey key, Node value) {
    if (key.kind() == Kind.TENANT && !value.get("roles").isAbsent()) {
      value.get("roles").problem("a tenant's roles are entries of their own, under its /roles");
    }
    return EntryShapes.canonical(key, value);
  }

  /** JSON Merge Patch, RFC 7396: null removes, objects merge, and all else replaces. */
  private static Map<String, Object> merged(Map<?, ?> stored, Map<?, ?> patch) {
    Map<String, Object> result = new LinkedHashMap<>();
    stored.forEach((key, value) -> result.put(key.toString(), value));
    patch.forEach(
        (key, value) -> {
          if (value == null) {
            result.remove(key.toString());
          } else if (value instanceof Map<?, ?> inner) {
            result.put(
                key.toString(),
                merged(stored.get(key) instanceof Map<?, ?> was ? was : Map.of(), inner));
          } else {
            result.put(key.toString(), value);
          }
        });
    return result;
  }
}

package io.portcullis.cli.entries;

import io.portcullis.policy.InvalidValueException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * Items of an entry's lists. A pattern may hold commas, so each item takes an option of its own.
 */
final class ItemOptions {
  @Option(names = "--role", paramLabel = "ROLE", description = "Of a subject or feature.")
  private List<String> roles = new ArrayList<>();

  @Option(names = "--inherits", paramLabel = "ROLE", description = "Of a role.")
  private List<String> inherits = new ArrayList<>();

  @Option(names = "--capability", paramLabel = "NAME", description = "Of a subject or role.")
  private List<String> capabilities = new ArrayList<>();

  @Option(
      names = "--allow",
      paramLabel = "PATTERN",
      description = "Of a subject, role or capability.")
  private List<String> allow = new ArrayList<>();

  @Option(names = "--deny", paramLabel = "PATTERN", description = "Of a subject or role.")
  private List<String> deny = new ArrayList<>();

  @Option(names = "--permission", paramLabel = "PATTERN", description = "Of a feature.")
  private List<String> permissions = new ArrayList<>();

  @Option(
      names = "--object",
      paramLabel = "O",
      description = "Limits the allows and denies to one object.")
  private @Nullable String object;

  @Option(
      names = "--when",
      paramLabel = "CEL",
      description = "Puts a condition on the allows and denies.")
  private @Nullable String when;

  @Option(
      names = "--expires",
      paramLabel = "INSTANT",
      description = "Ends the items, as 2030-01-01T00:00:00Z.")
  private @Nullable String expires;

  /** The lists that have items. A limit is put on every item, so that the node refuses a misfit. */
  Map<String, Object> lists() {
    Map<String, Object> lists = new LinkedHashMap<>();
    put(lists, "roles", "role", roles);
    put(lists, "inherits", "role", inherits);
    put(lists, "capabilities", "capability", capabilities);
    put(lists, "allow", "permission", allow);
    put(lists, "deny", "permission", deny);
    put(lists, "permissions", "permission", permissions);
    return lists;
  }

  Map<String, Object> someLists() {
    Map<String, Object> lists = lists();
    if (lists.isEmpty()) {
      throw new InvalidValueException(
          "name at least one item, with an option such as --role or --allow");
    }
    return lists;
  }

  private void put(Map<String, Object> lists, String list, String key, List<String> names) {
    if (!names.isEmpty()) {
      lists.put(list, names.stream().map(name -> item(key, name)).toList());
    }
  }

  private Object item(String key, String name) {
    Map<String, @Nullable String> item = new LinkedHashMap<>();
    item.put(key, name);
    item.put("object", object);
    item.put("when", when);
    item.put("expires", expires);
    item.values().removeIf(Objects::isNull);
    return item.size() == 1 ? name : item;
  }
}

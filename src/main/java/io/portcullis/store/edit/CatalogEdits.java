package io.portcullis.store.edit;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.format.PolicyReader;
import io.portcullis.json.Node;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Constraints;
import io.portcullis.policy.Feature;
import io.portcullis.policy.Permission;
import io.portcullis.policy.Role;
import io.portcullis.policy.Tenant;
import io.portcullis.store.Difference.Kind;
import io.portcullis.store.EntryKey;
import io.portcullis.store.EntryShapes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The catalog or a tenant with one entry set to a shape, or for null, removed. */
final class CatalogEdits {
  private CatalogEdits() {}

  static Catalog with(Catalog was, EntryKey key, @Nullable Map<String, Object> shape) {
    Kind kind = key.kind();
    String name = key.name();
    return new Catalog(
        kind == Kind.PERMISSION
            ? with(was.permissions(), Permission.parse(name), shape, PolicyReader::permission)
            : was.permissions(),
        kind == Kind.CAPABILITY
            ? with(was.capabilities(), name, shape, PolicyReader::capability)
            : was.capabilities(),
        kind == Kind.ROLE ? withRole(was.roles(), name, shape) : was.roles(),
        kind == Kind.FEATURE
            ? with(was.features(), name, shape, PolicyReader::feature)
            : was.features(),
        kind == Kind.CONSTRAINTS
            ? EntryShapes.read(requireNonNullElse(shape, Map.of()), PolicyReader::constraints)
            : was.constraints());
  }

  static @Nullable Tenant with(Tenant was, EntryKey key, @Nullable Map<String, Object> shape) {
    if (key.kind() == Kind.ROLE) {
      return withRoles(was, withRole(was.roles(), key.name(), shape));
    }
    return shape == null
        ? null
        : withRoles(EntryShapes.read(shape, PolicyReader::tenant), was.roles());
  }

  /** The catalog whose features and constraints name another role in place of one. */
  static Catalog namingInstead(Catalog was, String role, String other) {
    UnaryOperator<List<String>> rename =
        names -> names.stream().map(it -> it.equals(role) ? other : it).toList();
    Map<String, Feature> features = new LinkedHashMap<>(was.features());
    features.replaceAll(
        (name, it) ->
            new Feature(
                it.labels(), it.permissions(), rename.apply(it.roles()), it.when(), it.enabled()));
    Constraints rules = was.constraints();
    if (rules != null) {
      List<List<String>> sets =
          rules.exclusiveRoles().stream()
              .map(rename)
              .filter(set -> Set.copyOf(set).size() > 1)
              .toList();
      rules = new Constraints(sets, rules.maxRoles(), rules.keepOneRole());
    }
    return new Catalog(was.permissions(), was.capabilities(), was.roles(), features, rules);
  }

  private static Tenant withRoles(Tenant it, Map<String, Role> roles) {
    return new Tenant(it.labels(), it.disabled(), it.attributes(), it.flags(), roles);
  }

  private static Map<String, Role> withRole(
      Map<String, Role> roles, String name, @Nullable Map<String, Object> shape) {
    return with(roles, name, shape, node -> PolicyReader.namedRole(name, node));
  }

  /** Removing first lets a new spelling of a permission replace the stored one. */
  private static <K, V> Map<K, V> with(
      Map<K, V> was, K key, @Nullable Map<String, Object> shape, Function<Node, V> reader) {
    Map<K, V> result = new LinkedHashMap<>(was);
    result.remove(key);
    if (shape != null) {
      result.put(key, EntryShapes.read(shape, reader));
    }
    return result;
  }
}

package io.portcullis.policy;

import static io.portcullis.policy.Text.quote;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a sync without pruning makes of a stored entry and a stated one: it deletes nothing.
 * Attributes that are too many together are an {@link InvalidValueException}.
 */
public final class Merge {
  private interface Rule<K, V> {
    V merge(K key, V stored, V stated);
  }

  private Merge() {}

  /** A whole policy at once. The store merges entry by entry, to the same effect. */
  public static Policy policy(Policy stored, Policy stated) {
    return new Policy(
        catalog(stored.catalog(), stated.catalog()),
        entries(stored.tenants(), stated.tenants(), Merge::tenant),
        entries(
            stored.populations(), stated.populations(), (scope, was, is) -> population(was, is)));
  }

  public static Catalog catalog(Catalog stored, Catalog stated) {
    // Removing first lets the stated spelling of a permission replace the stored one.
    Map<Permission, Labels> permissions = new LinkedHashMap<>(stored.permissions());
    permissions.keySet().removeAll(stated.permissions().keySet());
    return new Catalog(
        map(permissions, stated.permissions()),
        map(stored.capabilities(), stated.capabilities()),
        map(stored.roles(), stated.roles()),
        map(stored.features(), stated.features()),
        value(stored.constraints(), stated.constraints()));
  }

  public static Tenant tenant(String id, Tenant stored, Tenant stated) {
    return new Tenant(
        new Labels(
            value(stored.labels().label(), stated.labels().label()),
            value(stored.labels().description(), stated.labels().description())),
        value(stored.disabled(), stated.disabled()),
        attributes(id, stored.attributes(), stated.attributes()),
        map(stored.flags(), stated.flags()),
        map(stored.roles(), stated.roles()));
  }

  public static Holdings holdings(SubjectId subject, Holdings stored, Holdings stated) {
    return new Holdings(
        value(stored.disabled(), stated.disabled()),
        attributes(subject, stored.attributes(), stated.attributes()),
        assignments(stored.roles(), stated.roles()),
        assignments(stored.capabilities(), stated.capabilities()),
        list(stored.allow(), stated.allow(), Grant::identity),
        list(stored.deny(), stated.deny(), Grant::identity),
        map(stored.flags(), stated.flags()));
  }

  public static Attributes attributes(Object owner, Attributes stored, Attributes stated) {
    try {
      return stored.isEmpty() ? stated : Attributes.of(stored.overlaidWith(stated).values());
    } catch (InvalidValueException e) {
      throw new InvalidValueException(
          "with those that are stored, the attributes of "
              + quote(owner)
              + " are "
              + e.getMessage());
    }
  }

  /** The stated expiry of an assignment wins, whether it is earlier, later or none. */
  public static List<Assignment> assignments(List<Assignment> stored, List<Assignment> stated) {
    return list(stored, stated, Assignment::name);
  }

  private static Population population(Population stored, Population stated) {
    return new Population(
        entries(stored.subjects(), stated.subjects(), Merge::holdings),
        entries(stored.resources(), stated.resources(), Merge::attributes));
  }

  private static <K, V> Map<K, V> entries(Map<K, V> stored, Map<K, V> stated, Rule<K, V> rule) {
    Map<K, V> merged = new LinkedHashMap<>(stored);
    stated.forEach((key, entry) -> merged.merge(key, entry, (was, is) -> rule.merge(key, was, is)));
    return merged;
  }

  private static <K, V> Map<K, V> map(Map<K, V> stored, Map<K, V> stated) {
    Map<K, V> merged = new LinkedHashMap<>(stored);
    merged.putAll(stated);
    return merged;
  }

  private static <T> List<T> list(List<T> stored, List<T> stated, Function<T, Object> identity) {
    Map<Object, T> merged = new LinkedHashMap<>();
    stored.forEach(item -> merged.put(identity.apply(item), item));
    stated.forEach(item -> merged.put(identity.apply(item), item));
    return List.copyOf(merged.values());
  }

  private static <T> @Nullable T value(@Nullable T stored, @Nullable T stated) {
    return stated != null ? stated : stored;
  }
}

package io.portcullis.store.edit;

import static io.portcullis.policy.Text.quote;

import io.portcullis.policy.Assignment;
import io.portcullis.policy.Attributes;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Grant;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Labels;
import io.portcullis.policy.Permission;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenant;
import io.portcullis.store.RefusedException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a sync without pruning makes of a stored entry and a stated one: it deletes nothing. */
final class Merge {
  private Merge() {}

  static Catalog catalog(Catalog stored, Catalog stated) {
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

  static Tenant tenant(String id, Tenant stored, Tenant stated) {
    return new Tenant(
        new Labels(
            value(stored.labels().label(), stated.labels().label()),
            value(stored.labels().description(), stated.labels().description())),
        value(stored.disabled(), stated.disabled()),
        attributes(id, stored.attributes(), stated.attributes()),
        map(stored.flags(), stated.flags()),
        map(stored.roles(), stated.roles()));
  }

  static Holdings holdings(SubjectId subject, Holdings stored, Holdings stated) {
    return new Holdings(
        value(stored.disabled(), stated.disabled()),
        attributes(subject, stored.attributes(), stated.attributes()),
        assignments(stored.roles(), stated.roles()),
        assignments(stored.capabilities(), stated.capabilities()),
        list(stored.allow(), stated.allow(), Grant::identity),
        list(stored.deny(), stated.deny(), Grant::identity),
        map(stored.flags(), stated.flags()));
  }

  static Attributes attributes(Object owner, Attributes stored, Attributes stated) {
    try {
      return stored.isEmpty() ? stated : Attributes.of(stored.overlaidWith(stated).values());
    } catch (InvalidValueException e) {
      throw new RefusedException(
          RefusedException.Kind.INVALID,
          "with those that are stored, the attributes of "
              + quote(owner)
              + " are "
              + e.getMessage());
    }
  }

  /** The stated expiry of an assignment wins, whether it is earlier, later or none. */
  static List<Assignment> assignments(List<Assignment> stored, List<Assignment> stated) {
    return list(stored, stated, Assignment::name);
  }

  static <K, V> Map<K, V> map(Map<K, V> stored, Map<K, V> stated) {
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

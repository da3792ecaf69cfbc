package io.portcullis.format;

import io.portcullis.policy.Assignment;
import io.portcullis.policy.Attributes;
import io.portcullis.policy.Capability;
import io.portcullis.policy.Condition;
import io.portcullis.policy.Constraints;
import io.portcullis.policy.Feature;
import io.portcullis.policy.Grant;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.Labels;
import io.portcullis.policy.Role;
import io.portcullis.policy.Tenant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gives one part of a policy in the shape of a policy file, for {@link JsonText}. Names are sorted,
 * lists keep their order and defaults are left out; {@link PolicyReader} reads the result back as
 * an equal value. Each map is new, and the caller may add to it.
 */
public final class PolicyWriter {
  private PolicyWriter() {}

  /** A tenant without its subjects and resources. */
  public static Map<String, Object> tenant(Tenant tenant) {
    return labelled(tenant.labels())
        .put("disabled", tenant.disabled())
        .putAll(resource(tenant.attributes()))
        .entries("flags", tenant.flags(), Function.identity())
        .entries("roles", tenant.roles(), PolicyWriter::role)
        .map();
  }

  /** The entry of a declared permission. */
  public static Map<String, Object> permission(Labels labels) {
    return labelled(labels).map();
  }

  public static Map<String, Object> role(Role role) {
    return labelled(role.labels())
        .text("guard", role.guard())
        .flag("system", role.system())
        .list("inherits", role.inherits(), Function.identity())
        .list("capabilities", role.capabilities(), Function.identity())
        .list("allow", role.allow(), PolicyWriter::shortestGrant)
        .list("deny", role.deny(), PolicyWriter::shortestGrant)
        .map();
  }

  public static Map<String, Object> capability(Capability capability) {
    return labelled(capability.labels())
        .list("allow", capability.allow(), PolicyWriter::shortestGrant)
        .map();
  }

  public static Map<String, Object> feature(Feature feature) {
    return labelled(feature.labels())
        .list("permissions", feature.permissions(), Object::toString)
        .list("roles", feature.roles(), Function.identity())
        .text("when", source(feature.when()))
        .flag("enabled", feature.enabled())
        .map();
  }

  public static Map<String, Object> constraints(Constraints constraints) {
    return new Shape()
        .list("exclusiveRoles", constraints.exclusiveRoles(), Function.identity())
        .put("maxRoles", constraints.maxRoles())
        .flag("keepOneRole", constraints.keepOneRole())
        .map();
  }

  /** The entry of a subject. */
  public static Map<String, Object> holdings(Holdings holdings) {
    return new Shape()
        .put("disabled", holdings.disabled())
        .putAll(resource(holdings.attributes()))
        .list("roles", holdings.roles(), role -> assignment("role", role))
        .list("capabilities", holdings.capabilities(), given -> assignment("capability", given))
        .list("allow", holdings.allow(), PolicyWriter::shortestGrant)
        .list("deny", holdings.deny(), PolicyWriter::shortestGrant)
        .entries("flags", holdings.flags(), Function.identity())
        .map();
  }

  /** The entry of a resource, which holds its attributes under {@code attributes}. */
  public static Map<String, Object> resource(Attributes attributes) {
    return new Shape()
        .put("attributes", attributes.isEmpty() ? null : sorted(attributes.values()))
        .map();
  }

  /** A grant as an object, even where its pattern alone would do. */
  public static Map<String, Object> grant(Grant grant) {
    return new Shape()
        .text("permission", grant.pattern())
        .text("object", grant.object())
        .text("when", source(grant.when()))
        .text("expires", grant.expires())
        .map();
  }

  private static Object shortestGrant(Grant grant) {
    Map<String, Object> full = grant(grant);
    return full.size() == 1 ? grant.pattern().toString() : full;
  }

  private static Object assignment(String kind, Assignment assignment) {
    return assignment.expires() == null
        ? assignment.name()
        : new Shape().text(kind, assignment.name()).text("expires", assignment.expires()).map();
  }

  private static Shape labelled(Labels labels) {
    return new Shape().text("label", labels.label()).text("description", labels.description());
  }

  private static @Nullable String source(@Nullable Condition condition) {
    return condition == null ? null : condition.source();
  }

  private static @Nullable Object sorted(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      Map<String, @Nullable Object> sorted = new TreeMap<>();
      map.forEach((key, member) -> sorted.put(key.toString(), sorted(member)));
      return sorted;
    }
    return value instanceof List<?> list ? list.stream().map(PolicyWriter::sorted).toList() : value;
  }
}

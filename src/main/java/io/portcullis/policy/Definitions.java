package io.portcullis.policy;

import static io.portcullis.policy.Text.quote;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The definitions that one scope can use: the global catalog and, in a tenant, its own roles. */
public record Definitions(Catalog catalog, Scope scope, Map<String, Role> tenantRoles) {
  public static Definitions global(Catalog catalog) {
    return new Definitions(catalog, Scope.GLOBAL, Map.of());
  }

  public @Nullable Role role(String name) {
    Role role = catalog.roles().get(name);
    return role != null ? role : tenantRoles.get(name);
  }

  /** The given roles and all that they inherit. */
  Set<String> withInherited(Collection<String> names) {
    Set<String> reached = new LinkedHashSet<>(names);
    Deque<String> pending = new ArrayDeque<>(reached);
    while (!pending.isEmpty()) {
      Role role = role(pending.remove());
      for (String parent : role == null ? List.<String>of() : role.inherits()) {
        if (reached.add(parent)) {
          pending.add(parent);
        }
      }
    }
    return reached;
  }

  /** Says that a role is not defined here, with the nearest name that is. */
  public String unknownRole(String name) {
    List<String> known = new ArrayList<>(catalog.roles().keySet());
    known.addAll(tenantRoles.keySet());
    return "role " + quote(name) + " is not defined in " + scope + Text.suggestion(name, known);
  }

  public String unknownCapability(String name) {
    Set<String> known = catalog.capabilities().keySet();
    return "capability " + quote(name) + " is not defined" + Text.suggestion(name, known);
  }

  public String unknownFeature(String name) {
    Set<String> known = catalog.features().keySet();
    return "feature " + quote(name) + " is not defined" + Text.suggestion(name, known);
  }
}

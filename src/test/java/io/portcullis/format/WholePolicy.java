package io.portcullis.format;

import io.portcullis.policy.Catalog;
import io.portcullis.policy.Constraints;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Population;
import io.portcullis.policy.Scope;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Puts {@link PolicyWriter}'s parts together in memory, where an export streams them. */
public final class WholePolicy {
  private WholePolicy() {}

  public static Map<String, Object> shapeOf(Policy policy) {
    Map<String, Object> tenants = new TreeMap<>();
    for (String id : policy.tenants().keySet()) {
      Shape tenant = new Shape().putAll(PolicyWriter.tenant(policy.tenants().get(id)));
      tenants.put(id, tenant.putAll(population(policy.population(Scope.of(id)))).map());
    }
    return new Shape()
        .put("version", Policy.FORMAT_VERSION)
        .putAll(catalog(policy.catalog()))
        .putAll(population(policy.population(Scope.GLOBAL)))
        .entries("tenants", tenants, Function.identity())
        .map();
  }

  static Map<String, Object> catalog(Catalog catalog) {
    Constraints constraints = catalog.constraints();
    return new Shape()
        .entries("permissions", catalog.permissions(), PolicyWriter::permission)
        .entries("capabilities", catalog.capabilities(), PolicyWriter::capability)
        .entries("roles", catalog.roles(), PolicyWriter::role)
        .entries("features", catalog.features(), PolicyWriter::feature)
        .put("constraints", constraints == null ? null : PolicyWriter.constraints(constraints))
        .map();
  }

  private static Map<String, Object> population(Population population) {
    return new Shape()
        .entries("subjects", population.subjects(), PolicyWriter::holdings)
        .entries("resources", population.resources(), PolicyWriter::resource)
        .map();
  }
}

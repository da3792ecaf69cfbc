package io.portcullis.engine;

import io.portcullis.policy.Tenant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A tenant's settings and own roles, ready for deciding. Immutable. */
public final class CompiledTenant {
  private final Tenant tenant;
  private final Map<String, CompiledRole> roles;

  private CompiledTenant(Tenant tenant) {
    this.tenant = tenant;
    this.roles = CompiledRole.ofAll(tenant.roles());
  }

  public static CompiledTenant of(Tenant tenant) {
    return new CompiledTenant(tenant);
  }

  Tenant source() {
    return tenant;
  }

  /** About how many bytes of heap this takes. */
  public int weight() {
    return Weights.capped(
        Weights.ENTRY * (2L + tenant.flags().size())
            + Weights.of(tenant.attributes())
            + Weights.of(tenant.roles()));
  }

  @Nullable CompiledRole role(String name) {
    return roles.get(name);
  }
}

package io.portcullis.store;

import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a write does to one entry of the policy.
 *
 * @param scope where the entry stands; for a tenant, that tenant
 * @param before the entry as a policy file has it, or null if it is added
 * @param after the same afterwards, or null if it is removed
 */
public record Difference(
    Kind kind,
    Scope scope,
    String name,
    @Nullable Map<String, Object> before,
    @Nullable Map<String, Object> after) {
  /** The kinds of entry. A tenant's entry is its settings; its roles are entries of their own. */
  public enum Kind {
    PERMISSION,
    CAPABILITY,
    FEATURE,
    CONSTRAINTS,
    TENANT,
    ROLE,
    SUBJECT,
    RESOURCE;

    /** The name in the change log. */
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** The key in a policy file, and the name in the admin API's paths and permissions. */
    public String plural() {
      return switch (this) {
        case CAPABILITY -> "capabilities";
        case CONSTRAINTS -> word();
        default -> word() + "s";
      };
    }
  }

  /** What happens to an entry. */
  public enum Effect {
    ADDED,
    CHANGED,
    REMOVED;

    public static Effect of(@Nullable Object before, @Nullable Object after) {
      return before == null ? ADDED : after == null ? REMOVED : CHANGED;
    }
  }

  Effect effect() {
    return Effect.of(before, after);
  }

  /** The cached fact that holds the entry. */
  FactKey fact() {
    String tenant = scope.tenant();
    return switch (kind) {
      case SUBJECT -> new FactKey.HoldingsKey(scope, SubjectId.parse(name));
      case RESOURCE -> new FactKey.ResourceKey(scope, ObjectId.parse(name));
      default -> tenant == null ? new FactKey.CatalogKey() : new FactKey.TenantKey(tenant);
    };
  }
}

package io.portcullis.store.edit;

import static io.portcullis.store.EntryWriter.shape;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.format.PolicyWriter;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Constraints;
import io.portcullis.policy.DefinitionRules;
import io.portcullis.policy.Definitions;
import io.portcullis.policy.Labels;
import io.portcullis.policy.Permission;
import io.portcullis.policy.Role;
import io.portcullis.policy.Scope;
import io.portcullis.policy.Tenant;
import io.portcullis.policy.Violation;
import io.portcullis.store.Credentials;
import io.portcullis.store.Difference;
import io.portcullis.store.Difference.Kind;
import io.portcullis.store.EntryRows;
import io.portcullis.store.EntryWriter;
import io.portcullis.store.NotFound;
import io.portcullis.store.RefusedException;
import io.portcullis.store.RoleKey;
import io.portcullis.store.Transaction;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Changes definitions within a transaction: first the catalog, then tenants. Removed definitions
 * keep their rows until {@link #finish}, so that subjects can let go of them in between.
 */
final class DefinitionEdit {
  /*
   * The rules have passed, so whatever still names a removed role means its namesake: a role that
   * the same write has moved between a tenant and the global scope.
   */
  private static final String RELINK =
      """
      WITH removed (scope, role) AS (SELECT * FROM unnest($1::text[], $2::text[])),
      heirs AS (
        UPDATE role_parents p SET parent_scope = CASE parent_scope WHEN '' THEN p.scope ELSE '' END
        FROM removed WHERE (p.parent_scope, p.parent) = (removed.scope, removed.role))
      UPDATE subject_roles s SET role_scope = CASE role_scope WHEN '' THEN s.scope ELSE '' END
      FROM removed WHERE (s.role_scope, s.role) = (removed.scope, removed.role)
      """;

  private final Transaction transaction;
  private final boolean maySetSystemRoles;
  private final EntryWriter entries;
  private final Rechecks rechecks;
  private final Set<RoleKey> removedRoles = new HashSet<>();
  private final Set<String> removedTenants = new HashSet<>();
  private Catalog catalog;

  private DefinitionEdit(Transaction transaction, boolean maySetSystemRoles) {
    this.transaction = transaction;
    this.maySetSystemRoles = maySetSystemRoles;
    this.entries = new EntryWriter(transaction);
    this.catalog = transaction.catalog();
    this.rechecks = new Rechecks(transaction, catalog.effectiveConstraints());
  }

  static DefinitionEdit of(Transaction transaction) {
    return new DefinitionEdit(transaction, false);
  }

  /** An edit that may also change system roles. */
  static DefinitionEdit ofSync(Transaction transaction) {
    return new DefinitionEdit(transaction, true);
  }

  /** The global definitions, as edited so far. */
  Catalog catalog() {
    return catalog;
  }

  /** What each scope can use, as edited so far. Refuses a tenant that does not exist. */
  Function<Scope, Definitions> definitions(Stream<Scope> scopes) {
    List<String> ids = scopes.map(Scope::tenant).filter(Objects::nonNull).distinct().toList();
    Map<String, Tenant> tenants = transaction.stored().tenants(ids);
    Map<Scope, Definitions> byScope = new HashMap<>();
    byScope.put(Scope.GLOBAL, Definitions.global(catalog));
    for (String id : ids) {
      Tenant tenant = tenants.get(id);
      if (tenant == null || removedTenants.contains(id)) {
        throw NotFound.tenant(id, transaction.session().query(NotFound.TENANTS, Tuple.tuple()));
      }
      Scope scope = Scope.of(id);
      Map<String, Role> roles = new LinkedHashMap<>(tenant.roles());
      roles.keySet().removeIf(name -> removedRoles.contains(new RoleKey(scope, name)));
      byScope.put(scope, new Definitions(catalog, scope, roles));
    }
    return scope -> requireNonNull(byScope.get(scope));
  }

  void setCatalog(Catalog after) {
    RefusedException.refuseAny(DefinitionRules.check(after));
    Catalog before = catalog;
    catalog = after;
    transaction.catalogEdited(after);
    setPermissions(before.permissions(), after.permissions());
    setGlobal(
        Kind.CAPABILITY,
        before.capabilities(),
        after.capabilities(),
        PolicyWriter::capability,
        EntryRows::capability);
    setGlobal(
        Kind.FEATURE,
        before.features(),
        after.features(),
        PolicyWriter::feature,
        EntryRows::feature);
    setGlobal(
        Kind.CONSTRAINTS,
        constraints(before),
        constraints(after),
        PolicyWriter::constraints,
        EntryRows::constraints);
    setRoles(Scope.GLOBAL, before.roles(), after.roles());
    entries.flush();
  }

  /** Replaces stored tenants. One that is missing from {@code after} is removed. */
  void setTenants(Map<String, Tenant> before, Map<String, Tenant> after) {
    List<Violation> found = new ArrayList<>();
    after.forEach((id, tenant) -> found.addAll(DefinitionRules.check(catalog, id, tenant)));
    RefusedException.refuseAny(found);
    union(before, after).forEach(id -> setTenant(id, before.get(id), after.get(id)));
    entries.flush();
  }

  /** Deletes what was removed, and checks the stored entries that the edit bears on. */
  void finish() {
    if (!removedRoles.isEmpty()) {
      transaction.session().send(RELINK, RoleKey.arguments(removedRoles));
    }
    entries.flushRemovals();
    rechecks.run(catalog, this::definitions);
  }

  private void setPermissions(Map<Permission, Labels> before, Map<Permission, Labels> after) {
    Map<Permission, String> spellings = new HashMap<>();
    before.keySet().forEach(permission -> spellings.put(permission, permission.toString()));
    for (Permission permission : union(after, before)) {
      String name = permission.toString();
      Map<String, Object> was = shape(before.get(permission), PolicyWriter::permission);
      Map<String, Object> is = shape(after.get(permission), PolicyWriter::permission);
      if (was != null && is != null && !name.equals(spellings.get(permission))) {
        was.put("spelling", spellings.get(permission));
        is.put("spelling", name);
      }
      entries.write(
          new Difference(Kind.PERMISSION, Scope.GLOBAL, name, was, is),
          rows -> rows.permission(permission, requireNonNull(after.get(permission))));
    }
  }

  private <T> void setGlobal(
      Kind kind,
      Map<String, T> before,
      Map<String, T> after,
      Function<T, Map<String, Object>> writer,
      BiConsumer<EntryRows, T> layout) {
    for (String name : union(before, after)) {
      T entry = after.get(name);
      entries.write(
          new Difference(
              kind, Scope.GLOBAL, name, shape(before.get(name), writer), shape(entry, writer)),
          rows -> layout.accept(rows, requireNonNull(entry)));
    }
  }

  private void setTenant(String id, @Nullable Tenant before, @Nullable Tenant after) {
    Scope scope = Scope.of(id);
    Function<Tenant, Map<String, Object>> writer = DefinitionEdit::settings;
    entries.write(
        new Difference(Kind.TENANT, scope, id, shape(before, writer), shape(after, writer)),
        rows -> rows.tenant(requireNonNull(after)));
    setRoles(
        scope,
        requireNonNullElse(before, Tenant.EMPTY).roles(),
        requireNonNullElse(after, Tenant.EMPTY).roles());
    if (after == null) {
      removedTenants.add(id);
      Credentials.revokeKeysIn(transaction, id);
    }
  }

  private void setRoles(Scope scope, Map<String, Role> before, Map<String, Role> after) {
    for (String name : union(before, after)) {
      setRole(new RoleKey(scope, name), before.get(name), after.get(name));
    }
  }

  private void setRole(RoleKey key, @Nullable Role before, @Nullable Role after) {
    Function<Role, Map<String, Object>> writer = PolicyWriter::role;
    Difference difference =
        new Difference(
            Kind.ROLE, key.scope(), key.name(), shape(before, writer), shape(after, writer));
    if (!entries.write(difference, rows -> rows.role(requireNonNull(after), catalog))) {
      return;
    }
    if (before != null && before.system() && (after == null || !maySetSystemRoles)) {
      throw systemRole(key, after == null);
    }
    if (after == null) {
      removedRoles.add(key);
    } else {
      rechecks.roleWritten(key, before, after);
    }
  }

  static RefusedException systemRole(RoleKey key, boolean deleted) {
    String why =
        deleted
            ? "and cannot be deleted; first sync it without \"system\""
            : "and changes only through a sync";
    return new RefusedException(
        RefusedException.Kind.SYSTEM_ROLE, key + " is a system role " + why);
  }

  private static Map<String, Object> settings(Tenant tenant) {
    Boolean disabled = tenant.isDisabled() ? true : null;
    return PolicyWriter.tenant(
        new Tenant(tenant.labels(), disabled, tenant.attributes(), tenant.flags(), Map.of()));
  }

  /** The constraints as one named entry, which does not exist if there are none. */
  private static Map<String, Constraints> constraints(Catalog catalog) {
    Constraints constraints = catalog.effectiveConstraints();
    return constraints.equals(Constraints.NONE) ? Map.of() : Map.of("constraints", constraints);
  }

  private static <K> Set<K> union(Map<K, ?> first, Map<K, ?> second) {
    Set<K> keys = new LinkedHashSet<>(first.keySet());
    keys.addAll(second.keySet());
    return keys;
  }
}

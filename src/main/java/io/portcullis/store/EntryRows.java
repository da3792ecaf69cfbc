package io.portcullis.store;

import io.portcullis.format.JsonText;
import io.portcullis.policy.Attributes;
import io.portcullis.policy.Capability;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Condition;
import io.portcullis.policy.Constraints;
import io.portcullis.policy.Feature;
import io.portcullis.policy.Grant;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.Labels;
import io.portcullis.policy.Permission;
import io.portcullis.policy.Role;
import io.portcullis.policy.Scope;
import io.portcullis.policy.Tenant;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Lays one entry of the policy out as rows. {@link FactSql} does the reverse. */
public final class EntryRows {
  private final RowBatch rows;
  private final List<String> key;

  EntryRows(RowBatch rows, List<String> key) {
    this.rows = rows;
    this.key = key;
  }

  public void permission(Permission permission, Labels labels) {
    rows.insert(Table.PERMISSIONS, key, permission, labels.label(), labels.description());
  }

  public void capability(Capability capability) {
    Labels labels = capability.labels();
    rows.insert(Table.CAPABILITIES, key, labels.label(), labels.description());
    grants(Table.CAPABILITY_GRANTS, "allow", capability.allow());
  }

  public void feature(Feature feature) {
    Labels labels = feature.labels();
    String when = source(feature.when());
    rows.insert(Table.FEATURES, key, labels.label(), labels.description(), when, feature.enabled());
    list(Table.FEATURE_PERMISSIONS, feature.permissions());
    list(Table.FEATURE_ROLES, feature.roles());
  }

  public void constraints(Constraints constraints) {
    rows.insert(Table.ROLE_CONSTRAINTS, key, constraints.maxRoles(), constraints.keepOneRole());
    each(
        constraints.exclusiveRoles(),
        (set, number) ->
            each(
                set,
                (role, place) -> rows.insert(Table.EXCLUSIVE_ROLES, key, number, place, role)));
  }

  /** A tenant's settings, without its roles. */
  public void tenant(Tenant tenant) {
    Labels labels = tenant.labels();
    String attributes = json(tenant.attributes());
    rows.insert(
        Table.SCOPES, key, labels.label(), labels.description(), tenant.isDisabled(), attributes);
    flags(Table.TENANT_FLAGS, tenant.flags());
  }

  public void role(Role role, Catalog catalog) {
    Labels labels = role.labels();
    rows.insert(
        Table.ROLES, key, labels.label(), labels.description(), role.guard(), role.system());
    each(
        role.inherits(),
        (parent, place) ->
            rows.insert(Table.ROLE_PARENTS, key, place, scopeOf(parent, catalog), parent));
    list(Table.ROLE_CAPABILITIES, role.capabilities());
    grants(Table.ROLE_GRANTS, "allow", role.allow());
    grants(Table.ROLE_GRANTS, "deny", role.deny());
  }

  public void holdings(Holdings holdings, Catalog catalog) {
    rows.insert(Table.SUBJECTS, key, holdings.isDisabled(), json(holdings.attributes()));
    each(
        holdings.roles(),
        (role, place) -> {
          String scope = scopeOf(role.name(), catalog);
          rows.insert(Table.SUBJECT_ROLES, key, place, scope, role.name(), role.expires());
        });
    each(
        holdings.capabilities(),
        (given, place) ->
            rows.insert(Table.SUBJECT_CAPABILITIES, key, place, given.name(), given.expires()));
    grants(Table.SUBJECT_GRANTS, "allow", holdings.allow());
    grants(Table.SUBJECT_GRANTS, "deny", holdings.deny());
    flags(Table.SUBJECT_FLAGS, holdings.flags());
  }

  public void resource(Attributes attributes) {
    rows.insert(Table.RESOURCES, key, json(attributes));
  }

  /** A role that an entry names is either global or of the entry's own scope. */
  private String scopeOf(String role, Catalog catalog) {
    return catalog.roles().containsKey(role) ? KeyColumns.column(Scope.GLOBAL) : key.get(0);
  }

  private void grants(Table table, String effect, List<Grant> grants) {
    each(
        grants,
        (grant, place) -> {
          String when = source(grant.when());
          rows.insert(
              table, key, effect, place, grant.pattern(), grant.object(), when, grant.expires());
        });
  }

  private void flags(Table table, Map<String, Boolean> flags) {
    flags.forEach((feature, enabled) -> rows.insert(table, key, feature, enabled));
  }

  private void list(Table table, List<?> items) {
    each(items, (item, place) -> rows.insert(table, key, place, item));
  }

  private static <T> void each(List<T> items, ObjIntConsumer<T> action) {
    for (int place = 0; place < items.size(); place++) {
      action.accept(items.get(place), place);
    }
  }

  private static @Nullable String json(Attributes attributes) {
    return attributes.isEmpty() ? null : JsonText.compact(attributes.values());
  }

  private static @Nullable String source(@Nullable Condition condition) {
    return condition == null ? null : condition.source();
  }
}

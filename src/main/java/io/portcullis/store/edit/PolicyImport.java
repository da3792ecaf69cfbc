package io.portcullis.store.edit;

import static java.util.Objects.requireNonNull;

import io.portcullis.policy.Attributes;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Grant;
import io.portcullis.policy.Labels;
import io.portcullis.policy.Merge;
import io.portcullis.policy.Permission;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Role;
import io.portcullis.policy.Tenant;
import io.portcullis.store.FactKey.HoldingsKey;
import io.portcullis.store.Transaction;
import io.portcullis.store.postgres.Session;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Merges the parts of one upload within a transaction, as a sync without pruning would. Another
 * system knows nothing of what has been added here, so a stored role keeps its labels, denies and
 * guard, and a stored permission stays as it is.
 */
final class PolicyImport {
  private final Transaction transaction;
  private final ImportProgress progress;
  private final DefinitionEdit definitions;
  private final PopulationEdit population;

  PolicyImport(Transaction transaction, ImportProgress progress) {
    this.transaction = transaction;
    this.progress = progress;
    this.definitions = DefinitionEdit.of(transaction);
    this.population = new PopulationEdit(transaction, definitions);
  }

  void apply(BulkImport.Feed<Policy> parts) {
    BadLines bad = new BadLines();
    parts.read(this::merge, bad);
    bad.refuseAny();
    definitions.finish();
  }

  private void merge(Policy part) {
    if (!part.catalog().equals(Catalog.EMPTY)) {
      mergeCatalog(definitions.catalog(), part.catalog());
    }
    Session.batches(List.copyOf(part.tenants().keySet())).forEach(ids -> mergeTenants(ids, part));
    List<HoldingsKey> keys = new ArrayList<>();
    part.populations()
        .forEach(
            (scope, all) ->
                all.subjects().keySet().forEach(id -> keys.add(new HoldingsKey(scope, id))));
    Session.batches(keys).forEach(batch -> mergeSubjects(batch, part));
  }

  private void mergeCatalog(Catalog stored, Catalog stated) {
    Map<Permission, Labels> fresh = new LinkedHashMap<>(stated.permissions());
    fresh.keySet().removeIf(stored.permissions()::containsKey);
    Map<String, Role> roles = roles(stored.roles(), stated.roles());
    definitions.setCatalog(
        Merge.catalog(stored, new Catalog(fresh, Map.of(), roles, Map.of(), null)));
  }

  private void mergeTenants(List<String> ids, Policy part) {
    Map<String, Tenant> stored = transaction.stored().tenants(ids);
    Map<String, Tenant> after = new LinkedHashMap<>();
    for (String id : ids) {
      Tenant was = stored.getOrDefault(id, Tenant.EMPTY);
      Map<String, Role> roles = roles(was.roles(), requireNonNull(part.tenants().get(id)).roles());
      after.put(
          id,
          Merge.tenant(id, was, new Tenant(Labels.NONE, null, Attributes.NONE, Map.of(), roles)));
    }
    definitions.setTenants(stored, after);
  }

  private void mergeSubjects(List<HoldingsKey> keys, Policy part) {
    long rows =
        keys.stream()
            .map(key -> part.holdings(key.scope(), key.subject()))
            .mapToLong(stated -> (long) stated.roles().size() + stated.allow().size())
            .sum();
    progress.countRead(rows);
    population.updateSubjects(
        keys,
        (key, unused, stored) ->
            Merge.holdings(key.subject(), stored, part.holdings(key.scope(), key.subject())));
    progress.countApplied(rows);
  }

  private static Map<String, Role> roles(Map<String, Role> stored, Map<String, Role> stated) {
    Map<String, Role> roles = new LinkedHashMap<>(stated);
    roles.replaceAll((name, role) -> regranted(stored.getOrDefault(name, role), role.allow()));
    return roles;
  }

  private static Role regranted(Role was, List<Grant> allow) {
    return new Role(
        was.labels(), List.of(), List.of(), allow, was.deny(), was.guard(), was.system());
  }
}

package io.portcullis.store.edit;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.policy.Attributes;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Merge;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Population;
import io.portcullis.policy.Scope;
import io.portcullis.policy.Tenant;
import io.portcullis.store.FactKey.HoldingsKey;
import io.portcullis.store.FactKey.ResourceKey;
import io.portcullis.store.KeyColumns;
import io.portcullis.store.RefusedException;
import io.portcullis.store.Transaction;
import io.portcullis.store.postgres.Session;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Applies one policy file within a transaction. It loads only what the file names or prunes. */
final class SyncRun {
  private static final String TENANTS = "SELECT scope FROM scopes WHERE scope > '' ORDER BY scope";
  private static final String SUBJECTS = "SELECT scope, subject FROM subjects ORDER BY 1, 2";
  private static final String RESOURCES = "SELECT scope, object FROM resources ORDER BY 1, 2";
  private static final String ENTRY_COUNT =
      """
      SELECT (SELECT count(*) FROM permissions) + (SELECT count(*) FROM capabilities)
           + (SELECT count(*) FROM features) + (SELECT count(*) FROM roles)
           + (SELECT count(*) FROM scopes WHERE scope > '')
           + (SELECT count(*) FROM subjects) + (SELECT count(*) FROM resources)
      """;

  private final Transaction transaction;
  private final Policy file;
  private final boolean prune;
  private final DefinitionEdit definitions;
  private final PopulationEdit population;

  SyncRun(Transaction transaction, Policy file, boolean prune) {
    this.transaction = transaction;
    this.file = file;
    this.prune = prune;
    this.definitions = DefinitionEdit.ofSync(transaction);
    this.population = new PopulationEdit(transaction, definitions);
  }

  /** Applies the file, and gives the number of stored entries that it does not name. */
  @CanIgnoreReturnValue
  long apply() {
    definitions.setCatalog(
        prune ? file.catalog() : Merge.catalog(definitions.catalog(), file.catalog()));
    Session.batches(List.copyOf(file.tenants().keySet())).forEach(this::setTenants);
    if (prune) {
      pruneUnlisted();
    }
    Session.batches(keys(Population::subjects, HoldingsKey::new))
        .forEach(
            keys ->
                population.updateSubjects(keys, (key, unused, stored) -> holdings(key, stored)));
    Session.batches(keys(Population::resources, ResourceKey::new))
        .forEach(keys -> population.updateResources(keys, this::attributes));
    definitions.finish();
    transaction.session().settle();
    return prune ? 0 : unlisted();
  }

  private void setTenants(List<String> ids) {
    Map<String, Tenant> stored = transaction.stored().tenants(ids);
    Map<String, Tenant> after = new LinkedHashMap<>();
    for (String id : ids) {
      Tenant stated = requireNonNull(file.tenants().get(id));
      after.put(
          id,
          result(stated, () -> Merge.tenant(id, stored.getOrDefault(id, Tenant.EMPTY), stated)));
    }
    definitions.setTenants(stored, after);
  }

  private Holdings holdings(HoldingsKey key, Holdings stored) {
    Holdings stated = file.holdings(key.scope(), key.subject());
    return result(stated, () -> Merge.holdings(key.subject(), stored, stated));
  }

  private Attributes attributes(ResourceKey key, Attributes stored) {
    Attributes stated = file.attributes(key.scope(), key.object());
    return result(stated, () -> Merge.attributes(key.object(), stored, stated));
  }

  private <T> T result(T stated, Supplier<T> merged) {
    try {
      return prune ? stated : merged.get();
    } catch (InvalidValueException e) {
      throw new RefusedException(RefusedException.Kind.INVALID, String.valueOf(e.getMessage()));
    }
  }

  private void pruneUnlisted() {
    forUnlisted(
        TENANTS,
        row -> row.getString(0),
        file.tenants()::containsKey,
        ids -> definitions.setTenants(transaction.stored().tenants(ids), Map.of()));
    forUnlisted(
        SUBJECTS,
        KeyColumns::holdingsKey,
        key -> file.population(key.scope()).subjects().containsKey(key.subject()),
        population::deleteSubjects);
    forUnlisted(
        RESOURCES,
        KeyColumns::resourceKey,
        key -> file.population(key.scope()).resources().containsKey(key.object()),
        keys -> population.updateResources(keys, (key, stored) -> Attributes.NONE));
  }

  private <K> void forUnlisted(
      String sql, Function<Row, K> key, Predicate<K> isListed, Consumer<List<K>> remove) {
    transaction
        .session()
        .inBatches(
            sql,
            Tuple.tuple(),
            rows -> remove.accept(rows.stream().map(key).filter(isListed.negate()).toList()));
  }

  private <I, K> List<K> keys(
      Function<Population, Map<I, ?>> entries, BiFunction<Scope, I, K> key) {
    List<K> keys = new ArrayList<>();
    file.populations()
        .forEach(
            (scope, all) ->
                entries.apply(all).keySet().forEach(id -> keys.add(key.apply(scope, id))));
    return keys;
  }

  private long unlisted() {
    Catalog catalog = file.catalog();
    long listed =
        population.kept()
            + catalog.permissions().size()
            + catalog.capabilities().size()
            + catalog.features().size()
            + catalog.roles().size()
            + file.tenants().values().stream()
                .mapToLong(tenant -> 1L + tenant.roles().size())
                .sum();
    return transaction.session().query(ENTRY_COUNT, Tuple.tuple()).get(0).getLong(0) - listed;
  }
}

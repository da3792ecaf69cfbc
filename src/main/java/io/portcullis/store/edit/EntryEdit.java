package io.portcullis.store.edit;

import static io.portcullis.policy.Text.quote;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.format.PolicyReader;
import io.portcullis.format.PolicyWriter;
import io.portcullis.policy.Attributes;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Definitions;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.Role;
import io.portcullis.policy.Scope;
import io.portcullis.policy.Tenant;
import io.portcullis.store.Difference.Kind;
import io.portcullis.store.EntryKey;
import io.portcullis.store.EntryShapes;
import io.portcullis.store.FactKey.HoldingsKey;
import io.portcullis.store.FactKey.ResourceKey;
import io.portcullis.store.NotFound;
import io.portcullis.store.RefusedException;
import io.portcullis.store.RoleKey;
import io.portcullis.store.Transaction;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies one {@link Edit} within a transaction, and leaves every rule of the model holding. */
final class EntryEdit {
  private final Transaction transaction;
  private final DefinitionEdit definitions;
  private final PopulationEdit population;

  private EntryEdit(Transaction transaction) {
    this.transaction = transaction;
    this.definitions = DefinitionEdit.of(transaction);
    this.population = new PopulationEdit(transaction, definitions);
  }

  static void apply(Transaction transaction, Edit edit) {
    EntryEdit run = new EntryEdit(transaction);
    run.act(edit);
    run.definitions.finish();
  }

  private void act(Edit edit) {
    EntryKey key = edit.key();
    Scope home = key.kind() == Kind.TENANT ? Scope.GLOBAL : key.scope();
    Definitions usable = definitions.definitions(Stream.of(home)).apply(home);
    Map<String, Object> found = stored(key);
    edit.precondition().accept(found);
    if (edit.action() instanceof Edit.Put put) {
      set(key, put.shape());
      return;
    }
    if (found == null && !key.isImplicit()) {
      throw NotFound.entry(key, usable);
    }
    Map<String, Object> shape = requireNonNullElse(found, Map.of());
    if (edit.action() instanceof Edit.Revise revise) {
      set(key, revise.change().apply(shape, usable));
    } else if (shape.containsKey("system")) {
      throw DefinitionEdit.systemRole(
          new RoleKey(key.scope(), key.name()), edit.action() instanceof Edit.Delete);
    } else if (edit.action() instanceof Edit.Delete delete) {
      delete(key, delete.force());
    } else if (edit.action() instanceof Edit.Rename rename && !rename.name().equals(key.name())) {
      rename(key, shape, rename.name(), usable);
    }
  }

  private void delete(EntryKey key, boolean force) {
    if (!key.isImplicit()) {
      Uses uses = new Uses(transaction, key);
      if (!force) {
        uses.refuseAny();
      }
      uses.inBatches(
          key.kind() == Kind.TENANT ? this::deletePopulation : users -> repoint(users, uses, null));
    }
    set(key, null);
  }

  private void rename(EntryKey key, Map<String, Object> shape, String name, Definitions usable) {
    if (key.name().equals(Role.EVERYONE)
        || name.equals(Role.EVERYONE)
        || usable.role(name) != null) {
      throw new RefusedException(
          RefusedException.Kind.IN_USE,
          "%s cannot become %s: that name is taken, or one of the two is built in"
              .formatted(key, quote(name)));
    }
    Catalog was = definitions.catalog();
    Catalog renamed = CatalogEdits.namingInstead(was, key.name(), name);
    if (!key.scope().isGlobal() && !renamed.equals(was)) {
      throw new RefusedException(
          RefusedException.Kind.IN_USE,
          key + " is named by a feature or a constraint, which are global");
    }
    definitions.setCatalog(renamed);
    set(new EntryKey(Kind.ROLE, key.scope(), name), shape);
    Uses uses = new Uses(transaction, key);
    uses.inBatches(users -> repoint(users, uses, name));
    set(key, null);
  }

  private void repoint(List<EntryKey> users, Uses uses, @Nullable String name) {
    Kind kind = users.get(0).kind();
    if (kind == Kind.SUBJECT) {
      population.updateSubjects(
          facts(users, HoldingsKey.class),
          (key, usable, stored) ->
              EntryShapes.read(
                  uses.repoint(kind, PolicyWriter.holdings(stored), name), PolicyReader::holdings));
    } else {
      users.forEach(user -> set(user, uses.repoint(kind, requireNonNull(stored(user)), name)));
    }
  }

  /** A tenant's roles go with the tenant itself. */
  private void deletePopulation(List<EntryKey> entries) {
    population.deleteSubjects(facts(entries, HoldingsKey.class));
    population.updateResources(facts(entries, ResourceKey.class), (key, stored) -> Attributes.NONE);
  }

  /** Stores an entry, or for null removes it. */
  private void set(EntryKey key, @Nullable Map<String, Object> shape) {
    List<EntryKey> one = List.of(key);
    String tenant = key.scope().tenant();
    if (key.isImplicit() && shape == null && key.kind() != Kind.CONSTRAINTS) {
      deletePopulation(one);
    } else if (key.kind() == Kind.SUBJECT) {
      Holdings holdings = EntryShapes.read(requireNonNull(shape), PolicyReader::holdings);
      population.updateSubjects(
          facts(one, HoldingsKey.class), (unused, usable, stored) -> holdings);
    } else if (key.kind() == Kind.RESOURCE) {
      Attributes attributes = EntryShapes.read(requireNonNull(shape), PolicyReader::resource);
      population.updateResources(facts(one, ResourceKey.class), (unused, stored) -> attributes);
    } else if (tenant == null) {
      definitions.setCatalog(CatalogEdits.with(definitions.catalog(), key, shape));
    } else {
      Map<String, Tenant> stored = transaction.stored().tenants(List.of(tenant));
      Tenant after = CatalogEdits.with(stored.getOrDefault(tenant, Tenant.EMPTY), key, shape);
      definitions.setTenants(stored, after == null ? Map.of() : Map.of(tenant, after));
    }
  }

  private @Nullable Map<String, Object> stored(EntryKey key) {
    return new EntryShapes(transaction.stored().snapshot(List.of(key.fact()))).get(key);
  }

  private static <K> List<K> facts(List<EntryKey> keys, Class<K> type) {
    return keys.stream().map(EntryKey::fact).filter(type::isInstance).map(type::cast).toList();
  }
}

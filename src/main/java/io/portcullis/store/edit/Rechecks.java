package io.portcullis.store.edit;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.policy.AssignmentRules;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Constraints;
import io.portcullis.policy.DefinitionRules;
import io.portcullis.policy.Definitions;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.Role;
import io.portcullis.policy.Scope;
import io.portcullis.policy.Violation;
import io.portcullis.store.Columns;
import io.portcullis.store.FactKey.HoldingsKey;
import io.portcullis.store.Journal;
import io.portcullis.store.KeyColumns;
import io.portcullis.store.RefusedException;
import io.portcullis.store.RoleKey;
import io.portcullis.store.Transaction;
import io.portcullis.store.postgres.Session;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks the stored entries that a write did not name but may have made wrong. SQL narrows them
 * down, and the rules of the model judge them in batches, so memory does not grow with the store.
 */
final class Rechecks {
  /** The given roles and all that inherit them. */
  private static final String HEIRS =
      """
      WITH RECURSIVE heirs (scope, role) AS (
        SELECT r.scope, r.role FROM unnest($1::text[], $2::text[]) AS given (scope, role)
        JOIN roles r ON (r.scope, r.role) = (given.scope, given.role)
        UNION
        SELECT p.scope, p.role FROM heirs
        JOIN role_parents p ON (p.parent_scope, p.parent) = (heirs.scope, heirs.role))
      """;

  private static final String TENANTS_OF_HEIRS_AND_NAMESAKES =
      HEIRS
          + """
          SELECT scope FROM heirs WHERE scope <> ''
          UNION SELECT scope FROM roles WHERE role = ANY ($2::text[]) AND scope <> ''
          """;

  /** A role that is held globally counts in each of its holder's tenants too. */
  private static final String HOLDERS_OF_HEIRS =
      HEIRS
          + """
          SELECT DISTINCT beside.scope, beside.subject FROM heirs
          JOIN subject_roles held ON (held.role_scope, held.role) = (heirs.scope, heirs.role)
          JOIN subject_roles beside
            ON beside.subject = held.subject AND held.scope IN ('', beside.scope)
          """;

  private static final String ROLES_NAMED =
      "SELECT scope, role FROM roles WHERE role = ANY ($1::text[])";
  private static final String HOLDERS_OF_MANY =
      "SELECT scope, subject FROM subject_roles GROUP BY subject, scope HAVING count(*) > $1";

  /** Where the subjects that this write changed have roles in a tenant and global ones too. */
  private static final String CHANGED_ACROSS_SCOPES =
      """
      SELECT DISTINCT held.scope, held.subject FROM change_entries changed
      JOIN subject_roles held ON held.subject = changed.name AND changed.scope IN ('', held.scope)
      WHERE changed.revision = $1 AND changed.kind = 'subject' AND held.scope <> ''
        AND EXISTS (SELECT FROM subject_roles WHERE (subject, scope) = (changed.name, ''))
      """;

  private final Transaction transaction;
  private final Constraints earlier;
  private final Set<RoleKey> newlyGuarded = new HashSet<>();
  private final Set<RoleKey> newlyInheriting = new HashSet<>();
  private final Set<RoleKey> reshapedGlobal = new HashSet<>();

  Rechecks(Transaction transaction, Constraints earlier) {
    this.transaction = transaction;
    this.earlier = earlier;
  }

  void roleWritten(RoleKey key, @Nullable Role before, Role after) {
    if (after.guard() != null && (before == null || !after.guard().equals(before.guard()))) {
      newlyGuarded.add(key);
    }
    List<String> parents = before == null ? List.of() : before.inherits();
    boolean inheritsMore = !Set.copyOf(parents).containsAll(after.inherits());
    if (inheritsMore) {
      newlyInheriting.add(key);
    }
    if (key.scope().isGlobal() && (before == null || inheritsMore)) {
      reshapedGlobal.add(key);
    }
  }

  /** Refuses the write if the tables, as they now stand, break a rule. */
  void run(Catalog catalog, Function<Stream<Scope>, Function<Scope, Definitions>> definitions) {
    Session session = transaction.session();
    Constraints constraints = catalog.effectiveConstraints();
    Consumer<List<Row>> checkHolders = rows -> checkHolders(rows, definitions);
    if (!reshapedGlobal.isEmpty()) {
      Tuple roles = RoleKey.arguments(reshapedGlobal);
      session.inBatches(TENANTS_OF_HEIRS_AND_NAMESAKES, roles, rows -> checkTenants(rows, catalog));
    }
    Set<RoleKey> suspects = rolesWhoseHoldersMayBreakARule(constraints);
    if (!suspects.isEmpty()) {
      session.inBatches(HOLDERS_OF_HEIRS, RoleKey.arguments(suspects), checkHolders);
    }
    Integer most = constraints.maxRoles();
    if (most != null && most < requireNonNullElse(earlier.maxRoles(), Integer.MAX_VALUE)) {
      session.inBatches(HOLDERS_OF_MANY, Tuple.of(most.longValue()), checkHolders);
    }
    Journal journal = transaction.journal();
    if (!constraints.exclusiveRoles().isEmpty() && !journal.isEmpty()) {
      session.inBatches(CHANGED_ACROSS_SCOPES, Tuple.of(journal.revision()), checkHolders);
    }
  }

  private Set<RoleKey> rolesWhoseHoldersMayBreakARule(Constraints constraints) {
    Set<RoleKey> suspects = new HashSet<>(newlyGuarded);
    if (!constraints.exclusiveRoles().isEmpty()) {
      suspects.addAll(newlyInheriting);
    }
    List<String> newlyExclusive =
        constraints.exclusiveRoles().stream()
            .filter(set -> !earlier.exclusiveRoles().contains(set))
            .flatMap(List::stream)
            .toList();
    if (!newlyExclusive.isEmpty()) {
      List<Row> roles = transaction.session().query(ROLES_NAMED, Columns.of(newlyExclusive));
      roles.forEach(row -> suspects.add(RoleKey.of(row)));
    }
    return suspects;
  }

  private void checkTenants(List<Row> rows, Catalog catalog) {
    List<Violation> found = new ArrayList<>();
    transaction
        .stored()
        .tenants(rows.stream().map(row -> row.getString(0)).toList())
        .forEach((id, tenant) -> found.addAll(DefinitionRules.check(catalog, id, tenant)));
    RefusedException.refuseAny(found);
  }

  private void checkHolders(
      List<Row> rows, Function<Stream<Scope>, Function<Scope, Definitions>> definitions) {
    List<HoldingsKey> keys = rows.stream().map(KeyColumns::holdingsKey).toList();
    Function<Scope, Definitions> byScope = definitions.apply(keys.stream().map(HoldingsKey::scope));
    Set<HoldingsKey> needed = new HashSet<>(keys);
    keys.forEach(key -> needed.add(globalOf(key)));
    Map<HoldingsKey, Holdings> stored = transaction.stored().holdings(needed);
    List<Violation> found = new ArrayList<>();
    for (HoldingsKey key : keys) {
      Holdings local = stored.getOrDefault(key, Holdings.NONE);
      Holdings global = stored.getOrDefault(globalOf(key), Holdings.NONE);
      found.addAll(
          AssignmentRules.check(
              byScope.apply(key.scope()), key.subject(), local, global, transaction.now()));
    }
    RefusedException.refuseAny(found);
  }

  private static HoldingsKey globalOf(HoldingsKey key) {
    return new HoldingsKey(Scope.GLOBAL, key.subject());
  }
}

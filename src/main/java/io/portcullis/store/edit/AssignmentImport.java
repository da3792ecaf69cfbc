package io.portcullis.store.edit;

import static io.portcullis.policy.Text.quote;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import io.portcullis.policy.Assignment;
import io.portcullis.policy.AssignmentRules;
import io.portcullis.policy.Definitions;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.Merge;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Violation;
import io.portcullis.store.Columns;
import io.portcullis.store.FactKey.HoldingsKey;
import io.portcullis.store.KeyColumns;
import io.portcullis.store.NotFound;
import io.portcullis.store.RefusedException;
import io.portcullis.store.Transaction;
import io.portcullis.store.postgres.Session;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Assigns the rows of one upload within a transaction, and traces each broken rule to its line. The
 * good rows are written even after a bad one, so that the rules across scopes can judge them too.
 */
final class AssignmentImport {
  private static final String EXISTING = "SELECT scope FROM scopes WHERE scope = ANY ($1::text[])";

  private final Transaction transaction;
  private final ImportProgress progress;
  private final DefinitionEdit definitions;
  private final PopulationEdit population;
  private final BadLines bad = new BadLines();

  AssignmentImport(Transaction transaction, ImportProgress progress) {
    this.transaction = transaction;
    this.progress = progress;
    this.definitions = DefinitionEdit.of(transaction);
    this.population = new PopulationEdit(transaction, definitions);
  }

  void apply(Scope addressed, BulkImport.Feed<AssignmentRow> feed) {
    var unused = definitions.definitions(Stream.of(addressed)); // Refuses an unknown tenant.
    StagedRows staged = new StagedRows(transaction.session());
    feed.read(
        row -> {
          progress.countRead(1);
          staged.add(row);
        },
        bad);
    staged.bySubject(this::write);
    try {
      definitions.finish();
    } catch (RefusedException refused) {
      blameAcrossScopes(refused.violations(), staged);
      bad.refuseAny();
      throw refused;
    }
    bad.refuseAny();
  }

  private void write(Map<HoldingsKey, List<AssignmentRow>> batch) {
    population.updateSubjects(
        inExistingScopes(batch),
        (key, defined, stored) -> assign(defined, stored, requireNonNull(batch.get(key))));
    progress.countApplied(batch.values().stream().mapToLong(List::size).sum());
  }

  private List<HoldingsKey> inExistingScopes(Map<HoldingsKey, List<AssignmentRow>> batch) {
    Set<String> named =
        batch.keySet().stream().map(key -> KeyColumns.column(key.scope())).collect(toSet());
    Set<String> missing = new HashSet<>(named);
    Session session = transaction.session();
    session.query(EXISTING, Columns.of(named)).forEach(row -> missing.remove(row.getString(0)));
    List<Row> tenants =
        missing.isEmpty() ? List.of() : session.query(NotFound.TENANTS, Tuple.tuple());
    List<HoldingsKey> keys = new ArrayList<>();
    batch.forEach(
        (key, rows) -> {
          String scope = KeyColumns.column(key.scope());
          if (missing.contains(scope)) {
            String message = String.valueOf(NotFound.tenant(scope, tenants).getMessage());
            rows.forEach(row -> bad.add(row.line(), "tenant", message));
          } else {
            keys.add(key);
          }
        });
    return keys;
  }

  /** One subject's holdings with its rows. If they break a rule, the rows are tried one by one. */
  private Holdings assign(Definitions defined, Holdings stored, List<AssignmentRow> given) {
    List<AssignmentRow> rows = given.stream().map(row -> asDefined(row, defined)).toList();
    checkRepeats(rows);
    SubjectId subject = rows.get(0).subject();
    Holdings all = with(stored, rows);
    if (violations(defined, subject, stored, all).isEmpty()) {
      return all;
    }
    Holdings accepted = stored;
    for (AssignmentRow row : rows) {
      Holdings tried = with(accepted, List.of(row));
      List<Violation> found = violations(defined, subject, stored, tried);
      found.forEach(violation -> bad.add(row.line(), "role", violation.message()));
      accepted = found.isEmpty() ? tried : accepted;
    }
    return accepted;
  }

  /** Some systems save an accent apart from its letter. A role of exactly that name comes first. */
  private static AssignmentRow asDefined(AssignmentRow row, Definitions defined) {
    String name = row.role().name();
    String composed = Normalizer.normalize(name, Normalizer.Form.NFC);
    if (defined.role(name) != null || defined.role(composed) == null) {
      return row;
    }
    Assignment role = new Assignment(composed, row.role().expires());
    return new AssignmentRow(row.line(), row.scope(), row.subject(), role);
  }

  private void checkRepeats(List<AssignmentRow> rows) {
    Map<String, AssignmentRow> first = new HashMap<>();
    for (AssignmentRow row : rows) {
      AssignmentRow earlier = first.putIfAbsent(row.role().name(), row);
      if (earlier != null && !earlier.role().equals(row.role())) {
        String message = "line %d gives %s the same role with another expiry";
        bad.add(row.line(), "expires", message.formatted(earlier.line(), quote(row.subject())));
      }
    }
  }

  private static Holdings with(Holdings held, List<AssignmentRow> rows) {
    List<Assignment> stated = rows.stream().map(AssignmentRow::role).toList();
    return held.withRoles(Merge.assignments(held.roles(), stated));
  }

  private List<Violation> violations(
      Definitions defined, SubjectId subject, Holdings before, Holdings after) {
    long now = transaction.now();
    List<Violation> found =
        new ArrayList<>(AssignmentRules.check(defined, subject, after, Holdings.NONE, now));
    found.addAll(AssignmentRules.checkChange(defined, subject, before, after, now));
    return found;
  }

  /** A clash of a global role with a tenant's is laid on the last row that takes part in it. */
  private void blameAcrossScopes(List<Violation> violations, StagedRows staged) {
    Map<SubjectId, List<AssignmentRow>> rows =
        staged
            .of(violations.stream().map(it -> holderOf(it).subject().toString()).toList())
            .stream()
            .collect(Collectors.groupingBy(AssignmentRow::subject));
    for (Violation violation : violations) {
      HoldingsKey holder = holderOf(violation);
      rows.getOrDefault(holder.subject(), List.of()).stream()
          .filter(row -> row.scope().isGlobal() || row.scope().equals(holder.scope()))
          .filter(row -> violation.message().contains(quote(row.role().name())))
          .reduce((earlier, later) -> later)
          .ifPresent(row -> bad.add(row.line(), "role", violation.message()));
    }
  }

  private static HoldingsKey holderOf(Violation violation) {
    List<String> path = violation.path();
    return path.get(0).equals("tenants")
        ? new HoldingsKey(Scope.of(path.get(1)), SubjectId.parse(path.get(3)))
        : new HoldingsKey(Scope.GLOBAL, SubjectId.parse(path.get(1)));
  }
}

package io.portcullis.store.listing;

import io.portcullis.policy.Definitions;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.store.Database;
import io.portcullis.store.EntryKey;
import io.portcullis.store.EntryShapes;
import io.portcullis.store.FactKey;
import io.portcullis.store.FactKey.HoldingsKey;
import io.portcullis.store.KeyColumns;
import io.portcullis.store.RoleKey;
import io.portcullis.store.StoredPolicy;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.util.List;
import java.util.function.Function;

/**
 * Narrows down who may hold something, and where. Only the engine can tell who does, from a {@link
 * #slice}. Each call reads a bounded range of an index.
 */
public final class Holders {
  /**
   * How many subjects are assigned a role and have not seen it expire, and how many roles inherit
   * it.
   */
  public record Usage(long holders, long heirs) {}

  private static final String SUBJECTS =
      "SELECT scope, subject FROM subjects WHERE scope = $1 AND subject > $2 ORDER BY subject LIMIT $3";

  /** A global holding counts for those of its holders that the tenant records. */
  private static final String CARRIERS =
      """
      SELECT DISTINCT $1::text, found.subject
      FROM (SELECT $1::text UNION SELECT '') AS places (scope), LATERAL (
        SELECT held.subject FROM unnest($4::text[], $5::text[]) AS r (scope, role), LATERAL (
          SELECT subject FROM subject_roles it WHERE (role_scope, role) = (r.scope, r.role) AND %1$s) held
        UNION ALL SELECT held.subject FROM unnest($6::text[]) AS c (capability), LATERAL (
          SELECT subject FROM subject_capabilities it WHERE capability = c.capability AND %1$s) held
        UNION ALL (SELECT subject FROM subject_grants it WHERE $7 AND pattern IS NOT NULL AND %2$s)) found
      ORDER BY 2 LIMIT $3
      """;

  private static final String NEXT_HERE =
      """
      scope = places.scope AND subject > $2 AND (places.scope = $1
        OR EXISTS (SELECT FROM subjects s WHERE (s.scope, s.subject) = ($1, it.subject)))
      %s ORDER BY subject LIMIT $3
      """;
  private static final String CARRIERS_PAGE =
      CARRIERS.formatted(NEXT_HERE.formatted(""), NEXT_HERE.formatted("GROUP BY subject"));

  private static final String TENANTS =
      """
      (SELECT scope, subject FROM subjects WHERE subject = $1 AND scope > $2 ORDER BY scope LIMIT $3)
      UNION (SELECT scope, $1 FROM scopes WHERE scope > $2 AND $4
               AND EXISTS (SELECT FROM subjects WHERE (scope, subject) = ('', $1))
             ORDER BY scope LIMIT $3)
      ORDER BY scope LIMIT $3
      """;

  /** Counting all and subtracting the expired lets both counts stay within an index. */
  private static final String USAGE =
      """
      WITH RECURSIVE counted (holders, heirs, number, total) AS (
        SELECT 0::bigint, 0::bigint, 0, 0::bigint
        UNION ALL SELECT n.assigned - n.expired, n.heirs, number + 1, total + n.assigned
        FROM counted,
          LATERAL (SELECT ($1::text[])[number + 1], ($2::text[])[number + 1]) r (scope, role),
          LATERAL (SELECT
            (SELECT count(*) FROM subject_roles WHERE (role_scope, role) = (r.scope, r.role) %1$s),
            (SELECT count(*) FROM subject_roles WHERE (role_scope, role) = (r.scope, r.role) %1$s
               AND expires <= now()),
            (SELECT count(*) FROM role_parents WHERE (parent_scope, parent) = (r.scope, r.role) %1$s)
            OFFSET 0) n (assigned, expired, heirs)
        WHERE number < cardinality($1::text[]) AND total < 200000)
      SELECT holders, heirs FROM counted WHERE number > 0 ORDER BY number
      """;

  private final Database database;

  public Holders(Database database) {
    this.database = database;
  }

  /** The part of the policy that decides for these subjects, read in one statement. */
  public <T> Future<T> slice(List<HoldingsKey> subjects, Function<Policy, T> offLoop) {
    return read(StoredPolicy.factsOf(subjects), Scope.GLOBAL, offLoop);
  }

  /** What a scope can use. A tenant that does not exist is refused. */
  public Future<Definitions> definitions(Scope scope) {
    return read(
        List.of(new FactKey.CatalogKey(), EntryShapes.definitionsOf(scope)),
        scope,
        policy -> policy.definitions(scope));
  }

  /** The next subjects that the scope records. */
  public Future<List<HoldingsKey>> subjects(Scope scope, String after, int limit) {
    return keys(SUBJECTS, Tuple.of(KeyColumns.column(scope), after, (long) limit));
  }

  /** Those of them that are assigned one of the roles or capabilities, or else have any grant. */
  public Future<List<HoldingsKey>> carriers(
      Definitions usable,
      List<String> roles,
      List<String> capabilities,
      boolean grants,
      String after,
      int limit) {
    String scope = KeyColumns.column(usable.scope());
    return keys(
        CARRIERS_PAGE,
        Tuple.of(scope, after, (long) limit)
            .addArrayOfString(
                roles.stream()
                    .map(it -> usable.tenantRoles().containsKey(it) ? scope : "")
                    .toArray(String[]::new))
            .addArrayOfString(roles.toArray(String[]::new))
            .addArrayOfString(capabilities.toArray(String[]::new))
            .addBoolean(grants));
  }

  /**
   * The subject in the next tenants that record it; or in all, if asked and it is recorded
   * globally.
   */
  public Future<List<HoldingsKey>> tenants(
      SubjectId subject, boolean throughGlobal, String after, int limit) {
    return keys(TENANTS, Tuple.of(subject.toString(), after, (long) limit, throughGlobal));
  }

  /**
   * The use of each role within a tenant, or from the global scope, everywhere. It stops after the
   * role that takes it past 200,000 assignments.
   */
  public Future<List<Usage>> usage(Scope scope, List<EntryKey> roles) {
    Tuple arguments =
        RoleKey.arguments(roles.stream().map(it -> new RoleKey(it.scope(), it.name())).toList());
    return (scope.isGlobal()
            ? database.query(USAGE.formatted(""), arguments)
            : database.query(
                USAGE.formatted("AND scope = $3"), arguments.addString(scope.tenant())))
        .map(rows -> rows.stream().map(row -> new Usage(row.getLong(0), row.getLong(1))).toList());
  }

  private <T> Future<T> read(List<FactKey> facts, Scope scope, Function<Policy, T> offLoop) {
    return new ScopedReads(database).read(facts, scope, offLoop.compose(StoredPolicy::slice));
  }

  private Future<List<HoldingsKey>> keys(String sql, Tuple arguments) {
    return database
        .query(sql, arguments)
        .map(rows -> rows.stream().map(KeyColumns::holdingsKey).toList());
  }
}

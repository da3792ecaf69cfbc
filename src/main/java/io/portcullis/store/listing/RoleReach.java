package io.portcullis.store.listing;

import io.portcullis.policy.Scope;
import io.portcullis.store.Database;
import io.portcullis.store.KeyColumns;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;

/**
 * Whom a change to a role would touch.
 *
 * @param subjects those assigned the role or one that inherits it, each counted once
 * @param tenants those in which they are assigned it
 * @param heirs the roles that inherit it, at any depth
 * @param complete false if counting stopped early, so that the first two are lower bounds
 */
public record RoleReach(long subjects, long tenants, long heirs, boolean complete) {
  private static final long MOST_ASSIGNMENTS = 200_000;

  /** An empty $2 is the global scope, which counts everywhere. */
  private static final String SQL =
      """
      WITH RECURSIVE family (scope, role) AS (
        SELECT scope, role FROM roles WHERE role = $1 AND scope IN ('', $2)
        UNION SELECT heir.scope, heir.role FROM family f
          JOIN role_parents heir ON (heir.parent_scope, heir.parent) = (f.scope, f.role)
          WHERE $2 = '' OR heir.scope IN ('', $2)),
      assigned AS (
        SELECT held.* FROM family f, LATERAL (
          SELECT scope, subject, expires FROM subject_roles
          WHERE (role_scope, role) = (f.scope, f.role) %s OFFSET 0) held
        LIMIT $3)
      SELECT count(DISTINCT subject) FILTER (WHERE live),
             count(DISTINCT scope) FILTER (WHERE live AND scope <> ''),
             (SELECT count(*) - 1 FROM family),
             count(*) < $3
      FROM assigned, LATERAL (SELECT expires IS NULL OR expires > now()) it (live)
      """;

  /** Counts within a tenant, or from the global scope, everywhere. */
  public static Future<RoleReach> of(Database database, Scope scope, String role) {
    return database
        .query(
            SQL.formatted(scope.isGlobal() ? "" : "AND scope = $2"),
            Tuple.of(role, KeyColumns.column(scope), MOST_ASSIGNMENTS + 1))
        .map(rows -> rows.iterator().next())
        .map(
            row ->
                new RoleReach(
                    row.getLong(0),
                    row.getLong(1),
                    Math.max(0, row.getLong(2)),
                    row.getBoolean(3)));
  }
}

package io.portcullis.store.listing;

import io.portcullis.policy.Assignment;
import io.portcullis.policy.Scope;
import io.portcullis.store.Database;
import io.portcullis.store.KeyColumns;
import io.portcullis.store.NotFound;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Reads who is assigned which role in one scope, from one snapshot and in bounded memory. */
public final class RoleMatrix {
  private static final String SCOPE = "SELECT scope FROM scopes WHERE scope = $1";

  private static final String ROLES =
      "SELECT role FROM roles WHERE scope IN ('', $1) AND role <> 'everyone' ORDER BY role";

  private static final String SUBJECTS =
      """
      SELECT s.subject, held.roles, held.expiries FROM subjects s, LATERAL (
        SELECT array_agg(role::text) AS roles,
          array_agg((extract(epoch FROM expires) * 1000)::bigint) AS expiries
        FROM subject_roles
        WHERE (subject, scope) = (s.subject, s.scope) AND (expires IS NULL OR expires > now())) held
      WHERE s.scope = $1 AND held.roles IS NOT NULL ORDER BY s.subject
      """;

  private final Database database;

  public RoleMatrix(Database database) {
    this.database = database;
  }

  /**
   * Reads the matrix, leaving out what has expired. The readers run on a thread that may block.
   *
   * @param reader takes the roles that the scope can use, and gives the reader of each subject
   */
  public Future<Void> read(
      Scope scope, Function<List<String>, BiConsumer<String, List<Assignment>>> reader) {
    String id = KeyColumns.column(scope);
    return database
        .snapshot(
            session -> {
              if (session.query(SCOPE, Tuple.of(id)).isEmpty()) {
                throw NotFound.tenant(id, List.of());
              }
              List<String> roles =
                  session.query(ROLES, Tuple.of(id)).stream().map(row -> row.getString(0)).toList();
              BiConsumer<String, List<Assignment>> subjects = reader.apply(roles);
              session.inBatches(
                  SUBJECTS,
                  Tuple.of(id),
                  rows -> rows.forEach(row -> subjects.accept(row.getString(0), assignments(row))));
              return roles;
            })
        .mapEmpty();
  }

  private static List<Assignment> assignments(Row row) {
    String[] roles = row.getArrayOfStrings(1);
    Long[] expiries = row.getArrayOfLongs(2);
    List<Assignment> held = new ArrayList<>();
    for (int i = 0; i < roles.length; i++) {
      held.add(
          new Assignment(roles[i], expiries[i] == null ? null : Instant.ofEpochMilli(expiries[i])));
    }
    return held;
  }
}

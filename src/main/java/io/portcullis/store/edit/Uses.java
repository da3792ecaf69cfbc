package io.portcullis.store.edit;

import static io.portcullis.policy.Text.quote;
import static java.util.stream.Collectors.joining;

import io.portcullis.policy.PermissionPattern;
import io.portcullis.store.Difference.Kind;
import io.portcullis.store.EntryKey;
import io.portcullis.store.KeyColumns;
import io.portcullis.store.RefusedException;
import io.portcullis.store.Transaction;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the entries that refer to a definition or belong to a tenant. */
final class Uses {
  private static final int MOST_NAMED = 5;

  // Each gives a verb, the user's kind, scope and name, and when the use ends.
  private static final String OF_ROLE =
      """
      SELECT 'held by', 'SUBJECT', scope, subject, expires FROM subject_roles
      WHERE (role_scope, role) = ($1, $2)
      UNION ALL SELECT 'inherited by', 'ROLE', scope, role, NULL FROM role_parents
      WHERE (parent_scope, parent) = ($1, $2)
      """;
  private static final String OF_CAPABILITY =
      """
      SELECT 'held by', 'SUBJECT', scope, subject, expires FROM subject_capabilities WHERE capability = $2
      UNION ALL SELECT 'part of the role', 'ROLE', scope, role, NULL FROM role_capabilities WHERE capability = $2
      """;
  private static final String OF_FEATURE =
      """
      SELECT 'flagged for', 'SUBJECT', scope, subject, NULL::timestamptz FROM subject_flags WHERE feature = $2
      UNION ALL SELECT 'flagged for', 'TENANT', scope, scope, NULL FROM tenant_flags WHERE feature = $2
      """;
  private static final String OF_PERMISSION =
      """
      SELECT 'allowed to', kind, scope, name, max(coalesce(expires, 'infinity')) FROM (
        SELECT 'SUBJECT', scope, subject, effect, pattern, expires FROM subject_grants
        UNION ALL SELECT 'ROLE', scope, role, effect, pattern, expires FROM role_grants
        UNION ALL SELECT 'CAPABILITY', '', capability, effect, pattern, expires FROM capability_grants
      ) grants (kind, scope, name, effect, pattern, expires)
      WHERE effect = 'allow' AND translate(pattern, ': ', '..') = translate($2, ': ', '..')
      GROUP BY kind, scope, name
      """;
  private static final String OF_TENANT =
      """
      SELECT 'home to', 'SUBJECT', scope, subject, NULL::timestamptz FROM subjects WHERE scope = $2
      UNION ALL SELECT 'home to', 'RESOURCE', scope, object, NULL FROM resources WHERE scope = $2
      UNION ALL SELECT 'home to', 'ROLE', scope, role, NULL FROM roles WHERE scope = $2
      """;

  private final Transaction transaction;
  private final EntryKey used;
  private final String with;

  Uses(Transaction transaction, EntryKey used) {
    this.transaction = transaction;
    this.used = used;
    String rows =
        switch (used.kind()) {
          case ROLE -> OF_ROLE;
          case CAPABILITY -> OF_CAPABILITY;
          case FEATURE -> OF_FEATURE;
          case PERMISSION -> OF_PERMISSION;
          case TENANT -> OF_TENANT;
          default -> throw new IllegalArgumentException("nothing can use " + used);
        };
    // PostgreSQL has to learn the type of every parameter, even one that the query does not need.
    this.with =
        "WITH typed AS (SELECT $1::text), uses (verb, kind, scope, name, expires) AS ("
            + rows
            + ")";
  }

  /** Refuses the write, naming some users, if there is any whose use has not expired. */
  void refuseAny() {
    String sql =
        with
            + """
        SELECT * FROM (
          SELECT kind, scope, name, verb, count(*) OVER (PARTITION BY verb),
                 row_number() OVER (PARTITION BY verb ORDER BY scope, name) AS number
          FROM uses WHERE expires IS NULL OR expires > to_timestamp($3::bigint / 1000.0)) live
        WHERE number <= %d ORDER BY verb, number
        """
                .formatted(MOST_NAMED);
    Map<String, List<Row>> byVerb =
        transaction.session().query(sql, arguments().addLong(transaction.now())).stream()
            .collect(
                Collectors.groupingBy(row -> row.getString(3), TreeMap::new, Collectors.toList()));
    if (!byVerb.isEmpty()) {
      String uses = byVerb.values().stream().map(Uses::describe).collect(joining(", and "));
      String remedy = used.kind() == Kind.TENANT ? "delete them too" : "take it from them";
      throw new RefusedException(
          RefusedException.Kind.IN_USE, used + " is " + uses + "; use force to " + remedy);
    }
  }

  /** Hands over all users in batches, each of one kind. */
  void inBatches(Consumer<List<EntryKey>> reader) {
    transaction
        .session()
        .inBatches(
            with + "SELECT kind, scope, name FROM uses",
            arguments(),
            rows ->
                rows.stream()
                    .map(Uses::user)
                    .collect(Collectors.groupingBy(EntryKey::kind))
                    .values()
                    .forEach(reader));
  }

  /** A user's shape with another name in place of the used one, or for null, without it. */
  Map<String, Object> repoint(Kind user, Map<String, Object> shape, @Nullable String name) {
    String key =
        switch (used.kind()) {
          case ROLE -> user == Kind.ROLE ? "inherits" : "roles";
          case CAPABILITY -> "capabilities";
          case FEATURE -> "flags";
          default -> "allow";
        };
    Map<String, Object> result = new LinkedHashMap<>(shape);
    result.computeIfPresent(key, (unused, value) -> repoint(value, name));
    return result;
  }

  private Object repoint(Object value, @Nullable String name) {
    if (value instanceof Map<?, ?> flags) {
      Map<?, ?> rest = new LinkedHashMap<>(flags);
      rest.remove(used.name());
      return rest;
    }
    List<Object> items = new ArrayList<>();
    for (Object item : (List<?>) value) {
      Map<Object, Object> full =
          new LinkedHashMap<>(
              item instanceof Map<?, ?> map ? map : Map.of(used.kind().word(), item));
      if (!isUsedName(String.valueOf(full.get(used.kind().word())))) {
        items.add(item);
      } else if (name != null) {
        full.put(used.kind().word(), name);
        items.add(item instanceof Map<?, ?> ? full : name);
      }
    }
    return items;
  }

  private boolean isUsedName(String name) {
    return used.kind() == Kind.PERMISSION
        ? PermissionPattern.parse(name).equals(PermissionPattern.parse(used.name()))
        : name.equals(used.name());
  }

  private static String describe(List<Row> rows) {
    String named =
        rows.stream()
            .map(Uses::user)
            .map(
                it ->
                    it.kind() == Kind.TENANT
                        ? it.toString()
                        : quote(it.name()) + " in " + it.scope())
            .collect(joining(", "));
    long others = rows.get(0).getLong(4) - rows.size();
    return rows.get(0).getString(3) + " " + named + (others == 0 ? "" : " and " + others + " more");
  }

  private static EntryKey user(Row row) {
    return new EntryKey(
        Kind.valueOf(row.getString(0)), KeyColumns.scopeOf(row.getString(1)), row.getString(2));
  }

  private Tuple arguments() {
    return Tuple.tuple().addString(KeyColumns.column(used.scope())).addString(used.name());
  }
}

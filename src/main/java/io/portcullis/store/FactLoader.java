package io.portcullis.store;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.portcullis.policy.SubjectId;
import io.portcullis.store.FactKey.HoldingsKey;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reads facts for the caches. */
public final class FactLoader {
  private static final String LOAD =
      """
      SELECT counter.identity, counter.revision, CASE k.kind WHEN '' THEN NULL %s END
      FROM counter LEFT JOIN unnest($1::text[], $2::text[], $3::text[])
        WITH ORDINALITY k (kind, scope, name, number) ON true
      ORDER BY k.number
      """;

  private static final Map<String, String> FACT_BY_KIND =
      Map.of(
          "c",
          FactSql.CATALOG,
          "t",
          FactSql.TENANT + " FROM scopes t WHERE t.scope = k.scope",
          "h",
          FactSql.HOLDINGS + " FROM subjects s WHERE (s.scope, s.subject) = (k.scope, k.name)",
          "r",
          FactSql.RESOURCE + " FROM resources WHERE (scope, object) = (k.scope, k.name)",
          "k",
          StoredKey.JSON + " FROM api_keys WHERE id = k.name",
          "o",
          """
          (extract(epoch FROM issued_before) * 1000)::bigint::text
          FROM token_cut_offs WHERE subject = k.name
          """);

  private static final Map<List<String>, String> LOAD_BY_KINDS = new ConcurrentHashMap<>();

  private static final String TENANTS_OF =
      "SELECT scope FROM subjects WHERE subject = $1 AND scope > '' ORDER BY scope LIMIT $2";
  private static final String HOLDINGS_KEYS =
      """
      SELECT scope, subject FROM subjects WHERE (scope, subject) > ($1, $2)
      ORDER BY scope, subject LIMIT $3
      """;

  private final Database database;

  public FactLoader(Database database) {
    this.database = database;
  }

  /** Reads the facts, and the revision at which they hold, in one statement. */
  public Future<Snapshot> load(List<? extends FactKey> keys) {
    List<FactKey> asked = List.copyOf(keys);
    return database.query(statement(asked), arguments(asked)).map(rows -> snapshot(asked, rows));
  }

  /** The first tenants, by id, in which anything is stored about the subject. */
  public Future<List<String>> tenantsOf(SubjectId subject, int limit) {
    return database
        .query(TENANTS_OF, Tuple.of(subject.toString(), (long) limit))
        .map(rows -> rows.stream().map(row -> row.getString(0)).toList());
  }

  /** A page of the keys of all stored holdings, starting after a key or at the beginning. */
  public Future<List<HoldingsKey>> holdingsKeys(@Nullable HoldingsKey after, int limit) {
    KeyColumns from = after == null ? new KeyColumns("", "", "") : KeyColumns.of(after);
    return database
        .query(HOLDINGS_KEYS, Tuple.of(from.scope(), from.name(), (long) limit))
        .map(rows -> rows.stream().map(KeyColumns::holdingsKey).toList());
  }

  /**
   * Has a branch only for the kinds of these keys. PostgreSQL sets up every branch at each
   * execution, taken or not, and that costs several times as much as reading a subject.
   */
  static String statement(Collection<? extends FactKey> keys) {
    List<String> kinds =
        keys.stream().map(key -> KeyColumns.of(key).kind()).distinct().sorted().toList();
    return LOAD_BY_KINDS.computeIfAbsent(
        kinds,
        first -> LOAD.formatted(kinds.stream().map(FactLoader::branch).collect(joining(" "))));
  }

  private static String branch(String kind) {
    return "WHEN '%s' THEN (SELECT %s)".formatted(kind, FACT_BY_KIND.get(kind));
  }

  static Tuple arguments(Collection<? extends FactKey> keys) {
    List<KeyColumns> columns = keys.stream().map(KeyColumns::of).toList();
    return Columns.of(columns, List.of(KeyColumns::kind, KeyColumns::scope, KeyColumns::name));
  }

  static Snapshot snapshot(Collection<? extends FactKey> keys, Iterable<Row> rows) {
    Map<FactKey, String> json = new LinkedHashMap<>();
    Iterator<Row> inOrder = rows.iterator();
    for (FactKey key : keys) {
      json.put(key, requireNonNullElse(inOrder.next().getString(2), Snapshot.ABSENT));
    }
    Row first = rows.iterator().next();
    return new Snapshot(first.getUUID(0), first.getLong(1), Collections.unmodifiableMap(json));
  }
}

package io.portcullis.store.trail;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.json.Document;
import io.portcullis.policy.Scope;
import io.portcullis.store.Author;
import io.portcullis.store.Database;
import io.portcullis.store.KeyColumns;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the change log as an audit trail. */
public final class History {
  private static final String CHANGES =
      """
      SELECT revision, made_at, actor, address, reason, action, scope, target
      FROM changes c WHERE %s ORDER BY revision %s LIMIT %d
      """;

  /* One sync can leave a million entries in a tenant, so this leaps from revision to revision. */
  private static final String OF_TENANT =
      """
      revision = ANY (ARRAY(
        WITH RECURSIVE walk (at) AS (
          SELECT %1$s::bigint
          UNION ALL
          SELECT %2$s(
            (SELECT %3$s(revision) FROM changes
             WHERE scope = %4$s AND scope <> '' AND revision %5$s at),
            (SELECT %3$s(revision) FROM change_entries
             WHERE scope = %4$s AND scope <> '' AND revision %5$s at))
          FROM walk WHERE at BETWEEN %6$s)
        SELECT at FROM walk WHERE (SELECT %7$s FROM changes WHERE revision = at) LIMIT %8$d))
      """;
  private static final String OF_ENTRY =
      """
      revision = ANY (ARRAY(
        SELECT revision FROM (
          SELECT revision, scope FROM change_entries WHERE name = %s AND kind = %s OFFSET 0) e
        WHERE %s))
      """;

  /* Times rise with revisions, so a span of time is a span of revisions. */
  private static final String SPAN =
      """
      SELECT coalesce((SELECT revision FROM changes WHERE made_at < $1
                       ORDER BY made_at DESC LIMIT 1), 0),
             (SELECT revision FROM changes WHERE made_at >= $2 ORDER BY made_at LIMIT 1)
      """;
  private static final String ENTRIES =
      """
      SELECT scope, kind, name, before::text, after::text
      FROM change_entries WHERE %s ORDER BY scope, kind, name LIMIT %d
      """;

  /**
   * A change, without its entries.
   *
   * @param target the name of the one entry that it addressed, if there is one
   */
  public record Head(
      long revision,
      Instant at,
      Author author,
      String action,
      Scope scope,
      @Nullable String target) {}

  /** The revisions strictly between two, to be read from one end. */
  public record Span(long after, long before, boolean newestFirst) {}

  /** A place in the order of a change's entries. */
  public record Position(Scope scope, String kind, String name) {}

  private final Database database;

  public History(Database database) {
    this.database = database;
  }

  /** The changes that match. One made outside the filter's tenant keeps its own words to itself. */
  public Future<List<Head>> changes(HistoryFilter filter, Span span, int limit) {
    return narrowed(span, filter)
        .compose(within -> select(filter, within, Limit.covering(limit)))
        .map(rows -> rows.stream().limit(limit).map(row -> headOf(row, filter)).toList());
  }

  /** The entries of a change that the filter shows, by scope, kind and name. */
  public Future<List<LoggedEntry>> entries(
      long revision, HistoryFilter filter, @Nullable Position after, int limit) {
    Where where = filter.onEntries(new Where().and("revision = ?", revision));
    if (after != null) {
      String rest = where.bind(after.kind()) + ", " + where.bind(after.name());
      if (filter.tenant() == null) {
        where.and("(scope, kind, name) > (?, " + rest + ")", KeyColumns.column(after.scope()));
      } else {
        where.and("(kind, name) > (" + rest + ")");
      }
    }
    return database
        .query(ENTRIES.formatted(where.sql(), Limit.covering(limit)), where.arguments())
        .map(rows -> rows.stream().limit(limit).map(History::entryOf).toList());
  }

  private Future<Span> narrowed(Span span, HistoryFilter filter) {
    if (filter.since() == null && filter.until() == null) {
      return Future.succeededFuture(span);
    }
    Tuple times = Tuple.tuple();
    Stream.of(filter.since(), filter.until())
        .forEach(time -> times.addValue(time == null ? null : Where.value(time)));
    return database
        .query(SPAN, times)
        .map(rows -> rows.iterator().next())
        .map(
            row ->
                new Span(
                    Math.max(span.after(), row.getLong(0)),
                    Math.min(span.before(), requireNonNullElse(row.getLong(1), Long.MAX_VALUE)),
                    span.newestFirst()));
  }

  private Future<RowSet<Row>> select(HistoryFilter filter, Span span, int limit) {
    Where where = new Where();
    String after = where.bind(span.after());
    String before = where.bind(span.before());
    where.and("revision > " + after).and("revision < " + before).and("actor = ?", filter.actor());
    String tenant = filter.tenant() == null ? null : where.bind(filter.tenant());
    HistoryFilter.Entry entry = filter.entry();
    if (entry != null) {
      String inScope = tenant == null ? "true" : "scope = " + tenant;
      where.and(
          OF_ENTRY.formatted(where.bind(entry.name()), where.bind(entry.kind().word()), inScope));
    } else if (tenant != null) {
      String bounds = after + " AND " + before;
      where.and(
          span.newestFirst()
              ? OF_TENANT.formatted(
                  before, "greatest", "max", tenant, "<", bounds, where.sql(), limit)
              : OF_TENANT.formatted(
                  after, "least", "min", tenant, ">", bounds, where.sql(), limit));
    }
    String sql = CHANGES.formatted(where.sql(), span.newestFirst() ? "DESC" : "ASC", limit);
    return database.query(sql, where.arguments());
  }

  /** The reason or target of a global change, such as a sync, may well name other tenants. */
  private static Head headOf(Row row, HistoryFilter filter) {
    Scope scope = KeyColumns.scopeOf(row.getString("scope"));
    boolean own = filter.tenant() == null || filter.tenant().equals(scope.tenant());
    String actor = row.getString("actor");
    return new Head(
        row.getLong("revision"),
        row.getOffsetDateTime("made_at").toInstant(),
        own
            ? new Author(actor, row.getString("address"), row.getString("reason"))
            : new Author(actor, null, null),
        row.getString("action"),
        own ? scope : Scope.GLOBAL,
        own ? row.getString("target") : null);
  }

  private static LoggedEntry entryOf(Row row) {
    return new LoggedEntry(
        row.getString(1),
        KeyColumns.scopeOf(row.getString(0)),
        row.getString(2),
        parse(row.getString(3)),
        parse(row.getString(4)));
  }

  private static @Nullable Map<String, Object> parse(@Nullable String json) {
    return json == null ? null : Document.parse("the change log", json).root().values();
  }
}

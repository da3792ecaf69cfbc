package io.portcullis.store.trail;

import io.portcullis.store.Database;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Searches the decision log. */
public final class DecisionReads {
  private static final String PAGE =
      """
      SELECT decided_at, id, node, request_id, subject, impersonator, tenant, route, method, path,
             requirement, permissions, object, outcome, reason, address
      FROM %s WHERE %s ORDER BY decided_at DESC, id DESC LIMIT %s
      """;
  private static final String SUMMARY =
      """
      WITH counted AS (
        SELECT floor(date_part('epoch', decided_at) / %1$s::bigint)::bigint * %1$s::bigint AS start,
               route,
               count(*) FILTER (WHERE outcome = 'allow') AS a,
               count(*) FILTER (WHERE outcome = 'deny') AS d,
               count(*) FILTER (WHERE outcome = 'shadow_deny') AS s
        FROM %2$s WHERE %3$s GROUP BY 1, 2)
      SELECT sum(a)::bigint, sum(d)::bigint, sum(s)::bigint, start, NULL FROM counted GROUP BY start
      UNION ALL
      (SELECT sum(a)::bigint, sum(d)::bigint, sum(s)::bigint, NULL, route FROM counted
       WHERE route IS NOT NULL GROUP BY route ORDER BY sum(a + d + s) DESC, route LIMIT 100)
      """;
  private static final String DROPPED =
      "SELECT coalesce(sum(dropped), 0)::bigint FROM decision_gaps WHERE %s";

  /** A place in the log's order. */
  public record Position(Instant at, long id) {
    public static Position of(DecisionRecord entry) {
      return new Position(entry.at(), entry.id());
    }
  }

  /** How many decisions had each outcome. */
  public record Counts(long allow, long deny, long shadowDeny) {
    public static final Counts NONE = new Counts(0, 0, 0);
  }

  /**
   * Decisions, counted.
   *
   * @param overTime by the start of each step that has any
   * @param byRoute the hundred routes that have the most, from the busiest down
   */
  public record Summary(Map<Instant, Counts> overTime, Map<String, Counts> byRoute) {}

  private final Database database;

  public DecisionReads(Database database) {
    this.database = database;
  }

  /** The newest entries that match, or those that are next older than a position. */
  public Future<List<DecisionRecord>> page(
      DecisionFilter filter, @Nullable Position before, int limit) {
    Where where = filter.where();
    if (before != null) {
      where.and(
          "(decided_at, id) < (%s, %s)"
              .formatted(where.bind(before.at()), where.bind(before.id())));
    }
    // The planner has to see the limit, or it may sort all that matches.
    String sql = PAGE.formatted(filter.source(), where.sql(), Limit.covering(limit));
    return database
        .query(sql, where.arguments())
        .map(rows -> rows.stream().limit(limit).map(DecisionReads::recordOf).toList());
  }

  /** Steps are whole seconds, counted from 1970. */
  public Future<Summary> summary(DecisionFilter filter, Duration step) {
    Where where = filter.where();
    String sql = SUMMARY.formatted(where.bind(step.toSeconds()), filter.source(), where.sql());
    return database.query(sql, where.arguments()).map(DecisionReads::summaryOf);
  }

  /** How many decisions, of any tenant, went unrecorded around the filter's span of time. */
  public Future<Long> dropped(DecisionFilter filter) {
    Where where =
        new Where().and("last_at >= ?", filter.since()).and("first_at < ?", filter.until());
    return database
        .query(DROPPED.formatted(where.sql()), where.arguments())
        .map(rows -> rows.iterator().next().getLong(0));
  }

  private static Summary summaryOf(RowSet<Row> rows) {
    Summary summary = new Summary(new TreeMap<>(), new LinkedHashMap<>());
    for (Row row : rows) {
      Counts counts = new Counts(row.getLong(0), row.getLong(1), row.getLong(2));
      if (row.getLong(3) == null) {
        summary.byRoute().put(row.getString(4), counts);
      } else {
        summary.overTime().put(Instant.ofEpochSecond(row.getLong(3)), counts);
      }
    }
    return summary;
  }

  private static DecisionRecord recordOf(Row row) {
    return new DecisionRecord(
        row.getOffsetDateTime("decided_at").toInstant(),
        row.getLong("id"),
        row.getString("node"),
        row.getString("request_id"),
        row.getString("subject"),
        row.getString("impersonator"),
        row.getString("tenant"),
        row.getString("route"),
        row.getString("method"),
        row.getString("path"),
        row.getString("requirement"),
        List.of(row.getArrayOfStrings("permissions")),
        row.getString("object"),
        DecisionRecord.Outcome.parse(row.getString("outcome")),
        row.getString("reason"),
        row.getString("address"));
  }
}

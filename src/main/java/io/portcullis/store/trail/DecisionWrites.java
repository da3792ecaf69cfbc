package io.portcullis.store.trail;

import io.portcullis.format.JsonText;
import io.portcullis.store.Database;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Appends to the decision log and prunes it. Nothing here takes the counter lock. */
public final class DecisionWrites {
  private static final String APPEND =
      """
      WITH added AS (
        INSERT INTO decisions
        SELECT * FROM json_populate_recordset(NULL::decisions, $1::text::json)
        ON CONFLICT DO NOTHING
        RETURNING decided_at, id, permissions)
      INSERT INTO decision_permissions
      SELECT translate(permission, ': ', '..'), decided_at, id
      FROM added, unnest(permissions) AS permission
      ON CONFLICT DO NOTHING
      """;
  private static final String GAP =
      """
      INSERT INTO decision_gaps (first_at, last_at, id, node, dropped) VALUES ($1, $2, $3, $4, $5)
      ON CONFLICT DO NOTHING
      """;

  /* Rows are named by their places, so that no plan can turn a small delete into a large join. */
  private static final String PRUNE =
      """
      WITH gone AS (
        DELETE FROM decisions WHERE ctid = ANY (ARRAY(
          SELECT ctid FROM decisions WHERE decided_at < $1
          ORDER BY decided_at LIMIT $2 FOR UPDATE SKIP LOCKED))
        RETURNING decided_at, id, permissions),
      unlisted AS (
        DELETE FROM decision_permissions WHERE ctid = ANY (ARRAY(
          SELECT (SELECT p.ctid FROM decision_permissions p
                  WHERE p.permission = translate(written, ': ', '..') COLLATE "C"
                    AND p.decided_at = gone.decided_at AND p.id = gone.id)
          FROM gone, unnest(permissions) AS written))),
      closed AS (
        DELETE FROM decision_gaps WHERE ctid = ANY (ARRAY(
          SELECT ctid FROM decision_gaps WHERE last_at < $1 LIMIT $2 FOR UPDATE SKIP LOCKED)))
      SELECT count(*) FROM gone
      """;

  /** Decisions that were to be recorded and were not. */
  public record Gap(long id, String node, Instant first, Instant last, long dropped) {}

  private final Database database;

  public DecisionWrites(Database database) {
    this.database = database;
  }

  /** Safe to repeat. The batch is encoded on the caller's thread. */
  public Future<Void> append(List<DecisionRecord> batch) {
    String rows = JsonText.compact(batch.stream().map(DecisionWrites::columnsOf).toList());
    return database.query(APPEND, Tuple.of(rows)).mapEmpty();
  }

  /** Safe to repeat. */
  public Future<Void> append(Gap gap) {
    Tuple row =
        Tuple.of(
            Where.value(gap.first()), Where.value(gap.last()), gap.id(), gap.node(), gap.dropped());
    return database.query(GAP, row).mapEmpty();
  }

  /** Deletes some of the oldest entries from before an instant, and says how many. */
  public Future<Long> prune(Instant before, int most) {
    return database
        .query(PRUNE, Tuple.of(Where.value(before), (long) most))
        .map(rows -> rows.iterator().next().getLong(0));
  }

  private static Map<String, @Nullable Object> columnsOf(DecisionRecord entry) {
    Map<String, @Nullable Object> row = new HashMap<>();
    row.put("decided_at", entry.at().toString());
    row.put("id", entry.id());
    row.put("node", entry.node());
    row.put("request_id", entry.requestId());
    row.put("subject", entry.subject());
    row.put("impersonator", entry.impersonator());
    row.put("tenant", entry.tenant());
    row.put("route", entry.route());
    row.put("method", entry.method());
    row.put("path", entry.path());
    row.put("requirement", entry.requirement());
    row.put("permissions", entry.permissions());
    row.put("object", entry.object());
    row.put("outcome", entry.outcome().word());
    row.put("reason", entry.reason());
    row.put("address", entry.address());
    return row;
  }
}

package io.portcullis.store.edit;

import static io.portcullis.policy.Text.quote;
import static java.util.Objects.requireNonNull;

import io.portcullis.policy.Assignment;
import io.portcullis.policy.SubjectId;
import io.portcullis.store.Columns;
import io.portcullis.store.FactKey;
import io.portcullis.store.KeyColumns;
import io.portcullis.store.postgres.Session;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The rows of an upload in a temporary table. PostgreSQL sorts them, on disk if need be, so that
 * each subject is checked and written once however its rows are scattered.
 */
final class StagedRows {
  private static final int MOST_OF_ONE_SUBJECT = 10_000;

  private static final String CREATE =
      """
      CREATE TEMPORARY TABLE staged (
        line integer, scope text COLLATE "C", subject text COLLATE "C", role text, expires bigint)
      ON COMMIT DROP
      """;

  private static final String INSERT =
      """
      INSERT INTO pg_temp.staged
      SELECT line::integer, scope, subject, role, expires::bigint
      FROM unnest($1::text[], $2::text[], $3::text[], $4::text[], $5::text[])
        AS given (line, scope, subject, role, expires)
      """;

  private static final String SORTED = "SELECT * FROM pg_temp.staged ORDER BY scope, subject, line";

  private static final String OF_SUBJECTS =
      "SELECT * FROM pg_temp.staged WHERE subject = ANY ($1::text[]) ORDER BY line";

  private static final List<Columns.Column<AssignmentRow>> COLUMNS =
      List.of(
          AssignmentRow::line,
          row -> KeyColumns.column(row.scope()),
          AssignmentRow::subject,
          row -> row.role().name(),
          row -> row.role().expires() == null ? null : row.role().expiresAtMillis());

  private final Session session;
  private final List<AssignmentRow> unsent = new ArrayList<>();

  StagedRows(Session session) {
    this.session = session;
    session.send(CREATE, Tuple.tuple());
    session.settle();
  }

  void add(AssignmentRow row) {
    unsent.add(row);
    if (unsent.size() == Session.BATCH) {
      send();
    }
  }

  /** Hands over all rows in batches. A subject's rows in one scope are never split. */
  void bySubject(Consumer<Map<FactKey.HoldingsKey, List<AssignmentRow>>> reader) {
    send();
    Map<FactKey.HoldingsKey, List<AssignmentRow>> batch = new LinkedHashMap<>();
    session.inBatches(
        SORTED,
        Tuple.tuple(),
        rows -> {
          rows.forEach(row -> group(parse(row), batch));
          FactKey.HoldingsKey unfinished = keyOf(parse(rows.get(rows.size() - 1)));
          List<AssignmentRow> carried = requireNonNull(batch.remove(unfinished));
          reader.accept(batch);
          batch.clear();
          batch.put(unfinished, carried);
        });
    reader.accept(batch);
  }

  /** The rows of some subjects in every scope, in the order of the file. */
  List<AssignmentRow> of(Collection<String> subjects) {
    return session.query(OF_SUBJECTS, Columns.of(subjects)).stream()
        .map(StagedRows::parse)
        .toList();
  }

  private static void group(
      AssignmentRow row, Map<FactKey.HoldingsKey, List<AssignmentRow>> batch) {
    List<AssignmentRow> rows = batch.computeIfAbsent(keyOf(row), key -> new ArrayList<>(2));
    rows.add(row);
    if (rows.size() > MOST_OF_ONE_SUBJECT) {
      throw BadLines.only(
          row.line(),
          "%s has over %d rows in %s"
              .formatted(quote(row.subject()), MOST_OF_ONE_SUBJECT, row.scope()));
    }
  }

  /** Waiting for the batch before keeps one in flight while the next is read. */
  private void send() {
    session.settle();
    session.send(INSERT, Columns.of(unsent, COLUMNS));
    unsent.clear();
  }

  private static FactKey.HoldingsKey keyOf(AssignmentRow row) {
    return new FactKey.HoldingsKey(row.scope(), row.subject());
  }

  private static AssignmentRow parse(Row row) {
    Long expires = row.getLong(4);
    return new AssignmentRow(
        row.getInteger(0),
        KeyColumns.scopeOf(row.getString(1)),
        SubjectId.parse(row.getString(2)),
        new Assignment(row.getString(3), expires == null ? null : Instant.ofEpochMilli(expires)));
  }
}

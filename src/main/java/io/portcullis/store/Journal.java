package io.portcullis.store;

import io.portcullis.format.JsonText;
import io.portcullis.store.postgres.Session;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the change log of one transaction, in bounded memory however much it changes. */
public final class Journal {
  private static final int MOST_LISTED = 1000;
  private static final String ENTRIES =
      """
      INSERT INTO change_entries (kind, scope, name, before, after, revision)
      SELECT kind, scope, name, before::json, after::json, $6
      FROM unnest($1::text[], $2::text[], $3::text[], $4::text[], $5::text[])
        AS e (kind, scope, name, before, after)
      ON CONFLICT (name, kind, scope, revision) DO UPDATE SET after = excluded.after
      """;
  private static final String CHANGE =
      """
      WITH counted AS (
        UPDATE counter SET revision = $1::bigint,
          catalog_stamp = CASE WHEN $10 THEN gen_random_uuid() ELSE catalog_stamp END
        RETURNING revision)
      INSERT INTO changes
        (revision, actor, address, reason, action, scope, target, before, after, touches)
      SELECT counted.revision, $2, $3, $4, $5, $6::text, $7::text, e.before, e.after, $9
      FROM counted LEFT JOIN change_entries e
        ON (e.name, e.kind, e.scope, e.revision) = ($7::text, $8::text, $6::text, $1::bigint)
      """;

  private final Session session;
  private final long revision;
  private final Touches touches = new Touches();
  private final List<Difference> unwritten = new ArrayList<>();
  private final List<Difference> listed = new ArrayList<>();
  private final Map<Difference.Effect, Long> counts = new EnumMap<>(Difference.Effect.class);

  /** Starts the log of the revision that the transaction will take if it changes anything. */
  Journal(Session session, long revision) {
    this.session = session;
    this.revision = revision;
  }

  /** Notes a difference. An entry may be noted again only after a {@link #flush}. */
  void add(Difference difference) {
    touches.add(new Touch.Key(difference.fact()));
    counts.merge(difference.effect(), 1L, Long::sum);
    unwritten.add(difference);
    if (listed.size() < MOST_LISTED) {
      listed.add(difference);
    }
  }

  void touch(Touch touch) {
    touches.add(touch);
  }

  public long revision() {
    return revision;
  }

  public boolean isEmpty() {
    return touches.isEmpty();
  }

  public long count(Difference.Effect effect) {
    return counts.getOrDefault(effect, 0L);
  }

  /** The first differences. */
  public List<Difference> listed() {
    return List.copyOf(listed);
  }

  /** Sends the differences noted so far. */
  void flush() {
    if (!unwritten.isEmpty()) {
      List<Columns.Column<Difference>> columns =
          List.of(
              entry -> entry.kind().word(),
              entry -> KeyColumns.column(entry.scope()),
              Difference::name,
              entry -> json(entry.before()),
              entry -> json(entry.after()));
      session.send(ENTRIES, Columns.of(unwritten, columns).addLong(revision));
      unwritten.clear();
    }
  }

  /** Takes the revision and appends the change. */
  void append(Operation operation, Author author) {
    flush();
    Difference.Kind kind = operation.kind();
    session.send(
        CHANGE,
        Tuple.tuple()
            .addLong(revision)
            .addString(author.actor())
            .addString(author.address())
            .addString(author.reason())
            .addString(operation.action())
            .addString(KeyColumns.column(operation.scope()))
            .addString(operation.target())
            .addString(kind == null ? null : kind.word())
            .addArrayOfString(touches.encode())
            .addBoolean(touches.reachCatalog()));
  }

  private static @Nullable String json(@Nullable Map<String, Object> entry) {
    return entry == null ? null : JsonText.compact(entry);
  }
}

package io.portcullis.store.listing;

import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Scope;
import io.portcullis.store.Database;
import io.portcullis.store.KeyColumns;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.util.List;

/** The stored names of one type, in order. Each call reads a bounded range of an index. */
public final class Candidates {
  /** Names compare by bytes, and ";" follows ":", so the range holds exactly one type. */
  private static final String NEXT =
      """
      SELECT DISTINCT name COLLATE "C" FROM (
        SELECT it.name FROM unnest($1::text[]) AS places (scope), LATERAL (
          SELECT %2$s AS name FROM %1$s
          WHERE scope = places.scope AND %2$s > $2 AND %2$s < $3 ORDER BY %2$s LIMIT $4) it
        UNION ALL SELECT name FROM unnest($5::text[]) AS others (name)
          WHERE name COLLATE "C" > $2 AND name COLLATE "C" < $3) found
      ORDER BY 1 LIMIT $4
      """;

  /**
   * Which names are wanted.
   *
   * @param type a guard, or an object's type
   * @param after the id that they follow; empty for the beginning
   */
  public record Range(List<Scope> scopes, String type, String after, int limit) {}

  private final Database database;

  public Candidates(Database database) {
    this.database = database;
  }

  /** The ids of subjects, without their guard. */
  public Future<List<String>> subjects(Range range) {
    return ids(NEXT.formatted("subjects", "subject"), range, List.of());
  }

  /**
   * The ids of objects that have stored attributes or are among some others, without their type.
   */
  public Future<List<String>> objects(Range range, List<ObjectId> others) {
    return ids(NEXT.formatted("resources", "object"), range, others);
  }

  private Future<List<String>> ids(String sql, Range range, List<ObjectId> others) {
    String prefix = range.type() + ":";
    Tuple arguments =
        Tuple.tuple()
            .addArrayOfString(
                range.scopes().stream().map(KeyColumns::column).toArray(String[]::new))
            .addString(prefix + range.after())
            .addString(range.type() + ";")
            .addLong((long) range.limit())
            .addArrayOfString(others.stream().map(ObjectId::toString).toArray(String[]::new));
    return database
        .query(sql, arguments)
        .map(
            rows -> rows.stream().map(row -> row.getString(0).substring(prefix.length())).toList());
  }
}

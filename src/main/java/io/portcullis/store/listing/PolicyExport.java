package io.portcullis.store.listing;

import io.portcullis.format.JsonText;
import io.portcullis.json.Document;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Scope;
import io.portcullis.store.Database;
import io.portcullis.store.FactSql;
import io.portcullis.store.KeyColumns;
import io.portcullis.store.postgres.Session;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.streams.WriteStream;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * Streams the policy document from one snapshot, in bounded memory. The same policy always gives
 * the same text: names are sorted, and each subject and resource has a line of its own.
 */
public final class PolicyExport {
  private static final int PAGE = 250;
  private static final String CATALOG = "SELECT " + FactSql.CATALOG;
  private static final String TENANTS = page("scope", FactSql.TENANT, "scopes t", "scope <> $2");
  private static final String SUBJECTS =
      page("subject", FactSql.HOLDINGS, "subjects s", "scope = $2");
  private static final String RESOURCES =
      page("object", FactSql.RESOURCE, "resources", "scope = $2");

  private final Database database;

  public PolicyExport(Database database) {
    this.database = database;
  }

  /**
   * Writes the document no faster than the stream takes it, on the caller's context. The caller
   * ends the stream, or on a failure aborts it: what was written is then not the whole policy.
   *
   * @return the revision of the snapshot
   */
  public Future<Long> writeTo(WriteStream<Buffer> stream) {
    PacedWriter out =
        new PacedWriter(database, "export", chunk -> stream.write(Buffer.buffer(chunk)));
    return database.snapshot(session -> write(session, new JsonStream(out)));
  }

  private static long write(Session session, JsonStream out) {
    long revision = session.query("SELECT revision FROM counter", Tuple.tuple()).get(0).getLong(0);
    out.member("version", Integer.toString(Policy.FORMAT_VERSION));
    writeDefinitions(session.query(CATALOG, Tuple.tuple()).get(0).getString(0), out);
    String global = KeyColumns.column(Scope.GLOBAL);
    writePopulation(session, global, out);
    section(
        "tenants",
        after -> session.query(TENANTS, Tuple.of(after, global)),
        out,
        (id, json) -> {
          out.open(id);
          writeDefinitions(json, out);
          writePopulation(session, id, out);
          out.close();
        });
    out.finish();
    return revision;
  }

  private static void writeDefinitions(String json, JsonStream out) {
    Document.parse("the store", json)
        .root()
        .values()
        .forEach((key, value) -> out.member(key, JsonText.pretty(value)));
  }

  private static void writePopulation(Session session, String scope, JsonStream out) {
    section("subjects", after -> session.query(SUBJECTS, Tuple.of(after, scope)), out, out::member);
    section(
        "resources", after -> session.query(RESOURCES, Tuple.of(after, scope)), out, out::member);
  }

  /** Writes an object from pages of names and their JSON, or nothing if there are none. */
  private static void section(
      String key,
      Function<String, List<Row>> pageAfter,
      JsonStream out,
      BiConsumer<String, String> entry) {
    List<Row> rows = pageAfter.apply("");
    if (rows.isEmpty()) {
      return;
    }
    out.open(key);
    while (!rows.isEmpty()) {
      rows.forEach(row -> entry.accept(row.getString(0), row.getString(1)));
      rows = rows.size() < PAGE ? List.of() : pageAfter.apply(rows.get(PAGE - 1).getString(0));
    }
    out.close();
  }

  private static String page(String name, String json, String table, String filter) {
    return "SELECT %s, %s FROM %s WHERE %s AND %s > $1 ORDER BY %s LIMIT %d"
        .formatted(name, json, table, filter, name, name, PAGE);
  }
}

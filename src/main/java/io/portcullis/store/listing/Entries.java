package io.portcullis.store.listing;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.policy.Scope;
import io.portcullis.store.Database;
import io.portcullis.store.Difference.Kind;
import io.portcullis.store.EntryKey;
import io.portcullis.store.EntryShapes;
import io.portcullis.store.FactKey;
import io.portcullis.store.KeyColumns;
import io.portcullis.store.NotFound;
import io.portcullis.store.Page;
import io.portcullis.store.RefusedException;
import io.portcullis.store.Snapshot;
import io.portcullis.store.StoredPolicy;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Reads and lists entries of any kind. A refusal is a {@link RefusedException}. */
public final class Entries {
  /** An entry as a policy file has it. */
  public record Entry(EntryKey key, Map<String, Object> shape) {}

  /** A search looks at no more names than this in one call, and may then give a short page. */
  private static final int MOST_SCANNED = 100_000;

  private static final String NAMES =
      """
      SELECT name, matches, number = %3$d FROM (
        SELECT name, row_number() OVER (ORDER BY name ROWS UNBOUNDED PRECEDING) AS number,
               strpos(lower(name COLLATE "default"), lower($3)) > 0 AS matches
        FROM (SELECT %1$s AS name FROM %2$s $1 AND %1$s > $2 ORDER BY 1 LIMIT %3$d) scanned) numbered
      WHERE matches OR number = %3$d ORDER BY name LIMIT $4
      """;

  private final Database database;

  public Entries(Database database) {
    this.database = database;
  }

  /** The entry; for an implicit one about which nothing is stored, an empty one. */
  public Future<Map<String, Object>> get(EntryKey key) {
    List<FactKey> facts =
        List.of(key.fact(), EntryShapes.definitionsOf(key.scope()), new FactKey.CatalogKey());
    return read(
        facts,
        key.scope(),
        (snapshot, shapes) -> {
          Map<String, Object> shape = shapes.get(key);
          if (shape == null && !key.isImplicit()) {
            throw NotFound.entry(key, StoredPolicy.slice(snapshot).definitions(key.scope()));
          }
          return requireNonNullElse(shape, Map.of());
        });
  }

  /** A page of the entries that a scope can use, by name. A tenant can use the global roles. */
  public Future<Page<Entry>> list(Kind kind, Scope scope, Page.Request page) {
    return switch (kind) {
      case TENANT ->
          listStored(
              kind, scope, page, NAMES.formatted("scope", "scopes WHERE scope >", MOST_SCANNED));
      case SUBJECT ->
          listStored(
              kind,
              scope,
              page,
              NAMES.formatted("subject", "subjects WHERE scope =", MOST_SCANNED));
      case RESOURCE ->
          listStored(
              kind,
              scope,
              page,
              NAMES.formatted("object", "resources WHERE scope =", MOST_SCANNED));
      default ->
          read(
              List.of(new FactKey.CatalogKey(), EntryShapes.definitionsOf(scope)),
              scope,
              (snapshot, shapes) -> definitions(shapes, kind, scope, page));
    };
  }

  private static Page<Entry> definitions(
      EntryShapes shapes, Kind kind, Scope scope, Page.Request page) {
    String search = page.search().toLowerCase(Locale.ROOT);
    List<EntryKey> keys =
        Stream.of(Scope.GLOBAL, scope)
            .distinct()
            .flatMap(
                home ->
                    shapes.names(kind, home).stream().map(name -> new EntryKey(kind, home, name)))
            .filter(
                key ->
                    key.name().compareTo(page.after()) > 0
                        && key.name().toLowerCase(Locale.ROOT).contains(search))
            .sorted(Comparator.comparing(EntryKey::name))
            .toList();
    List<EntryKey> shown = keys.stream().limit(page.limit()).toList();
    return new Page<>(
        entries(shapes, shown),
        keys.size() > shown.size() ? shown.get(shown.size() - 1).name() : null);
  }

  private Future<Page<Entry>> listStored(Kind kind, Scope scope, Page.Request page, String sql) {
    Tuple arguments =
        Tuple.of(KeyColumns.column(scope), page.after(), page.search(), (long) page.limit());
    return database
        .query(sql, arguments)
        .compose(rows -> pageOf(kind, scope, rows.stream().toList(), page.limit()));
  }

  private Future<Page<Entry>> pageOf(Kind kind, Scope scope, List<Row> rows, int limit) {
    List<EntryKey> keys =
        rows.stream()
            .filter(row -> row.getBoolean(1))
            .map(row -> EntryKey.of(kind, scope, row.getString(0)))
            .toList();
    Row last = rows.isEmpty() ? null : rows.get(rows.size() - 1);
    String next =
        last != null && (rows.size() == limit || last.getBoolean(2)) ? last.getString(0) : null;
    List<FactKey> facts =
        Stream.concat(
                keys.stream().map(EntryKey::fact), Stream.of(EntryShapes.definitionsOf(scope)))
            .toList();
    return read(facts, scope, (snapshot, shapes) -> new Page<>(entries(shapes, keys), next));
  }

  /** An entry that has gone since its name was read is left out. */
  private static List<Entry> entries(EntryShapes shapes, List<EntryKey> keys) {
    List<Entry> entries = new ArrayList<>();
    for (EntryKey key : keys) {
      Map<String, Object> shape = shapes.get(key);
      if (shape != null) {
        entries.add(new Entry(key, shape));
      }
    }
    return entries;
  }

  private <T> Future<T> read(
      List<FactKey> facts, Scope scope, BiFunction<Snapshot, EntryShapes, T> reader) {
    return new ScopedReads(database)
        .read(facts, scope, snapshot -> reader.apply(snapshot, new EntryShapes(snapshot)));
  }
}

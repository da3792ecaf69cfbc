package io.portcullis.store;

import static java.util.Objects.requireNonNull;

import io.portcullis.store.postgres.Session;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rows that wait to be written, with one statement for each table however many there are. */
final class RowBatch {
  /** A plan that suited an empty table would make filling it take quadratic time. */
  private static final int ROWS_THAT_OUTDATE_PLANS = 250;

  private final Session session;
  private final Map<Table, List<List<?>>> clearings = new EnumMap<>(Table.class);
  private final Map<Table, List<List<?>>> deletions = new EnumMap<>(Table.class);
  private final Map<Table, List<List<?>>> insertions = new EnumMap<>(Table.class);

  RowBatch(Session session) {
    this.session = session;
  }

  /** Adds a row: the key of its entry, then the values of the table's other columns. */
  void insert(Table table, List<String> key, @Nullable Object... values) {
    List<@Nullable Object> row = new ArrayList<>(key);
    Collections.addAll(row, values);
    insertions.computeIfAbsent(table, absent -> new ArrayList<>()).add(row);
  }

  /** Deletes an entry, and with it the rows that it owns. */
  void delete(Table table, List<String> key) {
    deletions.computeIfAbsent(table, absent -> new ArrayList<>()).add(key);
  }

  /** Deletes only the rows that an entry owns. */
  void clear(Table table, List<String> key) {
    if (table.clear() != null) {
      clearings.computeIfAbsent(table, absent -> new ArrayList<>()).add(key);
    }
  }

  /** Sends the deletions and then the insertions, each in the order that the foreign keys need. */
  void flush() {
    clearings.forEach((table, keys) -> send(requireNonNull(table.clear()), keys));
    List<Table> dependentsFirst = new ArrayList<>(deletions.keySet());
    Collections.reverse(dependentsFirst);
    dependentsFirst.forEach(table -> send(table.delete(), requireNonNull(deletions.get(table))));
    insertions.forEach((table, rows) -> send(table.insert(), rows));
    clearings.clear();
    deletions.clear();
    insertions.clear();
  }

  private void send(String sql, List<List<?>> rows) {
    List<Columns.Column<List<?>>> columns = new ArrayList<>();
    for (int i = 0; i < rows.get(0).size(); i++) {
      int column = i;
      columns.add(row -> row.get(column));
    }
    Session.batches(rows).forEach(batch -> session.send(sql, Columns.of(batch, columns)));
    if (rows.size() >= ROWS_THAT_OUTDATE_PLANS) {
      session.send("DISCARD PLANS", Tuple.tuple());
    }
  }
}

package io.portcullis.store;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tables of the policy, each after those that it refers to, with the batched statements that
 * write them. An entry has one row in its own table, and its lists are rows of tables that it owns,
 * whose columns start with its key.
 */
enum Table {
  PERMISSIONS(1, "permission, spelling, label, description"),
  CAPABILITIES(1, "capability, label, description"),
  FEATURES(1, "feature, label, description, condition, enabled::boolean"),
  SCOPES(1, "scope, label, description, disabled::boolean, attributes::json"),
  ROLE_CONSTRAINTS(1, "scope, max_roles::integer, keep_one_role::boolean"),
  ROLES(2, "scope, role, label, description, guard, system::boolean"),
  SUBJECTS(2, "scope, subject, disabled::boolean, attributes::json"),
  RESOURCES(2, "scope, object, attributes::json"),
  CAPABILITY_GRANTS(CAPABILITIES, Table.GRANT),
  FEATURE_PERMISSIONS(FEATURES, "place::integer, pattern"),
  FEATURE_ROLES(FEATURES, "place::integer, role"),
  TENANT_FLAGS(SCOPES, Table.FLAG),
  EXCLUSIVE_ROLES(ROLE_CONSTRAINTS, "set_number::integer, place::integer, role"),
  ROLE_PARENTS(ROLES, "place::integer, parent_scope, parent"),
  ROLE_CAPABILITIES(ROLES, "place::integer, capability"),
  ROLE_GRANTS(ROLES, Table.GRANT),
  SUBJECT_ROLES(SUBJECTS, "place::integer, role_scope, role, expires::timestamptz"),
  SUBJECT_CAPABILITIES(SUBJECTS, "place::integer, capability, expires::timestamptz"),
  SUBJECT_GRANTS(SUBJECTS, Table.GRANT),
  SUBJECT_FLAGS(SUBJECTS, Table.FLAG);

  private static final String GRANT =
      "effect, place::integer, pattern, object, condition, expires::timestamptz";
  private static final String FLAG = "feature, enabled::boolean";

  private final @Nullable Table owner;
  private final String key;
  private final String typedColumns;

  Table(int keyLength, String typedColumns) {
    this.owner = null;
    this.key = String.join(", ", split(typedColumns).subList(0, keyLength));
    this.typedColumns = typedColumns;
  }

  Table(Table owner, String typedColumns) {
    this.owner = owner;
    this.key = owner.key;
    this.typedColumns = key + ", " + typedColumns;
  }

  /** The statements are put together once, since that costs more than a small write does. */
  private record Statements(String insert, String delete, @Nullable String clear) {}

  private static final Map<Table, Statements> STATEMENTS =
      Stream.of(values())
          .collect(
              Collectors.toMap(
                  table -> table,
                  table -> new Statements(table.insertSql(), table.deleteSql(), table.clearSql())));

  /** Takes a text array for each column. An entry's own row replaces the one with its key. */
  String insert() {
    return statements().insert();
  }

  /** Takes a text array for each column of the entry's key. */
  String delete() {
    return statements().delete();
  }

  /** As {@link #delete}, for only the rows that entries own. Null if they own none. */
  @Nullable String clear() {
    return statements().clear();
  }

  private Statements statements() {
    return requireNonNull(STATEMENTS.get(this));
  }

  private String insertSql() {
    String columns = typedColumns.replaceAll("::\\w+", "");
    String insert =
        "INSERT INTO %s (%s) SELECT %s FROM %s"
            .formatted(name(), columns, typedColumns, unnest(columns));
    if (owner != null) {
      return insert;
    }
    String replace =
        split(columns).stream()
            .skip(split(key).size())
            .map(column -> column + " = excluded." + column)
            .collect(joining(", "));
    return insert + " ON CONFLICT (%s) DO UPDATE SET %s".formatted(key, replace);
  }

  private @Nullable String clearSql() {
    String deletions =
        Stream.of(values())
            .filter(table -> table.owner == this)
            .map(owned -> "from_%s AS (%s)".formatted(owned, owned.deleteSql()))
            .collect(joining(", "));
    return deletions.isEmpty() ? null : "WITH " + deletions + " SELECT 1";
  }

  private String deleteSql() {
    String stored = split(key).stream().map(column -> "stored." + column).collect(joining(", "));
    return "DELETE FROM %s stored USING %s WHERE (%s) = (%s)"
        .formatted(name(), unnest(key), stored, stored.replace("stored.", "given."));
  }

  private static String unnest(String columns) {
    String arrays =
        IntStream.rangeClosed(1, split(columns).size())
            .mapToObj(number -> "$" + number + "::text[]")
            .collect(joining(", "));
    return "unnest(%s) AS given (%s)".formatted(arrays, columns);
  }

  private static List<String> split(String columns) {
    return List.of(columns.split(", ", -1));
  }
}

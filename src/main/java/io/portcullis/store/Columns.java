package io.portcullis.store;

import io.vertx.sqlclient.Tuple;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns rows into one text array for each column, which is what {@code unnest} takes. */
public final class Columns {
  /** Gives a row's value in one column. */
  public interface Column<T> {
    @Nullable Object of(T row);
  }

  private Columns() {}

  public static <T> Tuple of(Collection<T> rows, List<Column<T>> columns) {
    Tuple arrays = Tuple.tuple();
    for (Column<T> column : columns) {
      arrays.addArrayOfString(
          rows.stream().map(row -> Objects.toString(column.of(row), null)).toArray(String[]::new));
    }
    return arrays;
  }

  /** The arguments of a statement whose only parameter is a text array. */
  public static Tuple of(Collection<String> values) {
    return Tuple.tuple().addArrayOfString(values.toArray(String[]::new));
  }
}

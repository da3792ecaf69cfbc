package io.portcullis.cli.terminal;

import io.portcullis.policy.Text;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Rows printed in aligned columns. A cell stays on one line and cannot steer the terminal. */
public final class Table {
  private static final int GAP = 2;

  private final List<List<String>> rows = new ArrayList<>();

  public Table(String... headings) {
    rows.add(List.of(headings));
  }

  /** Adds a row. A null is shown as a dash. */
  public void add(@Nullable Object... cells) {
    rows.add(Arrays.stream(cells).map(cell -> Text.oneLine(Objects.toString(cell, "-"))).toList());
  }

  public void print(PrintWriter out) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, column -> Math.max(widths[column], row.get(column).length()));
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        String cell = row.get(column);
        line.append(cell).append(" ".repeat(widths[column] + GAP - cell.length()));
      }
      out.println(line.toString().stripTrailing());
    }
  }
}

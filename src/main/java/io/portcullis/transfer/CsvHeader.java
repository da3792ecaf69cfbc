package io.portcullis.transfer;

import static io.portcullis.policy.Text.quote;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.policy.Text;
import io.portcullis.store.edit.BadLines;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * The row of headings, which also shows how the cells are separated.
 *
 * @param headings in lower case; empty for a column that has none
 */
record CsvHeader(int line, CSVFormat format, List<String> headings) {
  static final String SUBJECT = "subject";
  static final String ROLE = "role";
  static final String TENANT = "tenant";
  static final String EXPIRES = "expires";

  private static final List<String> COLUMNS = List.of(SUBJECT, ROLE, TENANT, EXPIRES);
  private static final int MOST_LINES_ABOVE = 50;
  private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');

  /** Ignoring such a column would turn a role in one tenant, or for a time, into one for all. */
  private static final Map<String, Pattern> LOOKALIKES =
      Map.of(
          TENANT, Pattern.compile("tenan|team|\\borg|workspace|company|scope"),
          EXPIRES, Pattern.compile("expir|until|valid|\\bend"));

  /** Reads up to and including the headings, past any title. */
  static CsvHeader find(BufferedReader lines) throws IOException {
    for (int line = 1; line <= MOST_LINES_ABOVE + 1; line++) {
      String text = requireNonNullElse(lines.readLine(), "").replace("\uFEFF", "");
      for (char delimiter : DELIMITERS) {
        CSVFormat format = formatWith(delimiter);
        List<String> headings = headings(text, format);
        if (headings.contains(SUBJECT) && headings.contains(ROLE)) {
          return new CsvHeader(line, format, headings).checked();
        }
      }
    }
    throw BadLines.only(
        1,
        "no row has the headings \"subject\" and \"role\"; the columns are subject, role, and"
            + " optionally tenant and expires");
  }

  /** Takes off white space of every kind, and the invisible marks that come with pasted text. */
  static String trim(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isPadding(cell.charAt(start))) {
      start++;
    }
    while (end > start && isPadding(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end);
  }

  /** The cell of a column, or nothing if the file or the row lacks it. */
  String cell(List<String> cells, String column) {
    int position = headings.indexOf(column);
    return position < 0 || position >= cells.size() ? "" : cells.get(position);
  }

  /** Whether a row repeats the headings, as it does where files have been joined. */
  boolean isRepeatedBy(List<String> cells) {
    return cell(cells, SUBJECT).equalsIgnoreCase(SUBJECT)
        && cells.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList().equals(headings);
  }

  /** The first value that stands under no heading, other than a row number in front. */
  @Nullable String stray(List<String> cells) {
    for (int i = 1; i < cells.size(); i++) {
      if (!cells.get(i).isEmpty() && (i >= headings.size() || headings.get(i).isEmpty())) {
        return cells.get(i);
      }
    }
    return null;
  }

  List<String> ignored() {
    return headings.stream().filter(it -> !it.isEmpty() && !COLUMNS.contains(it)).toList();
  }

  private CsvHeader checked() {
    for (String column : COLUMNS) {
      if (headings.indexOf(column) != headings.lastIndexOf(column)) {
        throw BadLines.only(line, "two columns have the heading " + quote(column));
      }
    }
    for (String heading : ignored()) {
      for (String column : List.of(TENANT, EXPIRES)) {
        if (!headings.contains(column) && resembles(heading, column)) {
          throw BadLines.only(
              line,
              "the column %s would be ignored; name it %s, or remove it"
                  .formatted(quote(heading), quote(column)));
        }
      }
    }
    return this;
  }

  private static boolean resembles(String heading, String column) {
    return requireNonNull(LOOKALIKES.get(column)).matcher(heading).find()
        || Text.nearest(heading, List.of(column), 2) != null;
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B';
  }

  private static CSVFormat formatWith(char delimiter) {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(true)
        .get();
  }

  private static List<String> headings(String text, CSVFormat format) {
    try (CSVParser parser = CSVParser.parse(text, format)) {
      return parser.stream()
          .flatMap(CSVRecord::stream)
          .map(cell -> trim(cell).toLowerCase(Locale.ROOT))
          .toList();
    } catch (IOException | UncheckedIOException notCsv) {
      return List.of();
    }
  }
}

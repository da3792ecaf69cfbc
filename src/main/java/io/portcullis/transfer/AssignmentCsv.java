package io.portcullis.transfer;

import static io.portcullis.policy.Text.quote;
import static java.util.stream.Collectors.joining;

import io.portcullis.json.InvalidDocumentException;
import io.portcullis.json.Problem;
import io.portcullis.policy.Assignment;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Names;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Text;
import io.portcullis.store.edit.AssignmentRow;
import io.portcullis.store.edit.BadLines;
import io.portcullis.store.edit.BulkImport;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Role assignments in a file as a spreadsheet saves it. */
public final class AssignmentCsv implements BulkImport.Feed<AssignmentRow> {
  private static final int MOST_ROW_CHARS = 1 << 20;

  /** What a spreadsheet leaves of a long number, such as an id. */
  private static final Pattern ROUNDED = Pattern.compile("\\d[.,]\\d+E\\+\\d+");

  private final Upload upload;
  private final Charset charset;
  private final CsvHeader header;
  private final Scope addressed;
  private final DateOrder dateOrder;

  /**
   * Finds the encoding and the headings. This reads the whole file, and blocks.
   *
   * @param addressed the scope of rows that name no tenant; if it is a tenant, no other may be
   *     named
   * @throws InvalidDocumentException if the file is not a table of assignments at all
   */
  public AssignmentCsv(Upload upload, Scope addressed, DateOrder dateOrder) {
    this.upload = upload;
    this.addressed = addressed;
    this.dateOrder = dateOrder;
    try {
      this.charset = CsvEncoding.of(upload);
      try (RationedReader text = open()) {
        this.header = CsvHeader.find(new BufferedReader(text));
      }
    } catch (RationedReader.TooLongException e) {
      throw BadLines.only(1, "the first lines are too long to be those of a table");
    } catch (IOException e) {
      throw Upload.unreadable(e);
    }
  }

  /** What was guessed or passed over, for the user to check. */
  public List<Problem> warnings() {
    List<Problem> warnings = new ArrayList<>();
    if (charset.equals(CsvEncoding.WINDOWS_1252)) {
      warnings.add(
          new Problem("upload", 1, "file", "it is not UTF-8, and is read as Windows-1252"));
    }
    if (!header.ignored().isEmpty()) {
      String names = header.ignored().stream().map(Text::quote).collect(joining(", "));
      warnings.add(new Problem("upload", header.line(), "file", "ignored columns: " + names));
    }
    return warnings;
  }

  @Override
  public void read(Consumer<AssignmentRow> rows, BadLines bad) {
    try (RationedReader text = open()) {
      BufferedReader lines = new BufferedReader(text);
      for (int line = 0; line < header.line(); line++) {
        lines.readLine();
      }
      readRecords(header.format().parse(lines), text, rows, bad);
    } catch (IOException e) {
      throw Upload.unreadable(e);
    }
  }

  private RationedReader open() throws IOException {
    return new RationedReader(new InputStreamReader(upload.open(), charset), MOST_ROW_CHARS);
  }

  private void readRecords(
      CSVParser parser, RationedReader text, Consumer<AssignmentRow> rows, BadLines bad)
      throws IOException {
    int line = header.line() + 1;
    try {
      for (CSVRecord record : parser) {
        List<String> cells = record.stream().map(CsvHeader::trim).toList();
        if (!cells.stream().allMatch(String::isEmpty) && !header.isRepeatedBy(cells)) {
          new Line(line, cells, bad).parse().ifPresent(rows);
        }
        text.renew();
        line = header.line() + 1 + (int) parser.getCurrentLineNumber();
      }
    } catch (UncheckedIOException e) {
      if (!(e.getCause() instanceof CSVException
          || e.getCause() instanceof RationedReader.TooLongException)) {
        throw e.getCause();
      }
      bad.add(line, "row", "a quote is misplaced or never closed, or the row is far too long");
    }
  }

  /** One row, of which every bad cell is noted. */
  private final class Line {
    private final int number;
    private final List<String> cells;
    private final BadLines bad;
    private boolean good = true;

    Line(int number, List<String> cells, BadLines bad) {
      this.number = number;
      this.cells = cells;
      this.bad = bad;
    }

    Optional<AssignmentRow> parse() {
      String stray = header.stray(cells);
      if (stray != null) {
        refuse("row", quote(stray) + " is under no heading; quote a cell that holds the separator");
      }
      SubjectId subject = cell(CsvHeader.SUBJECT, AssignmentCsv::subject);
      String role = cell(CsvHeader.ROLE, name -> Names.name("role", name));
      Scope scope = cell(CsvHeader.TENANT, AssignmentCsv.this::scope);
      Instant expires =
          cell(
              CsvHeader.EXPIRES, date -> date.isEmpty() ? null : SheetDates.parse(date, dateOrder));
      return good && subject != null && role != null && scope != null
          ? Optional.of(new AssignmentRow(number, scope, subject, new Assignment(role, expires)))
          : Optional.empty();
    }

    private <T> @Nullable T cell(String column, Function<String, @Nullable T> parser) {
      try {
        return parser.apply(header.cell(cells, column));
      } catch (InvalidValueException e) {
        refuse(column, String.valueOf(e.getMessage()));
        return null;
      }
    }

    private void refuse(String column, String message) {
      good = false;
      bad.add(number, column, message);
    }
  }

  private static SubjectId subject(String cell) {
    if (cell.isEmpty()) {
      throw new InvalidValueException("the subject is empty");
    }
    if (cell.chars().anyMatch(Character::isISOControl)) {
      throw new InvalidValueException(quote(cell) + " holds a line break or a control character");
    }
    int colon = cell.indexOf(':');
    if (colon < 0) {
      return SubjectId.parse(cell);
    }
    String id = CsvHeader.trim(cell.substring(colon + 1));
    if (ROUNDED.matcher(id).matches()) {
      throw new InvalidValueException(
          quote(cell) + " has been rounded by a spreadsheet; format the ids as text");
    }
    return new SubjectId(CsvHeader.trim(cell.substring(0, colon)), id);
  }

  private Scope scope(String cell) {
    Scope scope = cell.isEmpty() ? addressed : Scope.of(cell);
    if (!addressed.isGlobal() && !scope.equals(addressed)) {
      throw new InvalidValueException("this import is for " + addressed + ", not " + scope);
    }
    return scope;
  }
}

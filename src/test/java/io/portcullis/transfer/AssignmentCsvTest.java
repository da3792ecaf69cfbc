package io.portcullis.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.portcullis.json.InvalidDocumentException;
import io.portcullis.json.Problem;
import io.portcullis.policy.Assignment;
import io.portcullis.policy.Scope;
import io.portcullis.store.edit.AssignmentRow;
import io.portcullis.store.edit.BadLines;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AssignmentCsvTest {
  private static final String PLAIN = "subject,role,tenant\nuser:zoë,editor,acme\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\uFEFFsubject,role,tenant\r\nuser:zoë,editor,acme",
        "TENANT;Role;Subject\racme;editor;user:zoë\r",
        "subject\tnote\trole\ttenant\nuser:zoë\t\teditor\tacme\n",
        "sep=;\nsubject;role;tenant\nuser:zoë;editor;acme\n",
        "Roles, as of \"March\n\n,,\nsubject,role,tenant\n\n,,\nuser:zoë,editor,acme\n \n",
        " subject , role ,tenant\n user: zoë\u00A0, \"editor\" ,acme\u200B,,\n",
        ",subject,role,tenant,expires\n1,user:zoë,editor,acme\n,Subject,Role,Tenant,Expires\n"
      })
  void layoutsOfSpreadsheetsReadAlike(String text) throws IOException {
    assertIsZoe(text.getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-16",
        "x-UTF-16LE-BOM",
        "UTF-16LE",
        "UTF-16BE",
        "X-UTF-32LE-BOM",
        "windows-1252"
      })
  void encodingsReadAlike(String charset) throws IOException {
    assertIsZoe(PLAIN.getBytes(Charset.forName(charset)));
  }

  @Test
  void aGuessedEncodingAndIgnoredColumnsAreMentioned() throws IOException {
    byte[] file = "subject,role,Name\nuser:1,a,Zoë\n".getBytes(CsvEncoding.WINDOWS_1252);
    assertThat(open(file).warnings())
        .extracting(Problem::message)
        .containsExactly(
            "it is not UTF-8, and is read as Windows-1252", "ignored columns: \"name\"");
  }

  @Test
  void mixedEncodingsAreRefusedAtTheLine() throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write(PLAIN.getBytes(UTF_8));
    file.write("user:rené,editor,acme\n".getBytes(CsvEncoding.WINDOWS_1252));
    assertThatThrownBy(() -> read(file.toByteArray()))
        .hasMessageContaining(":3: file: this line is not valid UTF-8");
  }

  @Test
  void aCompressedFileThatIsCutShortIsRefused() throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(file)) {
      gzip.write(PLAIN.getBytes(UTF_8));
    }
    assertIsZoe(file.toByteArray());
    assertThatThrownBy(() -> read(Arrays.copyOf(file.toByteArray(), file.size() - 3)))
        .hasMessageContaining("cut short");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                               | :1: file: no row has the headings
          subject,role,Role                                | :1: file: two columns
          title~subject,role,Team ID                       | :2: file: the column "team id" would be ignored
          subject,role,expiry                              | name it "expires"
          subject,role,note~user:a,x,"two~lines"~~alice,x  | :5: subject: subject "alice" has no guard
          subject,role~user:a,                             | :2: role: the role is empty
          subject,role~user:a,x,acme                       | :2: row: "acme" is under no heading
          subject,role~user:a,x~"user:b,x~user:c,x         | :3: row: a quote is misplaced or never closed
          subject,role~user:1.23457E+17,x                  | rounded by a spreadsheet
          subject,role,expires~user:a,x,01/02/2030         | :2: expires: "01/02/2030" is ambiguous
          subject,role,expires~user:a,x,13/02/30           | without a year of four digits
          subject,role,expires~user:a,x,47484              | is not a date
          subject,role,expires~user:a,x,2030-02-30         | does not exist
          """)
  void aMistakeIsNamedByItsLine(String lines, String complaint) {
    assertThatThrownBy(() -> read(lines.replace('~', '\n').getBytes(UTF_8)))
        .isInstanceOf(InvalidDocumentException.class)
        .hasMessageContaining(complaint);
  }

  @Test
  void anEndlessRowIsRefusedBeforeItIsGathered() {
    byte[] file = ("subject,role\nuser:a," + "x".repeat(3 << 20)).getBytes(UTF_8);
    assertThatThrownBy(() -> read(file)).hasMessageContaining(":2: row:");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2030-01-31                    | UNSTATED | 2030-01-31T00:00:00Z
          2030-01-31T10:00:00.25+02:00  | UNSTATED | 2030-01-31T08:00:00.250Z
          2030/1/31 9:05                | UNSTATED | 2030-01-31T09:05:00Z
          31.01.2030                    | UNSTATED | 2030-01-31T00:00:00Z
          1/31/2030 12:30 AM            | UNSTATED | 2030-01-31T00:30:00Z
          2-Jun-2030                    | UNSTATED | 2030-06-02T00:00:00Z
          Sunday, June 2, 2030 1:00 pm  | DMY      | 2030-06-02T13:00:00Z
          01/02/2030                    | DMY      | 2030-02-01T00:00:00Z
          01/02/2030                    | MDY      | 2030-01-02T00:00:00Z
          """)
  void datesThatHaveOneReadingAreTaken(String text, DateOrder order, Instant expected) {
    assertThat(SheetDates.parse(text, order)).isEqualTo(expected);
  }

  private void assertIsZoe(byte[] file) throws IOException {
    assertThat(read(file))
        .extracting(row -> List.of(row.subject().toString(), row.role(), row.scope()))
        .containsExactly(List.of("user:zoë", Assignment.of("editor"), Scope.of("acme")));
  }

  private AssignmentCsv open(byte[] file) throws IOException {
    Upload upload = new Upload(Files.write(folder.resolve("upload"), file));
    return new AssignmentCsv(upload, Scope.GLOBAL, DateOrder.UNSTATED);
  }

  private List<AssignmentRow> read(byte[] file) throws IOException {
    List<AssignmentRow> rows = new ArrayList<>();
    BadLines bad = new BadLines();
    open(file).read(rows::add, bad);
    bad.refuseAny();
    return rows;
  }
}

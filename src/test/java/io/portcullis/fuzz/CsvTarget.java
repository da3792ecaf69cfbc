package io.portcullis.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.format.JsonText;
import io.portcullis.format.PolicyReader;
import io.portcullis.format.PolicyWriter;
import io.portcullis.policy.Assignment;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.store.edit.AssignmentRow;
import io.portcullis.store.edit.BadLines;
import io.portcullis.transfer.AssignmentCsv;
import io.portcullis.transfer.DateOrder;
import io.portcullis.transfer.Upload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** An upload of role assignments. Each row that comes out of it has a line and a sound subject. */
final class CsvTarget implements FuzzTarget {
  private final Path file = Sandbox.newRoot().resolve("upload.csv");

  @Override
  public boolean accepts(byte[] input) throws IOException {
    Files.write(file, input);
    List<AssignmentRow> rows =
        Refusals.ofValue(() -> Refusals.ofDocument(this::read))
            .flatMap(Function.identity())
            .orElse(List.of());
    assertThat(rows).extracting(AssignmentRow::line).isSorted().doesNotHaveDuplicates();
    for (AssignmentRow row : rows) {
      assertThat(row.line()).isGreaterThan(1);
      assertThat(SubjectId.parse(row.subject().toString())).isEqualTo(row.subject());
      checkExportable(row.role());
    }
    return !rows.isEmpty();
  }

  private List<AssignmentRow> read() {
    List<AssignmentRow> rows = new ArrayList<>();
    BadLines bad = new BadLines();
    new AssignmentCsv(new Upload(file), Scope.GLOBAL, DateOrder.parse("dmy")).read(rows::add, bad);
    bad.refuseAny();
    return rows;
  }

  /** A row that the policy format could not hold would make its subject's facts unreadable. */
  private static void checkExportable(Assignment role) {
    Holdings held = Holdings.NONE.withRoles(List.of(role));
    byte[] json = JsonText.compact(PolicyWriter.holdings(held)).getBytes(UTF_8);
    assertThat(Refusals.read(json, PolicyReader::holdings)).isEqualTo(held);
  }

  @Override
  public List<byte[]> seeds() {
    return Corpus.bytes(
        List.of(
            "subject,role,tenant,expires\nuser:alice,editor,acme,2030-01-01T00:00:00Z\n",
            "\ufeffSubject;Role;Expires\r\n\"user:a;b\";viewer;31.12.2030 23:59\r\nuser:b;x;\r\n",
            "sep=\t\nsubject\trole\texpires\nuser:1\tviewer\t9999-12-31\n",
            "subject,role\nalice,\"viewer\n"));
  }

  @Override
  public List<String> words() {
    return Corpus.all(
        Corpus.EDGES,
        Corpus.words(
            "subject role tenant expires user: sep= , ; \t \" \r\n 1.2E+15 0000 PM 1/2/30"));
  }
}

package io.portcullis.cli.imports;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.cli.Shell;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.config.Secret;
import io.portcullis.testing.RawHttp;
import io.portcullis.testing.TestGateway;
import io.portcullis.testing.TestStores;
import io.portcullis.transfer.Upload;
import io.vertx.core.json.JsonObject;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportCsvTest {
  private static final String POLICY =
      """
      {'permissions': {'posts.edit': {}, 'posts.view': {}},
       'roles': {'editor': {'allow': ['posts.edit']}, 'viewer': {'allow': ['posts.view']},
                 'payer': {}, 'approver': {}, 'operator': {'guard': 'staff'}},
       'constraints': {'exclusiveRoles': [['payer', 'approver']]},
       'subjects': {'user:paul': {'roles': ['payer']}},
       'tenants': {
         'acme': {'roles': {'rédacteur': {'allow': ['posts.edit']}},
                  'subjects': {'user:boss': {'allow': ['portcullis.subjects.*', 'posts.view']}}},
         'bulk': {},
         'sheet': {'roles': {'=1+1': {}, 'a;@b': {}},
                   'subjects': {'-x:1': {'roles': ['=1+1']},
                                'user:gone': {'roles': [{'role': 'editor', 'expires': '2001-01-01T00:00:00Z'}]},
                                'user:zoë': {'roles': [{'role': 'editor', 'expires': '2100-01-01T00:00:00Z'}]}}}}}
      """;

  @TempDir static Path folder;
  private static TestGateway gateway;
  private static Shell shell;

  @BeforeAll
  static void start() {
    gateway = TestGateway.start(folder, "{}", POLICY);
    shell = Shell.to(gateway);
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  @Test
  void aDryRunPreviewsAndTheImportIsInForceAtOnceAndOnlyOnce() throws IOException {
    Path file =
        csv("subject;role;tenant;expires", "user:ann;editor;acme;01/02/2100", "user:ann;viewer;;");
    Object[] check = {"check", "user:ann", "posts.edit", "--tenant", "acme"};

    assertThat(shell.ok("import", "csv", file, "--date-order", "dmy", "--dry-run"))
        .contains("+ subject user:ann in acme", "2100-02-01T00:00:00Z", "2 added");
    shell.fails(Exit.DENIED, check);

    assertThat(shell.ok("import", "csv", file, "--date-order", "dmy"))
        .contains("2 rows: 2 added, 0 changed");
    shell.ok(check);
    assertThat(shell.ok("import", "csv", file, "--date-order", "dmy", "--json"))
        .contains("\"changed\": false");
  }

  @Test
  void anAccentThatIsSavedApartStillFindsItsRole() throws IOException {
    shell.ok("import", "csv", csv("subject,role,tenant", "user:mac,re\u0301dacteur,acme"));
    shell.ok("check", "user:mac", "posts.edit", "--tenant", "acme");
  }

  @Test
  void everyBadRowIsNamedAndNothingIsApplied() throws IOException {
    String before = shell.ok("export");
    Path file =
        csv(
            "subject,role,tenant,expires",
            "user:good,editor,acme,",
            "user:b,editr,acme,",
            "user:c,editor,acne,",
            "user:d,operator,,",
            "user:e,payer,acme,",
            "user:e,approver,acme,",
            "user:e,viewer,acme,",
            "user:paul,approver,acme,",
            "user:good,editor,acme,2100-01-01",
            "nobody,editor,,");

    assertThat(
            shell
                .fails(Exit.BAD_INPUT, "import", "csv", file)
                .lines()
                .filter(it -> it.startsWith(file.toString())))
        .satisfiesExactly(
            line -> assertThat(line).contains(":3: role:", "did you mean \"editor\""),
            line -> assertThat(line).contains(":4: tenant:", "did you mean \"acme\""),
            line -> assertThat(line).contains(":5: role:", "guard \"staff\""),
            line -> assertThat(line).contains(":7: role:", "exclusiveRoles"),
            line -> assertThat(line).contains(":9: role:", "exclusiveRoles"),
            line -> assertThat(line).contains(":10: expires: line 2"),
            line -> assertThat(line).contains(":11: subject:"));
    assertThat(shell.ok("export")).isEqualTo(before);
  }

  @Test
  void scatteredRowsOfManyBatchesMakeOneRevisionWithAnEntryForEachSubject() throws Exception {
    Stream<String> rows =
        Stream.of("editor", "viewer", "payer")
            .flatMap(role -> IntStream.range(0, 1100).mapToObj(id -> "user:" + id + "," + role));
    Path file = csv(Stream.concat(Stream.of("subject,role"), rows).toArray(String[]::new));

    JsonObject outcome =
        new JsonObject(
            shell.ok("import", "csv", file, "--tenant", "bulk", "--reason", "move", "--json"));

    assertThat(outcome.getJsonObject("counts").getInteger("added")).isEqualTo(1100);
    assertThat(logged(outcome.getLong("revision"))).isEqualTo("import.csv move 1100");
    assertThat(shell.ok("generate", "matrix", "--tenant", "bulk").lines().skip(1))
        .hasSize(1100)
        .allMatch(line -> line.endsWith(",,\"yes\",,\"yes\",\"yes\""));
  }

  @Test
  void aTenantsAdminImportsOnlyThereAndOnlyWhatTheyHold() {
    assertThat(asBoss("/v1/tenants/acme", "user:v,viewer,").json().getInteger("rows")).isEqualTo(1);
    assertThat(asBoss("/v1/tenants/acme", "user:v,editor,").code()).isEqualTo("exceeds_authority");
    assertThat(asBoss("/v1/tenants/acme", "user:v,viewer,bulk").body())
        .contains("\"line\":2", "this import is for");
    assertThat(asBoss("/v1/tenants/bulk", "user:v,viewer,").status()).isEqualTo(403);
    assertThat(asBoss("/v1", "user:v,viewer,acme").status()).isEqualTo(403);
    shell.fails(Exit.DENIED, "check", "user:v", "posts.edit", "--tenant", "acme");
  }

  @Test
  void aStalledUploadHoldsUpNoWriteAndLeavesNoFile() {
    List<String> others = spooled();
    try (RawHttp stalled = RawHttp.connect(gateway.node().adminPort())) {
      stalled.send(
          RawHttp.head(
              "POST",
              "/v1/import/csv",
              TestGateway.ADMIN,
              "Content-Length: 99",
              "Expect: 100-continue"));
      assertThat(stalled.readHead().status()).isEqualTo(100);
      stalled.send("subject,role\nuser:half,editor\n");
      assertThat(gateway.admin("PUT", "/v1/subjects/user:quick/roles/viewer", "").status())
          .isEqualTo(200);
      assertThat(spooled()).anyMatch(name -> !others.contains(name));
    }
    Awaitility.await().atMost(Duration.ofMinutes(1)).until(() -> others.containsAll(spooled()));
    shell.fails(Exit.DENIED, "check", "user:half", "posts.edit");
  }

  @Test
  void anUploadOverTheBoundIsRefusedUnread() {
    String head =
        RawHttp.head(
            "POST",
            "/v1/import/csv",
            TestGateway.ADMIN,
            "Content-Length: " + (Upload.MOST_BYTES + 1));
    assertThat(RawHttp.exchange(gateway.node().adminPort(), head).code())
        .isEqualTo("body_too_large");
  }

  @Test
  void aBadLineOfAPolicyImportUndoesTheEarlierOnes() {
    RawHttp.Response answer =
        gateway.admin("POST", "/v1/import/policy", "{'roles': {'early': {}}}\n{'features': {}}\n");
    assertThat(answer.json().getJsonArray("problems").getJsonObject(0).getInteger("line"))
        .isEqualTo(2);
    assertThat(gateway.admin("GET", "/v1/roles/early", "").status()).isEqualTo(404);
  }

  @Test
  void theMatrixHasNoFormulaAndNothingExpired() {
    assertThat(shell.ok("generate", "matrix", "--tenant", "sheet").lines())
        .containsExactly(
            "\uFEFF\"subject\",\"'=1+1\",\"a;'@b\",\"approver\",\"editor\",\"operator\",\"payer\",\"viewer\"",
            "\"'-x:1\",\"yes\",,,,,,",
            "\"user:zoë\",,,,\"until 2100-01-01T00:00:00Z\",,,");
    assertThat(shell.fails(Exit.BAD_INPUT, "generate", "matrix", "--tenant", "none"))
        .contains("does not exist");
  }

  @Test
  void constantsFromANodeAreThoseFromItsFile() {
    assertThat(shell.ok("generate", "java"))
        .contains("Permission POSTS_EDIT", "new Role(\"a;@b\")")
        .isEqualTo(Shell.BARE.ok("generate", "java", folder.resolve("policy.json")));
  }

  private static RawHttp.Response asBoss(String scope, String row) {
    return gateway.adminAs(
        "POST", scope + "/import/csv", "subject,role,tenant\n" + row, TestGateway.bearer("boss"));
  }

  private static Path csv(String... lines) throws IOException {
    return Files.write(Files.createTempFile(folder, "roles", ".csv"), List.of(lines));
  }

  private static List<String> spooled() {
    return Stream.of(requireNonNull(new File(System.getProperty("java.io.tmpdir")).list()))
        .filter(name -> name.startsWith("portcullis-import-"))
        .toList();
  }

  private static String logged(long revision) throws IOException, SQLException {
    String url =
        new JsonObject(Files.readString(gateway.configFile()))
            .getJsonObject("postgres")
            .getString("url");
    String sql =
        """
        SELECT concat_ws(' ', action, reason, count(*))
        FROM portcullis.changes JOIN portcullis.change_entries USING (revision)
        WHERE revision = %d GROUP BY action, reason
        """;
    try (Connection store = TestStores.connect(new Secret(url));
        ResultSet rows = store.createStatement().executeQuery(sql.formatted(revision))) {
      rows.next();
      return rows.getString(1);
    }
  }
}

package io.portcullis.cli.imports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.cli.Shell;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.config.Secret;
import io.portcullis.store.postgres.ForeignDatabase;
import io.portcullis.testing.Ports;
import io.portcullis.testing.TestGateway;
import io.portcullis.testing.TestStores;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tests share a node, so each has its own names and ids. */
class ImportSpatieTest {
  private static final String SCHEMA =
      """
      CREATE TABLE permissions (id bigint, name varchar(255), guard_name varchar(255) DEFAULT 'web');
      CREATE TABLE roles (id bigint, name varchar(255), guard_name varchar(255) DEFAULT 'web');
      CREATE TABLE role_has_permissions (role_id bigint, permission_id bigint);
      CREATE TABLE model_has_roles
        (role_id bigint, model_id bigint, model_type varchar(255) DEFAULT 'App\\Models\\User');
      CREATE TABLE model_has_permissions
        (permission_id bigint, model_id bigint, model_type varchar(255) DEFAULT 'App\\Models\\User');
      """;

  private static final String TEAMS =
      """
      ALTER TABLE roles ADD team_id bigint;
      ALTER TABLE model_has_roles ADD team_id bigint;
      ALTER TABLE model_has_permissions ADD team_id bigint;
      """;

  @TempDir static Path folder;
  private static TestGateway gateway;
  private static Shell shell;

  @BeforeAll
  static void start() {
    String policy = "{'roles': {'kept': {'label': 'Kept', 'allow': ['*'], 'deny': ['vault']}}}";
    gateway = TestGateway.start(folder, "{}", policy);
    shell = Shell.to(gateway);
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  @Test
  void literalNamesAreKeptOrRenamedAndASecondRunChangesNothing() throws SQLException {
    String url =
        database(
            """
            INSERT INTO permissions VALUES (1, 'edit posts'), (2, 'edit.posts'), (3, 'User::class.edit'),
              (4, 'edit.*'), (5, 'portcullis.policy.write'), (6, 'Edit posts'), (7, 'edit.posts_2');
            INSERT INTO roles VALUES (1, 'writer'), (2, 'everyone');
            INSERT INTO role_has_permissions VALUES (1, 1), (1, 3), (2, 4), (2, 5);
            INSERT INTO model_has_roles VALUES (1, 5), (2, 6);
            INSERT INTO model_has_permissions VALUES (2, 5, 'App\\Models\\ApiClient'), (6, 5, 'Legacy\\User');
            """);
    assertThat(shell.ok("import", "spatie", "--from", url, "--dry-run"))
        .contains("+ role writer", "answer alike");
    assertThat(allowed("user:5", "edit posts")).isEmpty();

    assertThat(rows(run(url), "renamed", "from", "to"))
        .containsExactlyInAnyOrder(
            "edit.posts > edit.posts_3",
            "User::class.edit > User__class.edit",
            "edit.* > edit._",
            "portcullis.policy.write > _portcullis.policy.write",
            "everyone > everyone_2",
            "user > user_2");
    String[] all = {
      "edit posts",
      "edit.posts_3",
      "User__class.edit",
      "edit._",
      "Edit posts",
      "portcullis.policy.write"
    };
    assertThat(allowed("user:5", all)).containsExactly("edit posts", "User__class.edit");
    assertThat(allowed("user:6", all)).containsExactly("edit._");
    assertThat(allowed("api_client:5", all)).containsExactly("edit.posts_3");
    assertThat(allowed("user_2:5", all)).containsExactly("Edit posts");
    assertThat(run(url).getBoolean("changed")).isFalse();
  }

  @Test
  void wildcardsKeepSpatiesMeaningAndWhatCannotIsListed() throws SQLException {
    String url =
        database(
            """
            INSERT INTO permissions VALUES (1, 'docs'), (2, 'docs.*'), (3, 'docs,wiki.read,sign'),
              (4, '*.read'), (5, 'docs admin'), (6, 'old docs.read'), (7, 'docs.read'), (8, '*');
            INSERT INTO model_has_permissions VALUES (1, 11), (2, 12), (3, 13), (4, 14), (8, 15);
            """);
    JsonObject outcome = run(url, "--wildcards");

    String[] all = {
      "docs", "docs.read", "docs.read.own", "wiki.sign", "Docs.sign", "portcullis.policy.read"
    };
    assertThat(allowed("user:11", all)).containsExactly("docs", "docs.read", "docs.read.own");
    assertThat(allowed("user:12", all)).containsExactly("docs.read", "docs.read.own");
    assertThat(allowed("user:13", all)).containsExactly("docs.read", "docs.read.own", "wiki.sign");
    assertThat(allowed("user:14", all)).containsExactly("docs.read", "docs.read.own");
    assertThat(allowed("user:15", all)).hasSize(5).doesNotContain("portcullis.policy.read");
    assertThat(rows(outcome, "disagreements", "permission", "here"))
        .containsExactly("docs admin > allow", "old docs.read > deny");
  }

  @Test
  void oneNameUnderTwoGuardsIsTwoRolesAndOnePermission() throws SQLException {
    String url =
        database(
            """
            INSERT INTO permissions VALUES (1, 'ship', 'web'), (2, 'ship', 'api'), (3, 'pack', 'web');
            INSERT INTO roles VALUES (1, 'clerk', 'api'), (2, 'clerk', 'web');
            INSERT INTO role_has_permissions VALUES (1, 2), (2, 3);
            INSERT INTO model_has_roles VALUES (1, 21), (2, 22);
            """);
    assertThat(run(url, "--guard", "web", "--dry-run").getJsonArray("disagreements")).isEmpty();
    JsonObject outcome = run(url);

    assertThat(rows(outcome, "renamed", "from", "to")).containsExactly("clerk > clerk_api");
    assertThat(rows(outcome, "disagreements", "permission", "guard")).containsExactly("ship > web");
    assertThat(allowed("user:21", "ship", "pack")).containsExactly("ship");
    assertThat(allowed("user:22", "ship", "pack")).containsExactly("pack");
  }

  @Test
  void teamsBecomeTenants() throws SQLException {
    String url =
        database(
            TEAMS
                + """
                INSERT INTO permissions VALUES (1, 'plan'), (2, 'build'), (3, 'roam');
                INSERT INTO roles (id, name, team_id) VALUES (1, 'lead', 7), (2, 'lead', NULL), (3, 'crew', 8);
                INSERT INTO role_has_permissions VALUES (1, 2), (2, 1), (3, 2);
                INSERT INTO model_has_roles (role_id, model_id, team_id)
                  VALUES (2, 31, 7), (1, 32, 7), (3, 31, 8), (3, 33, 7);
                INSERT INTO model_has_permissions (permission_id, model_id, team_id) VALUES (1, 33, 9), (3, 34, NULL);
                """);
    JsonObject outcome = run(url);

    assertThat(rows(outcome, "renamed", "from", "to")).containsExactly("lead > lead_2");
    assertThat(rows(outcome, "disagreements", "permission", "here"))
        .containsExactly("roam > allow");
    assertThat(outcome.getJsonObject("skipped").encode()).contains("another team");
    assertThat(allowedIn("7", "user:31", "plan", "build")).containsExactly("plan");
    assertThat(allowedIn("8", "user:31", "plan", "build")).containsExactly("build");
    assertThat(allowedIn("7", "user:32", "plan", "build")).containsExactly("build");
    assertThat(allowedIn("7", "user:33", "plan", "build")).isEmpty();
    assertThat(allowedIn("9", "user:33", "plan", "build")).containsExactly("plan");
    assertThat(allowed("user:31", "plan", "build")).isEmpty();
  }

  @Test
  void renamedTablesAndUuidKeysAreReadOnceTheyAreNamed() throws SQLException {
    String id = "00000000-0000-4000-8000-00000000000a";
    String url =
        database(
            TEAMS.replace("team_id bigint", "org uuid")
                + """
                ALTER TABLE roles ALTER id TYPE uuid USING NULL;
                ALTER TABLE roles RENAME TO "Acl Roles";
                ALTER TABLE role_has_permissions ALTER role_id TYPE uuid USING NULL;
                ALTER TABLE model_has_roles ALTER role_id TYPE uuid USING NULL, ALTER model_id TYPE uuid USING NULL;
                INSERT INTO permissions VALUES (1, 'audit');
                INSERT INTO "Acl Roles" VALUES ('ID', 'auditor');
                INSERT INTO role_has_permissions VALUES ('ID', 1);
                INSERT INTO model_has_roles VALUES ('ID', 'ID', 'App\\Models\\Admin', 'ID');
                """
                    .replace("ID", id));
    String table = "--table=roles=public.Acl Roles";
    assertThat(shell.fails(Exit.BAD_INPUT, "import", "spatie", "--from", url))
        .contains("--table roles=NAME");
    assertThat(shell.fails(Exit.BAD_INPUT, "import", "spatie", "--from", url, table))
        .contains("unknown column \"org\"");

    run(url, table, "--column=team_id=org", "--model=App\\Models\\Admin=staff");
    assertThat(allowedIn(id, "staff:" + id, "audit")).containsExactly("audit");
  }

  @Test
  void aStoredRoleTakesSpatiesGrantsAndKeepsItsDenies() throws SQLException {
    String url =
        database(
            """
            INSERT INTO permissions VALUES (1, 'vault'), (2, 'lobby');
            INSERT INTO roles VALUES (1, 'kept');
            INSERT INTO role_has_permissions VALUES (1, 1), (1, 2);
            INSERT INTO model_has_roles SELECT 1, generate_series(1000, 4000);
            """);
    assertThat(shell.ok("import", "spatie", "--from", url))
        .contains("Replaced the role \"kept\"", "3001 rows");
    assertThat(allowed("user:4000", "vault", "lobby", "other")).containsExactly("lobby");
  }

  @Test
  void thePasswordIsNeverRepeated() {
    String url = "postgresql://app:hunter2@127.0.0.1:" + Ports.free() + "/app";
    assertThat(
            List.of(
                shell.fails(Exit.UNREACHABLE, "import", "spatie", "--from", url),
                shell.fails(Exit.BAD_INPUT, "import", "spatie", url),
                shell.fails(Exit.BAD_INPUT, "import", "spaty", "--from", url),
                shell.fails(Exit.BAD_INPUT, "import", "--dry-run", "spatie", "--from", url),
                shell.fails(Exit.BAD_INPUT, "import", "spatie", "--form=" + url),
                shell.fails(
                    Exit.BAD_INPUT,
                    "import",
                    "spatie",
                    "--from",
                    url.replace("postgresql", "mysql"))))
        .noneMatch(complaint -> complaint.isEmpty() || complaint.contains("hunter2"));
  }

  @Test
  void theSourceIsOneSnapshotAndCannotBeWritten() throws SQLException {
    Secret url = new Secret(database(""));
    try (Connection source = ForeignDatabase.readOnly(url, null);
        Statement statement = source.createStatement()) {
      assertThat(statement.executeQuery("SELECT FROM roles").next()).isFalse();
      execute(url, "INSERT INTO roles VALUES (1, 'late')");
      assertThat(statement.executeQuery("SELECT FROM roles").next()).isFalse();
      assertThatThrownBy(() -> statement.execute("DELETE FROM roles"))
          .hasMessageContaining("read-only");
    }
  }

  private static String database(String rows) throws SQLException {
    Secret url = TestStores.newDatabaseUrl();
    execute(url, SCHEMA + rows);
    return url.reveal();
  }

  private static void execute(Secret url, String sql) throws SQLException {
    try (Connection connection = TestStores.connect(url);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  @CanIgnoreReturnValue
  private static JsonObject run(String url, String... options) {
    return new JsonObject(
        shell.ok(
            Stream.concat(
                    Stream.of("import", "spatie", "--json", "--from", url), Stream.of(options))
                .toArray()));
  }

  private static List<String> rows(JsonObject outcome, String list, String first, String second) {
    return outcome.getJsonArray(list).stream()
        .map(JsonObject.class::cast)
        .map(row -> row.getString(first) + " > " + row.getString(second))
        .toList();
  }

  private static List<String> allowed(String subject, String... permissions) {
    return allowedIn(null, subject, permissions);
  }

  private static List<String> allowedIn(
      @Nullable String tenant, String subject, String... permissions) {
    return Stream.of(permissions)
        .filter(
            permission -> {
              String question =
                  JsonObject.of("subject", subject, "tenant", tenant, "permission", permission)
                      .encode();
              return gateway.admin("POST", "/v1/check", question).json().getBoolean("allowed");
            })
        .toList();
  }
}

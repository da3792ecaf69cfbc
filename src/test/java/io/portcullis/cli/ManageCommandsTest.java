package io.portcullis.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.testing.GatewayFixture;
import io.portcullis.testing.TestCertificate;
import io.portcullis.testing.TestGateway;
import io.vertx.core.json.JsonObject;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands talk to an admin listener that has TLS under a private authority. */
class ManageCommandsTest extends GatewayFixture {
  private static final TestCertificate CERTIFICATE = TestCertificate.named("admin");

  @Override
  protected String config() {
    return "{'admin': {'port': 0, 'token': '%s', 'tls': {%s}}}"
        .formatted(TestGateway.ADMIN_TOKEN, CERTIFICATE.json());
  }

  @Override
  protected String policy() {
    return """
    {'roles': {'reader': {'allow': ['docs.view']}},
     'tenants': {'acme': {'subjects': {'user:a': {'roles': ['reader']}, 'user:b': {'roles': ['reader']}, 'user:c': {'allow': ['x']}}}}}
    """;
  }

  @Test
  void aTenantIsSetUpQuestionedAndTakenDown() {
    ok("tenant create a/b --label Odd --attribute plan=gold");
    ok("permission create docs.edit --label Edit");
    ok("capability create editing --allow docs.edit");
    ok("role create author --tenant a/b --inherits reader --capability editing");
    ok("role rename author writer --tenant a/b --reason tidy");
    ok("subject add user:é|1 --tenant a/b --role writer --expires 2099-01-01T00:00:00Z");
    ok("subject add user:é|1 --tenant a/b --deny docs.edit --object doc:1");
    assertThat(ok("subject show user:é|1 --tenant a/b"))
        .contains("writer until 2099-01-01T00:00:00Z", "docs.edit on doc:1");
    assertThat(ok("subject effective user:é|1 --tenant a/b"))
        .contains("writer in a/b → capability editing");
    assertThat(ok("role holders reader --tenant a/b")).contains("user:é|1");
    assertThat(ok("subject tenants user:é|1 --permission docs.edit")).contains("a/b");
    ok("feature create edits --permission docs.edit");
    assertThat(ok("permission holders docs.edit --tenant a/b --lacks")).contains("user:é|1");
    ok("feature switch edits on --tenant a/b");
    assertThat(ok("tenant list --search /")).containsPattern("a/b +Odd +- +\\{\"edits\":true}");
    ok("check user:é|1 docs.edit --tenant a/b");
    ok("subject clear user:é|1 roles deny --tenant a/b");
    assertThat(ok("role usage --unused --tenant a/b")).contains("writer").doesNotContain("reader");
    assertThat(ok("tenant delete a/b --force --dry-run")).contains("2 removed");
    ok("tenant delete a/b --force");
    assertThat(ok("tenant list")).doesNotContain("a/b");
  }

  @Test
  void aListGoesOnFromItsCursor() {
    JsonObject first = new JsonObject(ok("subject list --tenant acme --limit 2 --json"));
    assertThat(first.getJsonArray("items")).hasSize(2);
    assertThat(ok("subject list --tenant acme --cursor " + first.getString("next")))
        .contains("user:c")
        .doesNotContain("user:b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "role create reader|exists",
        "role delete reader|user:a",
        "role add reader|at least one",
        "subject add user:a --role reader --object doc:1|object",
        "subject remove user:a --tenant acme --role raeder|reader",
        "capability create c --tenant acme|global",
        "role update reader --data [1]|object",
        "feature switch f maybe|on, off or unset"
      })
  void aMistakeIsNamed(String line, String expected) {
    assertThat(shell(CERTIFICATE.certFile()).fails(Exit.BAD_INPUT, words(line))).contains(expected);
  }

  @Test
  void onlyTheNamedAuthorityIsTrusted() {
    assertThat(
            shell(TestCertificate.named("other").certFile())
                .fails(Exit.UNREACHABLE, "role", "list"))
        .contains("--ca-file");
    assertThat(shell(gateway.configFile()).fails(Exit.BAD_INPUT, "role", "list"))
        .contains("no PEM certificate");
  }

  @Test
  void helpAndCompletionKnowEveryCommand() {
    assertThat(Shell.BARE.ok("--help")).contains("serve", "subject");
    assertThat(Shell.BARE.ok("role", "rename", "--help")).contains("NEW_NAME");
    assertThat(Shell.BARE.ok("completion"))
        .contains("_picocli_portcullis_role_rename", "--dry-run");
  }

  @CanIgnoreReturnValue
  private String ok(String line) {
    return shell(CERTIFICATE.certFile()).ok(words(line));
  }

  private static Object[] words(String line) {
    return line.split(" ", -1);
  }

  private Shell shell(Path authority) {
    return new Shell(
        Map.of(
            "PORTCULLIS_URL",
            "https://127.0.0.1:" + gateway.node().adminPort(),
            "PORTCULLIS_TOKEN",
            TestGateway.ADMIN_TOKEN,
            "PORTCULLIS_CA_FILE",
            authority.toString()));
  }
}

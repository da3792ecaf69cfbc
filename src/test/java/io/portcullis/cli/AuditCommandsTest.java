package io.portcullis.cli;

import static io.portcullis.testing.Eventually.eventually;
import static io.portcullis.testing.TestGateway.bearer;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.cli.terminal.Terminal;
import io.portcullis.testing.GatewayFixture;
import io.vertx.core.json.JsonObject;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class AuditCommandsTest extends GatewayFixture {
  private Shell shell;

  @Override
  protected String config() {
    return """
    {'audit': {'allows': true}, 'upstreams': {'app': {'urls': ['UPSTREAM']}},
     'routes': [{'path': '/**', 'upstream': 'app', 'require': 'permission:posts.view'}]}
    """;
  }

  @Override
  protected String policy() {
    return "{'roles': {'viewer': {'allow': ['*.view']}}}";
  }

  @BeforeAll
  void makeHistory() {
    shell = Shell.to(gateway);
    gateway.admin("PUT", "/v1/subjects/user:ann/roles/viewer", "{'reason': 'new \\u001b[2J'}");
    gateway.send("GET", "/first", bearer("ann"));
    gateway.send("GET", "/second", bearer("bob"));
    eventually(() -> assertThat(shell.ok("audit", "decisions")).contains("/second"));
  }

  @Test
  void listsChangesAndShowsOne() {
    assertThat(shell.ok("audit", "changes", "--subject", "user:ann", "--since", "1h"))
        .hasLineCount(2)
        .contains("admin-token", "new \\u001b[2J");
    assertThat(shell.ok("audit", "changes", 2))
        .contains("+ subject user:ann", "+ roles \"viewer\"");
    assertThat(
            new JsonObject(shell.ok("audit", "changes", "--limit", 1, "--json"))
                .getJsonArray("items"))
        .hasSize(1);
  }

  @Test
  void listsAndExportsDecisions() {
    assertThat(shell.ok("audit", "decisions", "--outcome", "allow"))
        .hasLineCount(2)
        .contains("user:ann", "GET /first");
    assertThat(shell.ok("audit", "decisions", "--subject", "user:bob", "--export", "csv"))
        .hasLineCount(2)
        .contains("\"/second\"");
  }

  @Test
  void saysWhatIsWrongWithItsInput() {
    assertThat(shell.fails(2, "audit", "decisions", "--outcome", "no"))
        .contains("allow, deny or shadow_deny");
    assertThat(shell.fails(2, "audit", "decisions", "--export", "csv", "--follow"))
        .contains("--export");
    assertThat(shell.fails(2, "audit", "changes", "--since", "soon")).contains("since");
    assertThat(shell.fails(2, "audit", "changes", 999)).contains("no change 999");
  }

  @Test
  void followsChanges() throws Exception {
    assertThat(follow("changes", () -> gateway.admin("POST", "/v1/cache/flush", "")))
        .allMatch(it -> it.getString("action").equals("cache.flush"));
  }

  @Test
  void followsDecisions() throws Exception {
    assertThat(follow("decisions", () -> gateway.send("GET", "/later", bearer("cy"))))
        .allMatch(it -> it.getString("path").equals("/later"));
  }

  /** Causes events until two are printed, and then closes the output, as {@code head} would. */
  private List<JsonObject> follow(String log, Runnable cause) throws Exception {
    StringWriter text = new StringWriter();
    PrintWriter out =
        new PrintWriter(text) {
          @Override
          public boolean checkError() {
            return text.toString().lines().count() >= 2;
          }
        };
    Terminal terminal = new Terminal(out, new PrintWriter(new StringWriter()), shell.environment());
    FutureTask<Integer> command =
        new FutureTask<>(
            () -> Main.run(new String[] {"audit", log, "--follow", "--json"}, terminal));
    new Thread(command).start();
    eventually(
        () -> {
          cause.run();
          assertThat(out.checkError()).isTrue();
        });
    assertThat(command.get(30, TimeUnit.SECONDS)).isZero();
    List<JsonObject> printed = text.toString().lines().map(JsonObject::new).toList();
    assertThat(printed).doesNotHaveDuplicates();
    return printed;
  }
}

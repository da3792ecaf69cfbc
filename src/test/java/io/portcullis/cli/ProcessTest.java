package io.portcullis.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.embedded.GeneratedSecrets;
import io.portcullis.testing.NodeProcess;
import io.portcullis.testing.Ports;
import io.portcullis.testing.RawHttp;
import io.portcullis.testing.TestGateway;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a process of its own shows: signals, exit codes and a hard kill. */
class ProcessTest {
  @TempDir Path folder;

  @Test
  void theDemosLinesDoWhatTheySay() throws IOException {
    try (NodeProcess demo =
        NodeProcess.start(folder, Map.of(), "demo", "--port", "0", "--admin-port", "0")) {
      String printed = demo.awaitOutput("Ctrl-C").output();
      assertThat(printed).containsPattern("/console/\n# Sign in there with the admin token: \\S+");
      String lines = printed.substring(printed.indexOf("# 1."), printed.indexOf("Ctrl-C"));
      ProcessBuilder shell = new ProcessBuilder("sh", "-c", lines).redirectErrorStream(true);
      shell.environment().put("no_proxy", "*");
      String answers = new String(shell.start().getInputStream().readAllBytes(), UTF_8);
      Assumptions.assumeFalse(answers.contains("not found"), "curl is not installed");

      assertThat(
              answers
                  .lines()
                  .filter(line -> line.startsWith("HTTP "))
                  .map(line -> line.substring(5)))
          .containsExactly("200", "403", "403", "200", "200", "403", "200");
      assertThat(demo.terminate()).isZero();
    }
  }

  @Test
  void aRevokeOutlivesAHardKillAndTheSeed() {
    Shell.BARE.ok("init", folder);
    Path config = folder.resolve("gateway.json");
    int adminPort = Ports.free();
    Map<String, String> ports =
        Map.of("PORTCULLIS_PORT", "0", "PORTCULLIS_ADMIN_PORT", "" + adminPort);
    Shell shell = new Shell(ports);
    String exported;
    try (NodeProcess first =
        NodeProcess.start(folder, ports, "serve").awaitOutput("admin token in")) {
      String admin =
          "Authorization: Bearer " + GeneratedSecrets.adminToken(folder.resolve("data")).reveal();
      String revoke =
          RawHttp.head("DELETE", "/v1/tenants/acme/subjects/user:alice/roles/editor", admin);
      assertThat(RawHttp.exchange(adminPort, revoke).status()).isEqualTo(200);
      exported = shell.ok("export", "--config", config);
      first.kill();
    }
    try (NodeProcess second =
        NodeProcess.start(folder, ports, "serve").awaitOutput("admin token in")) {
      assertThat(shell.ok("export", "--config", config)).isEqualTo(exported);
      assertThat(
              shell
                  .run(
                      "check", "user:alice", "posts.update", "--tenant", "acme", "--config", config)
                  .exit())
          .isEqualTo(1);
      assertThat(second.terminate()).isZero();
    }
  }

  @Test
  void aTakenPortEndsWithOneLine() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertServeFails(
          "{'listen': {'port': %d}}".formatted(taken.getLocalPort()), 2, "already in use");
    }
  }

  @Test
  void anUnreachableDatabaseEndsWithOneLineAndNoPassword() {
    String url = "postgresql://app:hunter2@127.0.0.1:" + Ports.free() + "/app";
    assertServeFails("{'postgres': {'url': '%s'}}".formatted(url), 3, "PostgreSQL at 127.0.0.1");
  }

  private void assertServeFails(String config, int exit, String cause) {
    TestGateway.writeConfig(folder, config, "{}");
    try (NodeProcess node = NodeProcess.start(folder, Map.of(), "serve")) {
      assertThat(node.awaitExit()).as(node.output()).isEqualTo(exit);
      assertThat(
              node.output()
                  .lines()
                  .filter(line -> !line.contains(" INFO ") && !line.startsWith("warning")))
          .singleElement()
          .asString()
          .contains(cause)
          .doesNotContain("hunter2");
    }
  }
}

package io.portcullis.cli;

import static java.util.Objects.requireNonNull;

import io.portcullis.cli.terminal.Urls;
import io.portcullis.config.GatewayConfig;
import io.portcullis.embedded.GeneratedSecrets;
import io.portcullis.node.GatewayNode;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Template;
import java.time.Duration;
import java.util.Map;

/** The lines that the demo prints. Each is complete, so that any of them can be pasted alone. */
final class DemoScript {
  private static final String TEXT =
      """

      Portcullis is ready: the gateway is at {gateway}, its admin API at {admin}.
      Alice is an editor in the tenant acme, and a viewer in globex. Paste these into another terminal.

      # 1. Alice edits a post in acme: 200, and the upstream shows what it was told.
      {curl} -X PUT {gateway}/posts/7 -H 'X-Tenant-ID: acme' {alice}

      # 2. Her role does not reach the invoices: 403.
      {curl} {gateway}/invoices -H 'X-Tenant-ID: acme' {alice}

      # 3. The same edit in globex: 403.
      {curl} -X PUT {gateway}/posts/7 -H 'X-Tenant-ID: globex' {alice}

      # 4. Why was that denied?
      {curl} {admin}/v1/check -d '{{"subject":"user:alice","tenant":"globex","permission":"posts.update","explain":true}}' {root}

      # 5. Revoke her role in acme.
      {curl} -X DELETE {admin}/v1/tenants/acme/subjects/user:alice/roles/editor {root}

      # 6. The first request again, at once: 403.
      {curl} -X PUT {gateway}/posts/7 -H 'X-Tenant-ID: acme' {alice}

      # 7. Give the role back.
      {curl} -X PUT {admin}/v1/tenants/acme/subjects/user:alice/roles/editor {root}

      # Or use the web console: {admin}/console/
      # Sign in there with the admin token: {token}

      Ctrl-C stops the demo and deletes its data.
      """;

  private DemoScript() {}

  static String of(GatewayConfig config, GatewayNode node) {
    String alice = TrialTokens.mint(config, SubjectId.parse("user:alice"), Duration.ofDays(7));
    String adminToken = GeneratedSecrets.adminToken(config.dataDir()).reveal();
    Map<String, String> values =
        Map.of(
            "curl",
            "curl -sS -w 'HTTP %{http_code}\\n'",
            "gateway",
            Urls.of(config.listen(), node.port()),
            "admin",
            Urls.of(config.admin().listener(), node.adminPort()),
            "alice",
            bearer(alice),
            "root",
            bearer(adminToken),
            "token",
            adminToken);
    return Template.parse(TEXT).fill(name -> requireNonNull(values.get(name)));
  }

  private static String bearer(String token) {
    return "-H 'Authorization: Bearer " + token + "'";
  }
}

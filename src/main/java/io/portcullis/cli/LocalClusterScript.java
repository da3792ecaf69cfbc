package io.portcullis.cli;

import static java.util.Objects.requireNonNull;

import io.portcullis.config.ConfigReader;
import io.portcullis.config.GatewayConfig;
import io.portcullis.embedded.GeneratedSecrets;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Template;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the {@link LocalCluster} suggests trying. */
final class LocalClusterScript {
  private static final String ENVIRONMENT =
      """
      export PORTCULLIS_URL={admin1} PORTCULLIS_TOKEN={token}
      edit() {{
        curl -sS -w ' HTTP %{{http_code}}\\n' -X PUT "$1/posts/7" -H 'X-Tenant-ID: acme' \\
          -H 'Authorization: Bearer {alice}'
      }}
      admin() {{ curl -sS -w ' HTTP %{{http_code}}\\n' -H "Authorization: Bearer $PORTCULLIS_TOKEN" "$@"; }}
      ROLE={admin1}/v1/tenants/acme/subjects/user:alice/roles/editor
      DIR='{folder}'
      postgres_pids() {{
        main=$(head -n 1 "$DIR/data/postgres/data/postmaster.pid") && echo "$main" && pgrep -P "$main"
      }}
      """;

  private static final String TEXT =
      """
      Three nodes are ready, with a lease of 10 s. Their configs and logs are in {folder}.

        node  gateway                 admin API
        1     {gateway1}  {admin1}
        2     {gateway2}  {admin2}
        3     {gateway3}  {admin3}

      Paste these into another terminal, in the checkout.

      # Sets the admin token, and defines edit (alice edits a post) and admin (curl with the token).
      . '{folder}/env.sh'

      # 1. Alice edits through node 2: 200. Revoke her role through node 1, and at once: 403.
      edit {gateway2}
      admin -X DELETE "$ROLE"; edit {gateway2}; edit {gateway3}

      # 2. Look at the nodes, and flush and warm their caches.
      scripts/portcullis cluster status
      scripts/portcullis cache flush
      scripts/portcullis cache flush --tenant acme
      scripts/portcullis cache flush --subject user:alice
      scripts/portcullis cache warm

      # 3. Freeze node 3. A grant that may wait 1 s answers 202; one that may not waits out the lease.
      kill -STOP "$(cat "$DIR/node3.pid")"
      admin -X PUT "$ROLE" -H 'Prefer: wait=1'
      admin -X PUT "$ROLE"
      kill -CONT "$(cat "$DIR/node3.pid")"; edit {gateway3}

      # 4. Kill node 2. One write waits out its lease. It is started again after {restart} s.
      kill -KILL "$(cat "$DIR/node2.pid")"; admin -X DELETE "$ROLE"; admin -X PUT "$ROLE"

      # 5. Freeze PostgreSQL. A node decides on what it has cached until its lease ends; then 503.
      edit {gateway1}; kill -STOP $(postgres_pids); edit {gateway1}
      sleep 10; edit {gateway1}; admin {admin1}/health/ready
      kill -CONT $(postgres_pids); sleep 3; edit {gateway1}

      Ctrl-C stops everything and deletes the data.
      """;

  private LocalClusterScript() {}

  /** Writes the file that the lines rely on, and returns them. */
  static String write(Path folder, List<LocalNode> nodes) throws IOException {
    GatewayConfig config = ConfigReader.read(nodes.get(0).file("json"), Map.of());
    Map<String, String> values = new HashMap<>();
    values.put("folder", folder.toString());
    values.put("restart", Integer.toString(LocalNode.RESTART_SECONDS));
    values.put("token", GeneratedSecrets.adminToken(config.dataDir()).reveal());
    values.put(
        "alice", TrialTokens.mint(config, SubjectId.parse("user:alice"), Duration.ofDays(7)));
    for (int i = 0; i < nodes.size(); i++) {
      values.put("gateway" + (i + 1), nodes.get(i).gatewayUrl());
      values.put("admin" + (i + 1), nodes.get(i).adminUrl());
    }
    Files.writeString(folder.resolve("env.sh"), fill(ENVIRONMENT, values));
    return fill(TEXT, values);
  }

  private static String fill(String text, Map<String, String> values) {
    return Template.parse(text).fill(name -> requireNonNull(values.get(name)));
  }
}

package io.portcullis.scale;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.portcullis.testing.Tokens;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The stored subjects and their requests. Each is in one tenant, where it holds that tenant's own
 * role and the global {@code editor}, which inherits the wildcard that the routes need.
 */
record Users(int count, int tenants) {
  private static final int ROUTES = 100;
  private static final Tokens TOKENS = Tokens.hmac(Tokens.SECRET);

  /** Foreign keys are not checked, which would take most of the time. */
  private static final String SEED =
      """
      SET search_path = portcullis;
      SET session_replication_role = replica;
      INSERT INTO scopes (scope) SELECT 't' || t FROM generate_series(0, :tenants - 1) t;
      INSERT INTO roles (scope, role, system)
        SELECT scope, 'member', false FROM scopes WHERE scope <> ''
        UNION ALL VALUES ('', 'viewer', false), ('', 'editor', false);
      INSERT INTO role_parents VALUES ('', 'editor', 0, '', 'viewer');
      INSERT INTO role_grants (scope, role, effect, place, pattern)
        SELECT scope, role, 'allow', 0,
          CASE role WHEN 'viewer' THEN '*.view' WHEN 'editor' THEN '*.update' ELSE 'profile.*' END
        FROM roles;
      INSERT INTO subjects (scope, subject)
        SELECT 't' || u % :tenants, 'user:u' || u FROM generate_series(0, :count - 1) u;
      INSERT INTO subject_roles (scope, subject, place, role_scope, role)
        SELECT scope, subject, place, CASE role WHEN 'member' THEN scope ELSE '' END, role
        FROM subjects, (VALUES (0, 'member'), (1, 'editor')) held (place, role);
      RESET session_replication_role;
      ANALYZE
      """;

  static JsonArray routes() {
    JsonArray routes = new JsonArray();
    for (int i = 0; i < ROUTES; i++) {
      routes.add(
          JsonObject.of(
              "path", "/m" + i + "/{id:int}",
              "upstream", "app",
              "require", "permission:m" + i + ".view"));
    }
    return routes;
  }

  void store(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(SEED.replace(":tenants", "" + tenants).replace(":count", "" + count));
      statement.execute("CHECKPOINT");
    }
  }

  /** The admin API's path for the assignment that lets a user in. */
  String assignment(int user) {
    return "/v1/tenants/%s/subjects/user:u%d/roles/editor".formatted(tenantOf(user), user);
  }

  String path(int user) {
    return "/m" + user % ROUTES + "/" + user;
  }

  /** Each call mints a token that no node has seen. */
  Map<String, String> headers(int user) {
    String token = TOKENS.mint("u" + user, Map.of("jti", UUID.randomUUID().toString()));
    return Map.of("Authorization", "Bearer " + token, "X-Tenant-ID", tenantOf(user));
  }

  byte[] request(int user) {
    StringBuilder text = new StringBuilder("GET " + path(user) + " HTTP/1.1\r\nHost: app\r\n");
    headers(user).forEach((name, value) -> text.append(name + ": " + value + "\r\n"));
    return text.append("\r\n").toString().getBytes(UTF_8);
  }

  /** One request for each user from this one on, starting over after the last. */
  Supplier<byte[]> inTurnFrom(int first) {
    AtomicInteger next = new AtomicInteger(first);
    return () -> request(next.getAndIncrement() % count);
  }

  /** Goes round the first users, who keep their tokens. */
  Supplier<byte[]> regulars(int active) {
    List<byte[]> requests = IntStream.range(0, active).mapToObj(this::request).toList();
    AtomicLong next = new AtomicLong();
    return () -> requests.get((int) (next.getAndIncrement() % active));
  }

  private String tenantOf(int user) {
    return "t" + user % tenants;
  }
}

package io.portcullis.history;

import io.portcullis.history.History.Count;
import io.portcullis.history.History.Violation;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.json.JsonObject;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletionException;

/** The next version of a register, from its first attempt to its acknowledgement. */
final class Write {
  private static final int WHOLE_FLUSH_ONE_IN = 25;

  private static final String GRANT_BY_HAND =
      """
      INSERT INTO portcullis.subject_roles (scope, subject, role, place, role_scope)
      VALUES (?, ?, ?, ?, '') ON CONFLICT DO NOTHING
      """;
  private static final String REVOKE_BY_HAND =
      "DELETE FROM portcullis.subject_roles WHERE scope = ? AND subject = ? AND role = ?";

  private final Rig rig;
  private final Http http;
  private final History history;
  private final Register register;
  private final int version;
  private final String role;
  private final boolean grants;
  private final JsonObject flush;
  private boolean repeated;

  Write(Rig rig, Http http, History history, Register register, Random random) {
    this.rig = rig;
    this.http = http;
    this.history = history;
    this.register = register;
    this.version = history.of(register).lastAcknowledged() + 1;
    this.role = Register.slotName(Register.slotChangedBy(version));
    this.grants = Register.allows(version, Register.slotChangedBy(version));
    this.flush = chooseFlush(random);
    history.of(register).invoked(version, System.nanoTime());
  }

  /** Goes with the write into the change log. */
  String reason() {
    return register.name() + "-v" + version;
  }

  /** Tells whether it was acknowledged. If not, it may or may not have been applied. */
  boolean attemptThrough(Member node) {
    boolean first = !repeated;
    repeated = true;
    try {
      Http.Reply reply = send(node).toCompletionStage().toCompletableFuture().join();
      if (reply.status() == 200) {
        acknowledge(node, reply.body().toJsonObject(), first);
        return true;
      }
      if (reply.status() != 503) {
        history.violated(Violation.STRANGE_ANSWER, reason() + ": " + reply);
      }
      history.failed(Count.FAILED_WRITES, node.index, reply.toString());
    } catch (CompletionException | SQLException | IllegalStateException unreachable) {
      history.failed(Count.FAILED_WRITES, node.index, unreachable.toString());
    }
    return false;
  }

  private void acknowledge(Member node, JsonObject answer, boolean first) {
    history.acknowledged(register, version, node.index);
    if (answer.getBoolean("changed")) {
      history.made(answer.getLong("revision"));
    } else if (first) {
      history.violated(Violation.LOST_WRITE, reason() + " found nothing to undo");
    }
  }

  private Future<Http.Reply> send(Member node) throws SQLException {
    String query = "?reason=" + reason();
    return switch (register.kind()) {
      case GLOBAL_ASSIGNMENTS, TENANT_ASSIGNMENTS -> {
        String path = register.scopePath() + "/subjects/" + register.subject() + "/roles/" + role;
        yield http.admin(node, grants ? HttpMethod.PUT : HttpMethod.DELETE, path + query, null);
      }
      case GLOBAL_ROLE, TENANT_ROLE -> {
        String path = register.scopePath() + "/roles/" + register.name();
        yield http.admin(node, HttpMethod.PUT, path + query, Documents.role(version));
      }
      case EDITED_BY_HAND -> {
        editByHand();
        yield http.admin(node, HttpMethod.POST, "/v1/cache/flush" + query, flush);
      }
    };
  }

  private void editByHand() throws SQLException {
    if (grants) {
      rig.sql(GRANT_BY_HAND, Register.TENANT, register.subject(), role, Register.SLOTS + version);
    } else {
      rig.sql(REVOKE_BY_HAND, Register.TENANT, register.subject(), role);
    }
  }

  /** Whole flushes are rare, since each would cure whatever had gone stale. */
  private JsonObject chooseFlush(Random random) {
    List<JsonObject> narrow =
        List.of(
            JsonObject.of("tenant", Register.TENANT),
            JsonObject.of("subject", register.subject()),
            JsonObject.of("tenant", Register.TENANT, "subject", register.subject()));
    return random.nextInt(WHOLE_FLUSH_ONE_IN) == 0
        ? JsonObject.of()
        : narrow.get(random.nextInt(narrow.size()));
  }
}

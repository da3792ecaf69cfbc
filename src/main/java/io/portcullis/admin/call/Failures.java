package io.portcullis.admin.call;

import io.portcullis.failure.UnavailableException;
import io.portcullis.gate.Refusal;
import io.portcullis.gate.RefusalException;
import io.portcullis.json.InvalidDocumentException;
import io.portcullis.json.Problem;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.store.RefusedException;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns whatever a call failed with into its problem response. */
public final class Failures {
  private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

  private Failures() {}

  public static Refusal refusalFor(Throwable cause, String requestId) {
    String message = String.valueOf(cause.getMessage());
    if (cause instanceof RefusalException refused) {
      return refused.refusal();
    }
    if (cause instanceof InvalidDocumentException invalid) {
      return Refusal.of(400, "invalid_document", message)
          .with("problems", located(invalid.problems()));
    }
    if (cause instanceof InvalidValueException) {
      return Refusal.of(400, "invalid_request", message);
    }
    if (cause instanceof RefusedException refused) {
      return ofStore(refused.kind(), message);
    }
    if (cause instanceof UnavailableException) {
      return Refusal.of(503, "unavailable", message);
    }
    LOG.error("Admin request {} failed", requestId, cause);
    return Refusal.of(500, "internal_error", "the call failed; see this request's id in the log");
  }

  /** Says which change of a bulk call was refused. */
  public static RuntimeException ofChange(int position, RuntimeException cause) {
    if (!(cause instanceof RefusalException
        || cause instanceof RefusedException
        || cause instanceof InvalidDocumentException
        || cause instanceof InvalidValueException)) {
      return cause;
    }
    Refusal it = refusalFor(cause, "");
    return new RefusalException(
        Refusal.of(it.status(), it.code(), "changes[" + position + "]: " + it.detail())
            .with("change", position));
  }

  public static Refusal ofStore(RefusedException.Kind kind, String message) {
    return switch (kind) {
      case NOT_FOUND -> Refusal.of(404, "not_found", message);
      case INVALID -> Refusal.of(400, "invalid_policy", message);
      case CONSTRAINT -> Refusal.of(409, "constraint_violated", message);
      case IN_USE -> Refusal.of(409, "in_use", message);
      case SYSTEM_ROLE -> Refusal.of(409, "system_role", message);
    };
  }

  public static List<Map<String, Object>> located(List<Problem> problems) {
    return problems.stream()
        .map(
            it ->
                new Body()
                    .put("line", it.line())
                    .put("path", it.path())
                    .put("message", it.message()))
        .map(Body::map)
        .toList();
  }
}

package io.portcullis.admin.call;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.cluster.Coherence;
import io.portcullis.cluster.Confirmation;
import io.portcullis.gate.Refusal;
import io.portcullis.gate.RefusalException;
import io.portcullis.store.Written;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Holds back the answer to a write until it is in force on every node. */
public final class Writes {
  private static final Pattern WAIT =
      Pattern.compile("(?i)(?:^|,)\\s*wait\\s*=\\s*\"?([0-9]{1,6})\"?\\s*(?:$|[,;])");

  private final Coherence coherence;

  public Writes(Coherence coherence) {
    this.coherence = coherence;
  }

  public Future<Reply> answer(AdminRequest request, Written written) {
    return answer(request, written, new Body());
  }

  /** Answers 200, or 202 if {@code Prefer: wait} ran out first. */
  public Future<Reply> answer(AdminRequest request, Written written, Body details) {
    return coherence
        .confirm(written.revision(), preferredWait(request))
        .recover(cause -> Future.failedFuture(unconfirmed(written, cause)))
        .map(confirmation -> reply(written, confirmation, details));
  }

  public static Body bodyOf(Written written, Body details) {
    Body body = new Body().put("revision", written.revision()).put("changed", written.changed());
    details.map().forEach(body::put);
    return body;
  }

  private static Reply reply(Written written, Confirmation confirmation, Body details) {
    Body body = bodyOf(written, details);
    body.put("confirmed", confirmation.confirmed())
        .put("outlived", confirmation.outlived().isEmpty() ? null : confirmation.outlived())
        .put("pending", confirmation.isComplete() ? null : confirmation.pending())
        .put("waitedMillis", confirmation.elapsed().toMillis());
    return Reply.json(confirmation.isComplete() ? 200 : 202, body.map());
  }

  private static @Nullable Duration preferredWait(AdminRequest request) {
    Matcher wait = WAIT.matcher(requireNonNullElse(request.header("Prefer"), ""));
    return wait.find() ? Duration.ofSeconds(Long.parseLong(wait.group(1))) : null;
  }

  private static RefusalException unconfirmed(Written written, Throwable cause) {
    String detail =
        "the change is stored but not confirmed on every node (%s); repeat the call to confirm it"
            .formatted(cause.getMessage());
    return new RefusalException(
        Refusal.of(503, "unconfirmed", detail).with("revision", written.revision()));
  }
}

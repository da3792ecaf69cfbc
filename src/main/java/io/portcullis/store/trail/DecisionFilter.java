package io.portcullis.store.trail;

import io.portcullis.policy.Permission;
import io.portcullis.policy.SubjectId;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Which decisions are wanted. A null narrows nothing.
 *
 * @param since inclusive
 * @param until exclusive
 */
public record DecisionFilter(
    @Nullable String tenant,
    @Nullable SubjectId subject,
    @Nullable SubjectId impersonator,
    @Nullable Permission permission,
    DecisionRecord.@Nullable Outcome outcome,
    @Nullable String route,
    @Nullable String requestId,
    @Nullable Instant since,
    @Nullable Instant until) {

  public DecisionFilter between(Instant from, Instant to) {
    return new DecisionFilter(
        tenant, subject, impersonator, permission, outcome, route, requestId, from, to);
  }

  /** What to select from. Its {@code decided_at} and {@code id} are those of the best index. */
  String source() {
    return permission == null
        ? "decisions"
        : "decision_permissions JOIN decisions USING (decided_at, id)";
  }

  Where where() {
    return new Where()
        .and("tenant = ?", asStored(tenant))
        .and("subject = ?", asStored(subject))
        .and("impersonator = ?", asStored(impersonator))
        .and("permission = ?", permission == null ? null : asStored(permission.canonical()))
        .and("outcome = ?", outcome == null ? null : outcome.word())
        .and("route = ?", asStored(route))
        .and("request_id = ?", asStored(requestId))
        .and("decided_at >= ?", since)
        .and("decided_at < ?", until);
  }

  private static @Nullable String asStored(@Nullable Object value) {
    return DecisionRecord.storableOrNull(Objects.toString(value, null));
  }
}

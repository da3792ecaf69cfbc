package io.portcullis.store;

import io.portcullis.policy.PolicyRules;
import io.portcullis.policy.Violation;
import java.util.List;

/** A write or a look-up is refused, and nothing has changed. The message is one line. */
public final class RefusedException extends RuntimeException {
  /** Why it is refused. */
  public enum Kind {
    /** The tenant or role that the call addresses does not exist. */
    NOT_FOUND,
    /** The policy would name what is not defined, or contradict itself. */
    INVALID,
    /** An assignment would break a guard or a constraint. */
    CONSTRAINT,
    /** What would be deleted is in use. */
    IN_USE,
    /** A system role would be deleted, or changed other than by a sync. */
    SYSTEM_ROLE
  }

  private final Kind kind;
  private final List<Violation> violations;

  public RefusedException(Kind kind, String message) {
    this(kind, message, List.of());
  }

  private RefusedException(Kind kind, String message, List<Violation> violations) {
    super(message, null, false, false);
    this.kind = kind;
    this.violations = violations;
  }

  /** Refuses the write if there is any violation. */
  public static void refuseAny(List<Violation> found) {
    if (!found.isEmpty()) {
      List<Violation> kept = found.stream().distinct().limit(PolicyRules.MOST_VIOLATIONS).toList();
      boolean valid = kept.stream().allMatch(one -> one.kind() == Violation.Kind.CONSTRAINT);
      String more = kept.size() > 1 ? " (and at least " + (kept.size() - 1) + " more)" : "";
      throw new RefusedException(
          valid ? Kind.CONSTRAINT : Kind.INVALID, kept.get(0).message() + more, kept);
    }
  }

  public Kind kind() {
    return kind;
  }

  /** The rules that would be broken, for {@code INVALID} and {@code CONSTRAINT}. */
  public List<Violation> violations() {
    return violations;
  }
}

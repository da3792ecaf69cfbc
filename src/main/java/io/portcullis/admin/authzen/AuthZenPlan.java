package io.portcullis.admin.authzen;

import io.portcullis.config.RouteConfig;
import io.portcullis.engine.Circumstances;
import io.portcullis.gate.Decider;
import io.portcullis.gate.Decision;
import io.portcullis.policy.Caller;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/** How one query gets its answer. */
sealed interface AuthZenPlan {
  /** Where the caller needs the right to ask. */
  Scope scope();

  Future<Answer> run(Decider decider);

  /**
   * An answer, and what it rests on.
   *
   * @param decision null if the engine was not asked
   */
  record Answer(boolean allowed, AuthZenPlan plan, @Nullable Decision decision) {}

  /** An answer that no subject's facts could change, such as that for a public route. */
  record Settled(Scope scope, boolean allowed, String reason, String detail)
      implements AuthZenPlan {
    static Settled broken(Scope scope, InvalidValueException cause) {
      return new Settled(scope, false, "invalid_request", String.valueOf(cause.getMessage()));
    }

    @Override
    public Future<Answer> run(Decider decider) {
      return Future.succeededFuture(new Answer(allowed, this, null));
    }
  }

  /** A question for the engine. A shadow route lets a denial through, as it does in the proxy. */
  record Ask(
      SubjectId subject,
      Scope scope,
      Requirement requirement,
      Circumstances circumstances,
      @Nullable RouteConfig route)
      implements AuthZenPlan {
    @Override
    public Future<Answer> run(Decider decider) {
      boolean shadow = route != null && route.shadow();
      return decider
          .decide(Caller.of(subject), scope, requirement, circumstances)
          .map(decision -> new Answer(decision.isAllowed() || shadow, this, decision));
    }
  }
}

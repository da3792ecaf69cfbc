package io.portcullis.gate;

import io.portcullis.engine.Engine;
import io.portcullis.routing.Routing;
import org.jspecify.annotations.Nullable;

/** What the gate says of a request. */
public sealed interface Verdict permits Verdict.Admitted, Refusal {
  /** Null if the request did not get as far as a decision, or its route is public. */
  @Nullable Decision decision();

  /**
   * The request may be forwarded. On a shadow route, its decision may be a denial.
   *
   * @param credentialExpiresMillis when the caller's credential ends
   */
  record Admitted(Routing.Matched match, @Nullable Decision decision, long credentialExpiresMillis)
      implements Verdict {

    public static Admitted toPublicRoute(Routing.Matched match) {
      return new Admitted(match, null, Long.MAX_VALUE);
    }

    /** When the passing of time alone calls for a new verdict. */
    public long validUntilMillis() {
      return decision == null
          ? Long.MAX_VALUE
          : Math.min(
              credentialExpiresMillis, Engine.validUntil(decision.facts(), decision.question()));
    }
  }
}

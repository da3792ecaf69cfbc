package io.portcullis.gate;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.config.GatewayConfig;
import io.portcullis.config.RouteConfig;
import io.portcullis.config.TenantMode;
import io.portcullis.engine.Circumstances;
import io.portcullis.engine.Engine;
import io.portcullis.engine.Question;
import io.portcullis.engine.Reason;
import io.portcullis.identity.Outcome;
import io.portcullis.policy.Caller;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.routing.Routing;
import io.vertx.core.Future;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The pipeline once the credential is judged: tenant, impersonation, facts, decision, verdict. */
public final class Admission {
  private final TenantChoice tenants;
  private final Impersonation impersonation;
  private final RequestVariable requestVariable;
  private final Decider decider;
  private final boolean explainDenials;

  public Admission(GatewayConfig config, Decider decider) {
    this.tenants = new TenantChoice(config.tenancy());
    this.impersonation = new Impersonation(config);
    this.requestVariable = new RequestVariable(config);
    this.decider = decider;
    this.explainDenials = config.explainDenials();
  }

  /**
   * Whom a request is decided for, and where.
   *
   * @param untilMillis when the credential, or the right to impersonate, may end
   */
  private record Asker(Caller caller, Scope scope, long untilMillis) {}

  /** Fails only if the facts cannot be had. The route must not be public. */
  public Future<Verdict> admit(Call call, Routing.Matched match, Outcome outcome) {
    return outcome instanceof Outcome.Identified identity
        ? admit(call, match, identity.caller(), identity.expiresAtMillis())
        : Future.succeededFuture(notIdentified(outcome));
  }

  /** The verdict as the client gets it: a hidden route answers every refusal with 404. */
  public static Verdict shown(RouteConfig route, Verdict verdict) {
    return route.hide() && verdict instanceof Refusal
        ? Refusal.of(Routing.Unroutable.NOT_FOUND).because(verdict.decision())
        : verdict;
  }

  static Caller callerIn(Outcome outcome) {
    if (outcome instanceof Outcome.Identified identity) {
      return identity.caller();
    }
    throw new RefusalException(notIdentified(outcome));
  }

  private static Refusal notIdentified(Outcome outcome) {
    return outcome instanceof Outcome.Rejected rejected
        ? Refusal.invalidCredential(rejected.reason())
        : Refusal.unauthenticated();
  }

  private Future<Verdict> admit(Call call, Routing.Matched match, Caller caller, long untilMillis) {
    Circumstances circumstances =
        Circumstances.ofRequest(call.clientAddress(), () -> requestVariable.of(call, match));
    Future<Asker> asking = asker(call, match, caller, untilMillis, circumstances);
    return asking.succeeded()
        ? decide(asking.result(), match, circumstances)
        : asking.compose(asker -> decide(asker, match, circumstances), Admission::refusalIn);
  }

  /**
   * Picks the tenant, which is optional, for a path that the gateway answers itself.
   *
   * @throws RefusalException if it is named ambiguously
   */
  public Scope scopeOf(Call call, Caller caller) {
    return tenants.scopeOf(call, Map.of(), caller, TenantMode.OPTIONAL);
  }

  /** Fails with {@link RefusalException} if the tenant or the impersonation is refused. */
  private Future<Asker> asker(
      Call call,
      Routing.Matched match,
      Caller caller,
      long untilMillis,
      Circumstances circumstances) {
    try {
      Scope scope = tenants.scopeOf(call, match.params(), caller, match.route().tenant());
      SubjectId target = Impersonation.askedFor(call);
      if (target == null) {
        return Future.succeededFuture(new Asker(caller, scope, untilMillis));
      }
      String obstacle = impersonation.obstacle(call, match.route(), target);
      return decider
          .decide(caller, scope, Impersonation.PERMISSION, circumstances)
          .map(right -> impersonate(right, target, obstacle, untilMillis));
    } catch (RefusalException e) {
      return Future.failedFuture(e);
    }
  }

  private Asker impersonate(
      Decision right, SubjectId target, @Nullable String obstacle, long untilMillis) {
    if (!right.isAllowed()) {
      throw new RefusalException(
          denial(right, "the caller may not impersonate here", explainDenials));
    }
    Question asked = right.question();
    Caller other = asked.caller().impersonating(target);
    if (obstacle != null) {
      Question attempt =
          new Question(other, asked.requirement(), asked.nowMillis(), asked.circumstances());
      Decision refused = new Decision(right.facts(), attempt, Reason.CREDENTIAL_NARROWED);
      throw new RefusalException(denial(refused, obstacle, false));
    }
    return new Asker(
        other,
        right.facts().scope(),
        Math.min(untilMillis, Engine.validUntil(right.facts(), asked)));
  }

  private Future<Verdict> decide(Asker asker, Routing.Matched match, Circumstances circumstances) {
    Requirement requirement;
    try {
      requirement = match.requirement();
    } catch (InvalidValueException e) {
      return Future.succeededFuture(
          Refusal.of(400, "invalid_parameter", String.valueOf(e.getMessage())));
    }
    return decider
        .decide(asker.caller(), asker.scope(), requirement, circumstances)
        .map(
            decision ->
                decision.isAllowed() || (match.route().shadow() && !isAboutTheCredential(decision))
                    ? new Verdict.Admitted(match, decision, asker.untilMillis())
                    : denial(decision, match.route().message(), explainDenials));
  }

  private static boolean isAboutTheCredential(Decision decision) {
    return decision.reason() == Reason.CREDENTIAL_REVOKED;
  }

  private static Future<Verdict> refusalIn(Throwable cause) {
    return cause instanceof RefusalException refused
        ? Future.succeededFuture(refused.refusal())
        : Future.failedFuture(cause);
  }

  /**
   * The 403 for a denial, or the 401 for a token that has been cut off. Even when it explains, an
   * unknown or disabled tenant looks like one that the caller may not enter.
   */
  public static Refusal denial(Decision decision, @Nullable String message, boolean explain) {
    if (isAboutTheCredential(decision)) {
      return Refusal.invalidCredential("the token has been revoked").because(decision);
    }
    String detail = requireNonNullElse(message, "the caller is not allowed to do this");
    Refusal refusal = Refusal.of(403, "forbidden", detail).because(decision);
    if (!explain) {
      return refusal;
    }
    return refusal
        .with("reason", decision.reason().shownToCaller().code())
        .with("required", decision.question().requirement().toString());
  }
}

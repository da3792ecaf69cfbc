package io.portcullis.suite;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.portcullis.config.RouteConfig;
import io.portcullis.engine.Reason;
import io.portcullis.gate.Admission;
import io.portcullis.gate.Advisers;
import io.portcullis.gate.Call;
import io.portcullis.gate.Decider;
import io.portcullis.gate.Decision;
import io.portcullis.gate.FactSource;
import io.portcullis.gate.Refusal;
import io.portcullis.gate.Verdict;
import io.portcullis.identity.Outcome;
import io.portcullis.policy.Caller;
import io.portcullis.routing.Routing;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes a request through the gateway's routes, choice of tenant and decision. The subject stands
 * in for a good credential.
 *
 * @param caller null for a request with no credential
 */
record RequestProbe(
    Setting setting,
    Advisers advisers,
    Routes routes,
    Call call,
    @Nullable Caller caller,
    Instant now)
    implements Probe {

  @Override
  public Outcome ask() {
    Routing routing =
        routes.table().resolve(call.method(), call.host(), call.uri(), call.headers()::get);
    if (!(routing instanceof Routing.Matched match)) {
      Refusal refusal = Refusal.of((Routing.Unroutable) routing);
      return new Outcome(false, List.of(refusal.code()), () -> List.of(describe(refusal)));
    }
    Decider decider =
        new Decider(
            FactSource.of(setting.facts()),
            routes.config().tenancy(),
            advisers,
            InstantSource.fixed(now));
    Verdict verdict = admit(match, decider);
    return new Outcome(
        verdict instanceof Verdict.Admitted,
        codes(match.route(), verdict),
        () -> explain(match.route(), verdict, decider));
  }

  private Verdict admit(Routing.Matched match, Decider decider) {
    return match.route().isPublic()
        ? Verdict.Admitted.toPublicRoute(match)
        : new Admission(routes.config(), decider)
            .admit(call, match, routes.identify(caller, match.route()))
            .await();
  }

  /** The code that the client would see, and that of the decision behind it. */
  private static List<String> codes(RouteConfig route, Verdict verdict) {
    List<String> codes = new ArrayList<>();
    if (Admission.shown(route, verdict) instanceof Refusal refusal) {
      codes.add(refusal.code());
    }
    Decision decision = verdict.decision();
    if (decision != null || route.isPublic()) {
      codes.add((decision == null ? Reason.ALLOWED : decision.reason()).code());
    }
    return codes;
  }

  private List<String> explain(RouteConfig route, Verdict verdict, Decider decider) {
    List<String> lines = new ArrayList<>();
    lines.add("route " + route + " requires " + route.requirement());
    if (route.shadow()) {
      lines.add("it is a shadow route, which forwards what it would deny");
    }
    Decision decision = verdict.decision();
    if (decision != null) {
      lines.addAll(
          setting.withWarnings(decider.explain(decision, true).await(), decision.question()));
    } else if (verdict instanceof Refusal refusal) {
      lines.add(describe(refusal) + (route.hide() ? "; the route hides this behind 404" : ""));
    }
    return lines;
  }

  private static String describe(Refusal refusal) {
    return refusal.status() + ": " + refusal.detail();
  }

  @Override
  public String toString() {
    String target = new String(call.uri().getBytes(StandardCharsets.ISO_8859_1), UTF_8);
    return (caller == null ? "an anonymous client" : caller)
        + " sends "
        + call.method()
        + " "
        + target;
  }
}

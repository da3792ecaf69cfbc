package io.portcullis.reserved;

import io.portcullis.engine.Abilities;
import io.portcullis.engine.Circumstances;
import io.portcullis.engine.Engine;
import io.portcullis.engine.Reason;
import io.portcullis.gate.Admission;
import io.portcullis.gate.BoundedWorkers;
import io.portcullis.gate.Call;
import io.portcullis.gate.Decision;
import io.portcullis.gate.Gate;
import io.portcullis.gate.Impersonation;
import io.portcullis.gate.RefusalException;
import io.portcullis.listener.BoundedBody;
import io.portcullis.policy.Caller;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a front end may ask about its own user, and about nobody else. */
final class CallerQuestions {
  private static final int MOST_BODY_BYTES = 16_384;
  private static final Duration BODY_TIMEOUT = Duration.ofSeconds(10);

  private record Asker(Caller caller, Scope scope) {}

  private final Vertx vertx;
  private final BoundedWorkers workers;

  CallerQuestions(Vertx vertx) {
    this.vertx = vertx;
    this.workers = new BoundedWorkers(vertx);
  }

  Future<Map<String, Object>> me(Call call, Gate gate) {
    return asker(call, gate)
        .compose(asker -> decide(call, gate, asker, new Requirement.Authenticated()))
        .compose(
            decision -> {
              if (Engine.barred(decision.facts(), decision.question()) != null) {
                throw new RefusalException(
                    Admission.denial(decision, null, gate.config().explainDenials()));
              }
              // Every declared permission is tried, and there may be thousands.
              return workers.run(() -> describe(decision));
            });
  }

  Future<Map<String, Object>> check(HttpServerRequest request, Call call, Gate gate) {
    return asker(call, gate)
        .compose(
            asker ->
                body(request)
                    .compose(body -> workers.run(() -> CallerChecks.parse(body)))
                    .compose(checks -> answer(call, gate, asker, checks)));
  }

  /** The impersonated subject's view would go unaudited here, so these are for the caller alone. */
  private static Future<Asker> asker(Call call, Gate gate) {
    if (call.headers().contains(Impersonation.HEADER)) {
      throw new RefusalException(Impersonation.NOT_HERE);
    }
    return gate.callerOf(call.headers(), call.method())
        .map(caller -> new Asker(caller, gate.admission().scopeOf(call, caller)));
  }

  private static Future<Decision> decide(
      Call call, Gate gate, Asker asker, Requirement requirement) {
    Circumstances circumstances = Circumstances.ofCheck(call.clientAddress(), Map.of());
    return gate.decider().decide(asker.caller(), asker.scope(), requirement, circumstances);
  }

  private static Map<String, Object> describe(Decision decision) {
    Abilities abilities = Abilities.of(decision.facts(), decision.question());
    Map<String, Object> body = new LinkedHashMap<>();
    body.put("subject", decision.caller().subject().toString());
    body.put("tenant", decision.tenant());
    body.put("roles", abilities.roles());
    body.put("capabilities", abilities.capabilities());
    body.put("features", abilities.features());
    body.put("permissions", abilities.permissions());
    return body;
  }

  private static Future<Map<String, Object>> answer(
      Call call, Gate gate, Asker asker, CallerChecks checks) {
    List<Future<Map<String, Object>>> answers =
        checks.requirements().stream()
            .map(requirement -> decide(call, gate, asker, requirement).map(it -> outcome(it, gate)))
            .toList();
    return checks.isBatch()
        ? Future.all(answers).map(all -> Map.of("results", all.list()))
        : answers.get(0);
  }

  private static Map<String, Object> outcome(Decision decision, Gate gate) {
    if (decision.reason() == Reason.CREDENTIAL_REVOKED) {
      throw new RefusalException(Admission.denial(decision, null, false));
    }
    return gate.config().explainDenials()
        ? Map.of(
            "allowed", decision.isAllowed(), "reason", decision.reason().shownToCaller().code())
        : Map.of("allowed", decision.isAllowed());
  }

  private Future<Buffer> body(HttpServerRequest request) {
    return BoundedBody.read(vertx, request, MOST_BODY_BYTES, BODY_TIMEOUT, bytes -> {});
  }
}

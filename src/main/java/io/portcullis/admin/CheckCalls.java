package io.portcullis.admin;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.admin.call.TenantExplanations;
import io.portcullis.config.TenantMode;
import io.portcullis.engine.Circumstances;
import io.portcullis.engine.Reason;
import io.portcullis.gate.Decider;
import io.portcullis.gate.Decision;
import io.portcullis.gate.Gate;
import io.portcullis.json.Node;
import io.portcullis.policy.Caller;
import io.portcullis.policy.Limits;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.routing.RouteTable;
import io.portcullis.routing.Routing;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Decisions on request. */
final class CheckCalls {
  private static final int MOST_CHECKS = 100;

  private final Supplier<Gate> gates;

  CheckCalls(Services services) {
    this.gates = services.gates();
  }

  Stream<Operation> operations() {
    return Stream.of(
            Operation.of(HttpMethod.POST, "/check", "decisions.read", this::check),
            Operation.of(HttpMethod.POST, "/check/batch", "decisions.read", this::batch),
            Operation.of(HttpMethod.GET, "/route", "decisions.read", this::route))
        .flatMap(Operation::inEveryScope);
  }

  private Future<Reply> batch(AdminRequest request) {
    Scope addressed = request.scope();
    return request
        .requiredBody(
            root -> {
              Node checks = root.withKeys("checks").require("checks");
              Limits.check("batch size", checks.items().size(), MOST_CHECKS, "checks");
              return checks.list(node -> Check.read(node, addressed));
            })
        .compose(
            checks ->
                Future.all(
                    checks.stream()
                        .map(it -> answer(it, it.explain(), addressed.isGlobal()).map(Body::map))
                        .toList()))
        .map(answers -> Reply.json(Map.of("results", answers.list())));
  }

  /** The route that a request would take, and if a subject is named, the decision on it. */
  private Future<Reply> route(AdminRequest request) {
    String method = requireNonNullElse(request.query("method"), "GET");
    String uri = RouteTable.asSent(requireNonNullElse(request.query("path"), "/"));
    Routing routing =
        gates.get().routes().resolve(method, request.query("host"), uri, header -> null);
    if (routing instanceof Routing.Unroutable it) {
      return Future.succeededFuture(
          Reply.json(
              new Body()
                  .put("allowed", false)
                  .put("reason", it.code())
                  .put("explanation", List.of(it.detail()))
                  .map()));
    }
    Routing.Matched match = (Routing.Matched) routing;
    Requirement requirement = match.requirement();
    String subject = request.query("subject");
    Scope scope = request.scope();
    boolean decidedHere =
        match.route().tenant() != (scope.isGlobal() ? TenantMode.REQUIRED : TenantMode.NONE);
    Future<Body> verdict =
        subject == null || !decidedHere
            ? Future.succeededFuture(new Body())
            : answer(
                new Check(
                    Caller.of(SubjectId.parse(subject)),
                    scope,
                    requirement,
                    circumstancesOf(match),
                    true),
                true,
                scope.isGlobal());
    return verdict.map(
        body ->
            Reply.json(
                body.put("route", match.route().name())
                    .put("tenantMode", match.route().tenant().name().toLowerCase(Locale.ROOT))
                    .put("shadow", match.route().shadow())
                    .put("requirement", requirement.toString())
                    .map()));
  }

  private static Circumstances circumstancesOf(Routing.Matched match) {
    return Circumstances.ofRequest(
        null,
        () -> Map.of("method", match.method(), "path", match.path(), "params", match.params()));
  }

  private Future<Reply> check(AdminRequest request) {
    Scope addressed = request.scope();
    boolean explain = request.flag("explain");
    return request
        .requiredBody(node -> Check.read(node, addressed))
        .compose(check -> answer(check, explain || check.explain(), addressed.isGlobal()))
        .map(body -> Reply.json(body.map()));
  }

  private Future<Body> answer(Check check, boolean explain, boolean seesAllTenants) {
    Decider decider = gates.get().decider();
    Future<Decision> deciding =
        decider.decide(check.caller(), check.scope(), check.requirement(), check.circumstances());
    if (!explain) {
      return deciding.map(decision -> outcome(decision.reason()));
    }
    return deciding
        .compose(
            decision ->
                seesAllTenants
                    ? decider.explain(decision, true)
                    : TenantExplanations.of(decider, decision))
        .map(explanation -> outcome(explanation.reason()).put("explanation", explanation.lines()));
  }

  private static Body outcome(Reason reason) {
    return new Body().put("allowed", reason.isAllowed()).put("reason", reason.code());
  }
}

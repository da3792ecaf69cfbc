package io.portcullis.admin.authzen;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.admin.call.Access;
import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.admin.call.TenantExplanations;
import io.portcullis.gate.Call;
import io.portcullis.gate.Decision;
import io.portcullis.gate.Gate;
import io.portcullis.listener.RequestIds;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Limits;
import io.portcullis.policy.Scope;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerRequest;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** AuthZEN's {@code evaluation} and {@code evaluations}. */
final class AuthZenEvaluations {
  private static final int MOST_ITEMS = 100;

  /**
   * What a call asks.
   *
   * @param scopes those that it names; a route may lead to another
   * @param endsAt the answer after which no more are wanted, or null
   */
  private record Batch(
      List<AuthZenPlan> plans, Set<Scope> scopes, @Nullable Boolean endsAt, boolean isSingle) {}

  private final Services services;
  private final Access access;

  AuthZenEvaluations(Services services, Access access) {
    this.services = services;
    this.access = access;
  }

  Future<Reply> one(AdminRequest request) {
    Gate gate = services.gates().get();
    return AuthZenCalls.read(request, (body, scope) -> single(body, scope, gate))
        .compose(batch -> answer(request, batch, gate));
  }

  Future<Reply> many(AdminRequest request) {
    Gate gate = services.gates().get();
    return AuthZenCalls.read(request, (body, scope) -> batch(body, scope, gate))
        .compose(batch -> answer(request, batch, gate));
  }

  private static Batch single(AuthZenObject body, Scope scope, Gate gate) {
    return new Batch(
        List.of(AuthZenQuery.read(body, scope, null).plan(gate)), Set.of(scope), null, true);
  }

  private static Batch batch(AuthZenObject body, Scope scope, Gate gate) {
    Boolean endsAt = endsAt(body.objectOrEmpty("options").textOrNull("evaluations_semantic"));
    List<?> items = body.listOrEmpty("evaluations");
    Limits.check("batch size", items.size(), MOST_ITEMS, "evaluations");
    if (items.isEmpty()) {
      return single(body, scope, gate);
    }
    List<AuthZenPlan> plans = new ArrayList<>();
    Set<Scope> scopes = new LinkedHashSet<>();
    for (Object item : items) {
      Scope named = scope;
      try {
        AuthZenObject whole =
            AuthZenObject.of("evaluations[" + plans.size() + "]", item).over(body);
        named = AuthZenQuery.scopeOf(whole, scope);
        plans.add(AuthZenQuery.read(whole, scope, null).plan(gate));
      } catch (InvalidValueException e) {
        plans.add(AuthZenPlan.Settled.broken(named, e));
      }
      scopes.add(named);
    }
    return new Batch(plans, scopes, endsAt, false);
  }

  private static @Nullable Boolean endsAt(@Nullable String semantic) {
    return switch (requireNonNullElse(semantic, "execute_all")) {
      case "execute_all" -> null;
      case "deny_on_first_deny" -> Boolean.FALSE;
      case "permit_on_first_permit" -> Boolean.TRUE;
      default ->
          throw new InvalidValueException(
              "options.evaluations_semantic is execute_all, deny_on_first_deny or"
                  + " permit_on_first_permit");
    };
  }

  private Future<Reply> answer(AdminRequest request, Batch batch, Gate gate) {
    Stream<Scope> scopes =
        Stream.concat(batch.scopes().stream(), batch.plans().stream().map(AuthZenPlan::scope));
    return AuthZenCalls.authorize(access, request, scopes)
        .compose(
            may -> Future.all(batch.plans().stream().map(it -> it.run(gate.decider())).toList()))
        .map(all -> upToTheEnd(all.list(), batch.endsAt()))
        .compose(
            answers -> {
              record(request, answers);
              boolean explain = request.flag("explain");
              return Future.all(answers.stream().map(it -> describe(it, explain, gate)).toList());
            })
        .map(
            bodies ->
                Reply.json(
                    batch.isSingle() ? bodies.resultAt(0) : Map.of("evaluations", bodies.list())));
  }

  private static List<AuthZenPlan.Answer> upToTheEnd(
      List<AuthZenPlan.Answer> answers, @Nullable Boolean endsAt) {
    for (int i = 0; endsAt != null && i < answers.size(); i++) {
      if (answers.get(i).allowed() == endsAt) {
        return answers.subList(0, i + 1);
      }
    }
    return answers;
  }

  private void record(AdminRequest request, List<AuthZenPlan.Answer> answers) {
    HttpServerRequest http = request.http();
    String requestId = RequestIds.of(http.response().headers());
    Call call = new Call("POST", null, http.path(), http.headers(), request.address(), requestId);
    for (AuthZenPlan.Answer answer : answers) {
      Decision decision = answer.decision();
      if (decision != null && answer.plan() instanceof AuthZenPlan.Ask ask) {
        services.telemetry().answered(call, ask.route(), decision);
      }
    }
  }

  /** Other tenants are never looked into, whoever asks. */
  private static Future<Map<String, Object>> describe(
      AuthZenPlan.Answer answer, boolean explain, Gate gate) {
    Body body = new Body().put("decision", answer.allowed());
    if (!explain) {
      return Future.succeededFuture(body.map());
    }
    Future<Map<String, Object>> context =
        answer.plan() instanceof AuthZenPlan.Settled settled
            ? Future.succeededFuture(context(settled.reason(), List.of(settled.detail())))
            : TenantExplanations.of(gate.decider(), requireNonNull(answer.decision()))
                .map(it -> context(it.reason().code(), it.lines()));
    return context.map(it -> body.put("context", it).map());
  }

  private static Map<String, Object> context(String reason, List<String> lines) {
    return new Body().put("reason", reason).put("explanation", lines).map();
  }
}

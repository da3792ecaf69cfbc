package io.portcullis.admin;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.engine.Circumstances;
import io.portcullis.engine.Engine;
import io.portcullis.engine.Entitlements;
import io.portcullis.engine.Facts;
import io.portcullis.engine.Question;
import io.portcullis.engine.Reason;
import io.portcullis.format.PolicyWriter;
import io.portcullis.gate.BoundedWorkers;
import io.portcullis.gate.Gate;
import io.portcullis.policy.Caller;
import io.portcullis.policy.Permission;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.SubjectId;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What a subject ends up with in a scope, and where each part comes from. */
final class EffectiveCalls {
  private final BoundedWorkers workers;
  private final Supplier<Gate> gates;

  EffectiveCalls(Services services) {
    this.workers = new BoundedWorkers(services.vertx());
    this.gates = services.gates();
  }

  Stream<Operation> operations() {
    return Operation.of(
            HttpMethod.GET, "/subjects/{subject}/effective", "subjects.read", this::effective)
        .inEveryScope();
  }

  private Future<Reply> effective(AdminRequest request) {
    Caller caller = Caller.of(SubjectId.parse(request.param("subject")));
    return gates
        .get()
        .decider()
        .decide(caller, request.scope(), new Requirement.Authenticated(), Circumstances.NONE)
        .compose(decision -> workers.run(() -> describe(decision.facts(), decision.question())))
        .map(body -> Reply.json(body.map()));
  }

  private static Body describe(Facts facts, Question question) {
    Reason barred = Engine.barred(facts, question);
    Entitlements held = Entitlements.of(facts, question);
    return new Body()
        .put("barred", barred == null ? null : barred.code())
        .put("roles", List.copyOf(held.roles()))
        .put("capabilities", List.copyOf(held.capabilities()))
        .put("allow", held.allows().stream().map(EffectiveCalls::describe).toList())
        .put("deny", held.denies().stream().map(EffectiveCalls::describe).toList())
        .put("permissions", declared(facts, question, held));
  }

  /** Each declared permission that some allow matches, with the verdict of a check on no object. */
  private static List<Map<String, Object>> declared(
      Facts facts, Question question, Entitlements held) {
    List<Map<String, Object>> found = new ArrayList<>();
    for (Permission permission : facts.definitions().catalog().permissions().keySet()) {
      List<Map<String, Object>> sources =
          held.allows().stream()
              .filter(it -> it.grant().pattern().confers(permission))
              .map(EffectiveCalls::describe)
              .toList();
      if (!sources.isEmpty()) {
        Reason reason =
            Engine.decide(
                facts,
                Question.of(
                    question.caller(),
                    new Requirement.HasPermission(permission, null),
                    question.nowMillis()));
        found.add(
            new Body()
                .put("name", permission.toString())
                .put("allowed", reason.isAllowed())
                .put("reason", reason.code())
                .put("sources", sources)
                .map());
      }
    }
    return found;
  }

  private static Map<String, Object> describe(Entitlements.Sourced sourced) {
    Map<String, Object> grant = PolicyWriter.grant(sourced.grant());
    grant.put("via", sourced.chain());
    return grant;
  }
}

package io.portcullis.admin.authzen;

import io.portcullis.admin.call.Access;
import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Seats;
import io.portcullis.admin.call.Services;
import io.portcullis.gate.BoundedWorkers;
import io.portcullis.gate.Gate;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Scope;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** AuthZEN's searches. Each candidate is decided on exactly as an evaluation of it would be. */
final class AuthZenSearches {
  /** How many candidates one call looks at, where few of them may be results. */
  private static final int MOST_CANDIDATES = 1000;

  /** How many are decided on at once, which leaves room in the queue of loads for requests. */
  private static final int WAVE = 50;

  private record Asked(AuthZenQuery query, AuthZenPage page) {}

  private final Supplier<Gate> gates;
  private final BoundedWorkers workers;
  private final Access access;
  private final AuthZenCandidates candidates;
  private final Seats seats = new Seats("searches", 16, 8);

  AuthZenSearches(Services services, Access access) {
    this.gates = services.gates();
    this.workers = new BoundedWorkers(services.vertx());
    this.access = access;
    this.candidates = new AuthZenCandidates(services);
  }

  Future<Reply> search(AdminRequest request, AuthZenQuery.Part open) {
    Gate gate = gates.get();
    return AuthZenCalls.read(request, (body, scope) -> read(body, scope, open, gate))
        .compose(
            asked ->
                visibleScopes(request, asked.query().scope())
                    .map(scopes -> new Search(asked, open, scopes, gate).reply()));
  }

  private static Asked read(AuthZenObject body, Scope scope, AuthZenQuery.Part open, Gate gate) {
    AuthZenQuery query = AuthZenQuery.read(body, scope, open);
    // Refuses what could never be evaluated, such as an action with a wildcard.
    query.plan(gate);
    return new Asked(query, AuthZenPage.read(body.objectOrEmpty("page"), query));
  }

  /** A page's token names a candidate, so those are taken only from where the caller may ask. */
  private Future<List<Scope>> visibleScopes(AdminRequest request, Scope scope) {
    return AuthZenCalls.authorize(access, request, Stream.of(scope))
        .compose(
            may ->
                access.permits(
                    request.principal(), Scope.GLOBAL, AuthZenCalls.NEEDED, request.address()))
        .map(global -> global && !scope.isGlobal() ? List.of(scope, Scope.GLOBAL) : List.of(scope));
  }

  /** One call's way through its candidates. */
  private final class Search {
    private final AuthZenQuery query;
    private final AuthZenPage page;
    private final AuthZenQuery.Part open;
    private final List<Scope> scopes;
    private final Gate gate;
    private final List<Map<String, Object>> results = new ArrayList<>();
    private int seen;

    Search(Asked asked, AuthZenQuery.Part open, List<Scope> scopes, Gate gate) {
      this.query = asked.query();
      this.page = asked.page();
      this.open = open;
      this.scopes = scopes;
      this.gate = gate;
    }

    Reply reply() {
      return seats.during(
          query.scope(),
          response ->
              candidates
                  .next(
                      query,
                      open,
                      scopes,
                      gate.routes().routes(),
                      page.after(),
                      MOST_CANDIDATES + 1)
                  .compose(this::goOn)
                  .compose(reply -> reply.send(response)));
    }

    private Future<Reply> goOn(List<String> names) {
      int end = Math.min(seen + WAVE, Math.min(names.size(), MOST_CANDIDATES));
      if (seen == end || results.size() == page.limit()) {
        String next = seen < names.size() ? page.tokenAfter(names.get(seen - 1)) : "";
        return Future.succeededFuture(
            Reply.json(
                new Body().put("page", Map.of("next_token", next)).put("results", results).map()));
      }
      List<String> wave = names.subList(seen, end);
      return workers
          .run(() -> wave.stream().map(this::plan).toList())
          .compose(plans -> Future.all(plans.stream().map(it -> it.run(gate.decider())).toList()))
          .compose(
              answers -> {
                collect(wave, answers.list());
                return goOn(names);
              });
    }

    private AuthZenPlan plan(String name) {
      try {
        AuthZenPlan plan = query.with(open, name).plan(gate);
        return scopes.contains(plan.scope())
            ? plan
            : new AuthZenPlan.Settled(query.scope(), false, "forbidden", "it is in another scope");
      } catch (InvalidValueException e) {
        return AuthZenPlan.Settled.broken(query.scope(), e);
      }
    }

    private void collect(List<String> wave, List<AuthZenPlan.Answer> answers) {
      for (int i = 0; i < wave.size() && results.size() < page.limit(); i++) {
        seen++;
        if (answers.get(i).allowed()) {
          results.add(entity(wave.get(i)).map());
        }
      }
    }

    private Body entity(String name) {
      return switch (open) {
        case SUBJECT -> new Body().put("type", query.subject().guard()).put("id", name);
        case RESOURCE -> new Body().put("type", query.resource().type()).put("id", name);
        case ACTION -> new Body().put("name", name);
      };
    }
  }
}

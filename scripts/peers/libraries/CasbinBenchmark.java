package io.portcullis.bench;

import java.util.List;
import org.casbin.jcasbin.main.Enforcer;
import org.casbin.jcasbin.model.Model;

/**
 * jCasbin with roles, no logging, and the cheaper test first in its matcher. It holds the rules of
 * this one subject only, and has no cache of decisions, like the others.
 */
public class CasbinBenchmark extends Decisions<String> {
  private static final String MODEL =
      """
      [request_definition]
      r = sub, permission
      [policy_definition]
      p = sub, permission
      [role_definition]
      g = _, _
      [policy_effect]
      e = some(where (p.eft == allow))
      [matchers]
      m = keyMatch(r.permission, p.permission) && g(r.sub, p.sub)
      """;

  private Enforcer enforcer;

  @Override
  void load(Grants held) {
    enforcer = new Enforcer(Model.newModelFromString(MODEL), null, false);
    enforcer.addGroupingPolicy("alice", "editor");
    enforcer.addGroupingPolicy("editor", "viewer");
    grant("alice", held.held(Grants.Way.DIRECT));
    grant("editor", held.held(Grants.Way.WILDCARD));
    grant("viewer", held.held(Grants.Way.INHERITED));
  }

  @Override
  String prepare(String permission) {
    return permission;
  }

  @Override
  boolean allows(String question) {
    return enforcer.enforce("alice", question);
  }

  private void grant(String holder, List<String> patterns) {
    enforcer.addPolicies(patterns.stream().map(pattern -> List.of(holder, pattern)).toList());
  }
}

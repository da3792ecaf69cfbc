package io.portcullis.engine;

import io.portcullis.policy.Attributes;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenancy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The facts of a policy that is held whole in memory, as in a policy test. Thread-safe. */
public final class PolicyFacts {
  private final Policy policy;
  private final Tenancy tenancy;
  private final CompiledCatalog catalog;
  private final Map<String, CompiledTenant> tenants = new HashMap<>();

  public PolicyFacts(Policy policy, Tenancy tenancy) {
    this.policy = policy;
    this.tenancy = tenancy;
    this.catalog = CompiledCatalog.of(policy.catalog());
    policy.tenants().forEach((id, tenant) -> tenants.put(id, CompiledTenant.of(tenant)));
  }

  public Facts facts(SubjectId subject, Scope scope) {
    Holdings local = scope.isGlobal() ? Holdings.NONE : policy.holdings(scope, subject);
    return new Facts(
        tenancy,
        scope,
        catalog,
        tenants.get(scope.tenant()),
        CompiledHoldings.of(policy.holdings(Scope.GLOBAL, subject)),
        CompiledHoldings.of(local));
  }

  /** Each object's attributes in a scope, over its global ones. */
  public Map<ObjectId, Attributes> attributes(Scope scope, Set<ObjectId> objects) {
    Map<ObjectId, Attributes> found = new HashMap<>();
    for (ObjectId object : objects) {
      Attributes global = policy.attributes(Scope.GLOBAL, object);
      found.put(object, global.overlaidWith(policy.attributes(scope, object)));
    }
    return found;
  }

  /** The tenants that record something about a subject. */
  public List<String> tenantsOf(SubjectId subject) {
    return policy.tenants().keySet().stream()
        .filter(id -> policy.population(Scope.of(id)).subjects().containsKey(subject))
        .toList();
  }

  public Reason decide(Scope scope, Question question) {
    Question loaded = question.withResources(attributes(scope, question.objects()));
    return Engine.decide(facts(question.caller().subject(), scope), loaded);
  }
}

package io.portcullis.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.policy.Attributes;
import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Policy;
import io.portcullis.policy.PolicyRules;
import io.portcullis.policy.Population;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenancy;
import io.portcullis.policy.Tenant;
import io.portcullis.testing.RandomModel;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class EnginePropertyTest {
  private static final int POLICIES = 200;
  private static final int QUESTIONS = 40;

  @Test
  void agreesWithTheNaiveEvaluator() {
    Map<Reason, Integer> seen = new EnumMap<>(Reason.class);
    for (int seed = 0; seed < POLICIES; seed++) {
      RandomModel model = new RandomModel(seed);
      Policy policy = model.policy();
      Tenancy tenancy = model.tenancy();
      assertThat(PolicyRules.check(policy, RandomModel.NOW)).isEmpty();
      PolicyFacts facts = new PolicyFacts(policy, tenancy);
      for (int i = 0; i < QUESTIONS; i++) {
        Scope scope = model.scope();
        Question question = model.question();
        Explanation explanation = Explanations.of(facts, scope, question);
        assertThat(explanation.reason().isAllowed())
            .as("seed %d, %s in %s:%n%s", seed, question, scope, explanation)
            .isEqualTo(new NaiveEvaluator(policy, tenancy, scope, question).allows());
        seen.merge(explanation.reason(), 1, Integer::sum);
      }
    }
    assertThat(seen.get(Reason.ALLOWED)).isGreaterThan(POLICIES * QUESTIONS / 5);
    assertThat(seen).hasSizeGreaterThanOrEqualTo(15);
  }

  @Test
  void nothingInOneTenantChangesADecisionOutsideIt() {
    for (int seed = 0; seed < POLICIES; seed++) {
      RandomModel model = new RandomModel(seed);
      Policy policy = model.policy();
      Map<String, Tenant> tenants = new HashMap<>(policy.tenants());
      Map<Scope, Population> populations = new HashMap<>(policy.populations());
      tenants.put("t2", model.tenant());
      populations.put(Scope.of("t2"), model.tenantPopulation());
      Tenancy tenancy = model.tenancy();
      PolicyFacts before = new PolicyFacts(policy, tenancy);
      PolicyFacts after =
          new PolicyFacts(new Policy(policy.catalog(), tenants, populations), tenancy);
      for (int i = 0; i < QUESTIONS; i++) {
        Scope scope = i % 4 == 0 ? Scope.GLOBAL : Scope.of("t1");
        Question question = model.question();
        assertThat(after.decide(scope, question)).isEqualTo(before.decide(scope, question));
      }
    }
  }

  @Test
  void keptFactsAndUnloadedResourcesNeverChangeAnAnswer() {
    for (int seed = 0; seed < POLICIES; seed++) {
      RandomModel model = new RandomModel(seed);
      PolicyFacts policy = new PolicyFacts(model.policy(), model.tenancy());
      Scope scope = model.scope();
      Map<SubjectId, Facts> kept = new HashMap<>();
      for (int i = 0; i < QUESTIONS; i++) {
        Question question = model.question();
        Facts facts =
            kept.computeIfAbsent(question.caller().subject(), it -> policy.facts(it, scope));
        Reason reason = Engine.decide(facts, question);
        if (!reason.isAllowed() && Engine.wantsResources(facts, question)) {
          Map<ObjectId, Attributes> loaded = policy.attributes(scope, question.objects());
          reason = Engine.decide(facts, question.withResources(loaded));
        }
        assertThat(reason).as("seed %d", seed).isEqualTo(policy.decide(scope, question));
      }
    }
  }
}

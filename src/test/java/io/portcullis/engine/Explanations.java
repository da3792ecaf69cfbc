package io.portcullis.engine;

import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import java.util.List;

/** Explains a question on a policy in memory, with the engine alone. */
public final class Explanations {
  private Explanations() {}

  public static Explanation of(PolicyFacts policy, Scope scope, Question question) {
    SubjectId subject = question.caller().subject();
    List<Facts> elsewhere =
        policy.tenantsOf(subject).stream()
            .filter(id -> !id.equals(scope.tenant()))
            .map(id -> policy.facts(subject, Scope.of(id)))
            .toList();
    Question loaded = question.withResources(policy.attributes(scope, question.objects()));
    return Explanation.of(policy.facts(subject, scope), loaded, elsewhere);
  }
}

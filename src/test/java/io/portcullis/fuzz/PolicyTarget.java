package io.portcullis.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.engine.Explanations;
import io.portcullis.engine.PolicyFacts;
import io.portcullis.engine.Question;
import io.portcullis.format.JsonText;
import io.portcullis.format.PolicyReader;
import io.portcullis.format.PolicyWarnings;
import io.portcullis.format.WholePolicy;
import io.portcullis.policy.Caller;
import io.portcullis.policy.NamedForm;
import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenancy;
import java.util.List;
import java.util.Optional;

/** A policy file. One that is accepted is exported as itself, and can be decided on. */
final class PolicyTarget implements FuzzTarget {
  private static final Requirement ASKED =
      NamedForm.PERMISSION.of("posts.update", ObjectId.parse("post:7"));

  @Override
  public boolean accepts(byte[] input) {
    Refusals.ofDocument(() -> Refusals.read(input, PolicyReader::read))
        .ifPresent(PolicyTarget::checkRoundTrip);
    Optional<Policy> complete =
        Refusals.ofDocument(() -> Refusals.read(input, root -> PolicyReader.readComplete(root, 0)));
    complete.ifPresent(PolicyTarget::checkDecisions);
    return complete.isPresent();
  }

  private static void checkRoundTrip(Policy policy) {
    byte[] written = JsonText.compact(WholePolicy.shapeOf(policy)).getBytes(UTF_8);
    assertThat(Refusals.read(written, PolicyReader::read)).isEqualTo(policy);
  }

  private static void checkDecisions(Policy policy) {
    assertThat(PolicyWarnings.of(policy).inPolicy())
        .hasSizeLessThanOrEqualTo(PolicyWarnings.MOST_WARNINGS);
    PolicyFacts facts = new PolicyFacts(policy, Tenancy.DEFAULT);
    for (Scope scope : policy.populations().keySet()) {
      for (SubjectId subject : policy.population(scope).subjects().keySet()) {
        Question question = Question.of(Caller.of(subject), ASKED, 0);
        assertThat(Explanations.of(facts, scope, question).reason())
            .isEqualTo(facts.decide(scope, question));
      }
    }
  }

  @Override
  public List<byte[]> seeds() {
    return Corpus.bytes(
        Corpus.documents("conf/policy.json", "src/test/resources/fuzz/policy.json"));
  }

  @Override
  public List<String> words() {
    return Corpus.all(Corpus.vocabulary("conf/policy.schema.json"), Corpus.CEL);
  }
}

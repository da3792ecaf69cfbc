package io.portcullis.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.engine.Explanations;
import io.portcullis.engine.PolicyFacts;
import io.portcullis.engine.Question;
import io.portcullis.engine.Reason;
import io.portcullis.format.JsonText;
import io.portcullis.format.PolicyFile;
import io.portcullis.format.RequirementReader;
import io.portcullis.json.Node;
import io.portcullis.policy.Caller;
import io.portcullis.policy.Limits;
import io.portcullis.policy.Permission;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenancy;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** A requirement, as JSON or as the bare text of a string such as {@code role:a|b}. */
final class RequirementTarget implements FuzzTarget {
  private static final Scope ACME = Scope.of("acme");
  private static final Caller ALICE = Caller.of(SubjectId.parse("user:alice"));

  private final PolicyFacts facts =
      new PolicyFacts(PolicyFile.read(Path.of("conf/policy.json"), 0).policy(), Tenancy.DEFAULT);

  @Override
  public boolean accepts(byte[] input) {
    String text = new String(input, UTF_8);
    byte[] json = text.startsWith("{") ? input : JsonText.compact(text).getBytes(UTF_8);
    read(json, RequirementReader::read).ifPresent(this::check);
    Optional<Requirement> ofRoute =
        read(json, node -> RequirementReader.readForRoute(node, Set.of("id", "action")));
    ofRoute.ifPresent(RequirementTarget::checkBinding);
    return ofRoute.isPresent();
  }

  private static Optional<Requirement> read(byte[] json, Function<Node, Requirement> reader) {
    return Refusals.ofDocument(() -> Refusals.read(json, reader));
  }

  private void check(Requirement requirement) {
    assertThat(depthOf(requirement)).isLessThanOrEqualTo(Limits.REQUIREMENT_DEPTH + 1);
    Question question = Question.of(ALICE, requirement, 0);
    Reason reason = facts.decide(ACME, question);
    assertThat(Explanations.of(facts, ACME, question).reason()).isEqualTo(reason);
    if (reason.isAllowed() && !(requirement instanceof Requirement.Public)) {
      Question opposite = Question.of(ALICE, new Requirement.Not(requirement), 0);
      assertThat(facts.decide(ACME, opposite).isAllowed()).isFalse();
    }
  }

  /** No value may add a segment to a permission. */
  private static void checkBinding(Requirement requirement) {
    Requirement plain = requirement.bind(name -> "7");
    assertThat(plain.flatten()).noneMatch(Requirement.Unbound.class::isInstance);
    for (String value : List.of("a.b", "a:b", "a b", "*", "a,b", "")) {
      Refusals.ofValue(() -> requirement.bind(name -> value))
          .ifPresent(bound -> assertThat(permissionsOf(bound)).isEqualTo(permissionsOf(plain)));
    }
  }

  private static List<Permission> permissionsOf(Requirement requirement) {
    return requirement
        .flatten()
        .filter(Requirement.HasPermission.class::isInstance)
        .map(part -> ((Requirement.HasPermission) part).permission())
        .toList();
  }

  private static int depthOf(Requirement requirement) {
    return 1 + requirement.parts().stream().mapToInt(RequirementTarget::depthOf).max().orElse(0);
  }

  @Override
  public List<byte[]> seeds() {
    return Corpus.bytes(
        Corpus.all(
            Corpus.texts("conf/gateway.json", "require"),
            Corpus.values("conf/gateway.json", "require"),
            Corpus.values("conf/policy.json", "when").stream()
                .map("{\"when\":%s}"::formatted)
                .toList(),
            List.of(
                "role_or_permission:editor|posts.{id}",
                "{\"not\":{\"any\":[{\"feature\":\"export\"},{\"scope\":\"a\"},\"authenticated\"]}}",
                "{\"ip\":[\"192.0.2.0/24\",\"2001:db8::/32\"]}",
                "{\"exactRoles\":[\"editor\"]}",
                "{\"permissionMatching\":\"posts.*\"}",
                "{\"custom\":\"a\",\"with\":{\"b\":[1.5]}}",
                "{\"when\":\"subject.roles.exists(r, r.matches('^e.+')) && [1,2][0] < 3\"}",
                "{\"when\":\"now - duration('1h') < timestamp('2030-01-01T00:00:00Z')\"}")));
  }

  @Override
  public List<String> words() {
    return Corpus.all(
        Corpus.vocabulary("conf/requirement.schema.json"),
        Corpus.CEL,
        Corpus.words("permission: role: | ::ffff: /0 24:00 UTC"));
  }
}

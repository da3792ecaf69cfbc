package io.portcullis.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.engine.PolicyFacts;
import io.portcullis.engine.Question;
import io.portcullis.policy.Attributes;
import io.portcullis.policy.Caller;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Grant;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.Permission;
import io.portcullis.policy.PermissionPattern;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Population;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenancy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Patterns and permissions, one to a line. The engine's index has to agree with plain matching. */
final class PermissionTarget implements FuzzTarget {
  private static final SubjectId ALICE = SubjectId.parse("user:alice");
  private static final int MOST_LINES = 8;

  @Override
  public boolean accepts(byte[] input) {
    List<PermissionPattern> patterns = new ArrayList<>();
    List<Permission> permissions = new ArrayList<>();
    for (String line : new String(input, UTF_8).split("\n", MOST_LINES)) {
      Optional<Permission> permission = Refusals.ofValue(() -> Permission.parse(line));
      permission.ifPresent(permissions::add);
      Refusals.ofValue(() -> PermissionPattern.parse(line))
          .filter(pattern -> permission.isEmpty() || patterns.isEmpty())
          .ifPresent(patterns::add);
    }
    for (PermissionPattern pattern : patterns) {
      PermissionPattern again = PermissionPattern.parse(pattern.toString());
      assertThat(again).isEqualTo(pattern).hasSameHashCodeAs(pattern);
      assertThat(pattern.overlaps(pattern)).isTrue();
    }
    permissions.forEach(permission -> check(permission, patterns));
    return !patterns.isEmpty();
  }

  /** Every pattern is an allow, but for the third, which is a deny. */
  private static void check(Permission permission, List<PermissionPattern> patterns) {
    assertThat(Permission.parse(permission.canonical())).isEqualTo(permission);
    PermissionPattern exactly = PermissionPattern.parse(permission.toString());
    List<Grant> allow = new ArrayList<>();
    List<Grant> deny = new ArrayList<>();
    for (PermissionPattern pattern : patterns) {
      assertThat(pattern.overlaps(exactly)).isEqualTo(pattern.matches(permission));
      (allow.size() == 2 && deny.isEmpty() ? deny : allow).add(Grant.of(pattern));
    }
    boolean expected =
        allow.stream().anyMatch(grant -> grant.pattern().confers(permission))
            && deny.stream().noneMatch(grant -> grant.pattern().matches(permission));
    Holdings held =
        new Holdings(null, Attributes.NONE, List.of(), List.of(), allow, deny, Map.of());
    assertThat(allows(held, new Requirement.HasPermission(permission, null))).isEqualTo(expected);
    assertThat(allows(held, new Requirement.HasPermissionMatching(exactly))).isEqualTo(expected);
  }

  private static boolean allows(Holdings held, Requirement requirement) {
    Population alone = new Population(Map.of(ALICE, held), Map.of());
    Policy policy = new Policy(Catalog.EMPTY, Map.of(), Map.of(Scope.GLOBAL, alone));
    return new PolicyFacts(policy, Tenancy.DEFAULT)
        .decide(Scope.GLOBAL, Question.of(Caller.of(ALICE), requirement, 0))
        .isAllowed();
  }

  @Override
  public List<byte[]> seeds() {
    List<String> granted = Corpus.texts("conf/policy.json", "allow");
    return Corpus.bytes(
        Corpus.all(
            granted.stream().map(pattern -> pattern + "\nposts.view").toList(),
            List.of("a.**\n*:b c\na,b.x\na.x\nb b c", "**\nportcullis.roles.view", "a*..")));
  }

  @Override
  public List<String> words() {
    return List.of(".", ":", " ", ",", "*", ".*", ".**", "\n", "portcullis", "\u00a0", "Aa", "BB");
  }
}

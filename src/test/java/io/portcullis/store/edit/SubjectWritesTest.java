package io.portcullis.store.edit;

import static io.portcullis.store.RefusedException.Kind.CONSTRAINT;
import static io.portcullis.store.RefusedException.Kind.NOT_FOUND;
import static io.portcullis.store.TestStore.ACME;
import static io.portcullis.store.TestStore.ALICE;
import static io.portcullis.store.TestStore.AUTHOR;
import static io.portcullis.store.TestStore.assertRefused;
import static io.portcullis.testing.Futures.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.portcullis.policy.Assignment;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.store.RefusedException;
import io.portcullis.store.TestStore;
import io.portcullis.store.Written;
import io.vertx.core.Future;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SubjectWritesTest {
  private static final String PAYMENTS =
      """
      {'roles': {'payer': {}, 'approver': {}, 'boss': {'inherits': ['approver']}, 'ops': {'guard': 'staff'}},
       'constraints': {'exclusiveRoles': [['payer', 'approver']]}, 'tenants': {'acme': {}}}
      """;

  @Test
  void assigningAndRemovingAreIdempotentAndLogged() {
    TestStore store = TestStore.with(PAYMENTS);
    long next = store.head() + 1;
    assertThat(store.assign(ACME, "payer")).isEqualTo(new Written(next, true));
    assertThat(store.assign(ACME, "payer")).isEqualTo(new Written(next, false));
    assertThat(store.remove(ACME, "payer")).isEqualTo(new Written(next + 1, true));
    assertThat(store.remove(ACME, "payer")).isEqualTo(new Written(next + 1, false));
    store.assertHolds(PAYMENTS);
    String log =
        "SELECT concat_ws(' ', actor, address, reason, action, scope, target, before, '>', after)"
            + " FROM changes WHERE revision >= %d ORDER BY revision";
    assertThat(store.sql(log.formatted(next)))
        .containsExactly(
            "admin 127.0.0.1 because role.assign acme user:alice > {\"roles\":[\"payer\"]}",
            "admin 127.0.0.1 because role.remove acme user:alice {\"roles\":[\"payer\"]} >");
  }

  @Test
  void assigningAgainCanShortenTheAssignment() {
    TestStore store = TestStore.with(PAYMENTS);
    store.assign(ACME, "payer");
    Assignment brief = new Assignment("payer", Instant.parse("2040-01-01T00:00:00.120Z"));
    assertThat(await(store.subjects.assignRole(ACME, ALICE, brief, AUTHOR)).changed()).isTrue();
    assertThat(await(store.subjects.assignRole(ACME, ALICE, brief, AUTHOR)).changed()).isFalse();
    assertThat(store.export()).contains("2040-01-01T00:00:00.12Z");
  }

  @Test
  void whatDoesNotExistIsNotFoundWithTheNearestName() {
    TestStore store = TestStore.with(PAYMENTS);
    assertRefused(
        NOT_FOUND, () -> store.assign(Scope.of("acne"), "payer"), "did you mean \"acme\"");
    assertRefused(NOT_FOUND, () -> store.assign(ACME, "player"), "did you mean \"payer\"");
    assertRefused(NOT_FOUND, () -> store.remove(ACME, "player"), "did you mean \"payer\"");
  }

  @Test
  void guardsAndTheBuiltInRoleAreRespected() {
    TestStore store = TestStore.with(PAYMENTS);
    assertRefused(CONSTRAINT, () -> store.assign(ACME, "ops"), "guard \"staff\"");
    assertRefused(CONSTRAINT, () -> store.assign(ACME, "everyone"), "built in");
  }

  @Test
  void aGlobalRoleIsCheckedInEachOfTheSubjectsTenants() {
    TestStore store = TestStore.with(PAYMENTS);
    store.assign(ACME, "payer");
    assertRefused(CONSTRAINT, () -> store.assign(Scope.GLOBAL, "boss"), "through \"boss\"", "acme");
  }

  @Test
  void theLastRoleStaysUnlessTheSubjectIsDeleted() {
    String policy = "{'roles': {'a': {}}, 'constraints': {'keepOneRole': true}}";
    TestStore store = TestStore.with(policy);
    store.assign(Scope.GLOBAL, "a");
    assertRefused(CONSTRAINT, () -> store.remove(Scope.GLOBAL, "a"), "keepOneRole");
    assertRefused(CONSTRAINT, () -> store.deleteRole(Scope.GLOBAL, "a", true), "keepOneRole");
    await(store.editingAlice(Scope.GLOBAL, () -> {}, new Edit.Delete(false)));
    store.assertHolds(policy);
  }

  @Test
  void anUpdateThatThrowsFailsWithThatAndFreesTheStore() {
    TestStore store = TestStore.with(PAYMENTS);
    Runnable failing =
        () -> {
          throw new InvalidValueException("no");
        };
    assertThatThrownBy(() -> await(store.editingAlice(ACME, failing, new Edit.Put(Map.of()))))
        .isInstanceOf(InvalidValueException.class);
    assertThat(store.assign(ACME, "payer").changed()).isTrue();
  }

  @Test
  void ofTwoNodesThatRaceToAssignExclusiveRolesExactlyOneWins() {
    TestStore one = TestStore.with(PAYMENTS);
    long head = one.head();
    int races = 30;
    try (TestStore other = new TestStore(one.url)) {
      for (int i = 1; i <= races; i++) {
        SubjectId subject = new SubjectId("user", "u" + i);
        List<Future<Written>> race =
            List.of(
                one.assigning(ACME, subject, "payer"),
                other.assigning(i % 2 == 0 ? ACME : Scope.GLOBAL, subject, "boss"));
        await(Future.join(race).otherwiseEmpty());
        assertThat(race)
            .map(Future::result)
            .containsExactlyInAnyOrder(new Written(head + i, true), null);
        assertThat(race).map(Future::cause).hasAtLeastOneElementOfType(RefusedException.class);
      }
      one.putRole(Scope.GLOBAL, "new", "{}");
      assertThat(other.assign(ACME, "new").changed()).as("sees the other's catalog").isTrue();
    }
  }
}

package io.portcullis.store.edit;

import static io.portcullis.policy.Scope.GLOBAL;
import static io.portcullis.store.RefusedException.Kind.CONSTRAINT;
import static io.portcullis.store.RefusedException.Kind.INVALID;
import static io.portcullis.store.RefusedException.Kind.IN_USE;
import static io.portcullis.store.RefusedException.Kind.NOT_FOUND;
import static io.portcullis.store.RefusedException.Kind.SYSTEM_ROLE;
import static io.portcullis.store.TestStore.ACME;
import static io.portcullis.store.TestStore.assertRefused;
import static io.portcullis.testing.Futures.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.policy.Scope;
import io.portcullis.store.Difference;
import io.portcullis.store.EntryKey;
import io.portcullis.store.FactKey;
import io.portcullis.store.TestStore;
import io.portcullis.store.Touch;
import io.portcullis.store.listing.Entries;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RoleEditsTest {
  private static final String POLICY =
      """
      {'roles': {'viewer': {}, 'editor': {'inherits': ['viewer']}, 'payer': {}, 'approver': {}},
       'constraints': {'exclusiveRoles': [['payer', 'approver']]},
       'subjects': {'user:alice': {'roles': ['payer']}},
       'tenants': {'acme': {'roles': {'moderator': {'inherits': ['viewer']}},
         'subjects': {'user:alice': {'roles': ['moderator']}, 'user:bob': {'roles': ['viewer']}}}}}
      """;

  @Test
  void aRoleReadsBackAsItWasPutAndTouchesOneKey() {
    TestStore store = TestStore.with(POLICY);
    String role = "{'label': 'Mod', 'inherits': ['editor'], 'allow': ['b', 'a'], 'deny': ['c']}";
    SyncReport written = store.putRole(ACME, "moderator", role);
    assertThat(role(store, ACME, "moderator")).isEqualTo(TestStore.json(role).values());
    assertThat(store.touches(written.revision()))
        .containsExactly(new Touch.Key(new FactKey.TenantKey("acme")));
    assertThat(store.putRole(ACME, "moderator", role).changed()).isFalse();
  }

  @Test
  void aRoleIsFoundOnlyInTheScopeThatDefinesIt() {
    TestStore store = TestStore.with(POLICY);
    Scope typo = Scope.of("acne");
    assertRefused(NOT_FOUND, () -> role(store, GLOBAL, "viewr"), "\"viewer\"");
    assertRefused(NOT_FOUND, () -> role(store, typo, "viewer"), "\"acme\"");
    assertRefused(NOT_FOUND, () -> store.deleteRole(ACME, "viewer", true), "is global");
    assertRefused(NOT_FOUND, () -> store.putRole(typo, "x", "{}"), "\"acme\"");
  }

  @Test
  void cyclesAndNameClashesAreRefused() {
    TestStore store = TestStore.with(POLICY);
    assertRefused(
        INVALID, () -> store.putRole(GLOBAL, "viewer", "{'inherits': ['editor']}"), "cycle");
    assertRefused(INVALID, () -> store.putRole(GLOBAL, "moderator", "{}"), "name of a global role");
    assertRefused(INVALID, () -> store.putRole(ACME, "editor", "{}"), "name of a global role");
    store.assertHolds(POLICY);
  }

  @Test
  void aNewParentIsCheckedAgainstTheHoldersOfEveryHeir() {
    TestStore store = TestStore.with(POLICY);
    assertRefused(
        CONSTRAINT,
        () -> store.putRole(GLOBAL, "viewer", "{'inherits': ['approver']}"),
        "user:alice",
        "through \"moderator\"");
    store.assertHolds(POLICY);
  }

  @Test
  void deletingARoleInUseNamesItsUsersAndForceTakesItFromThem() {
    TestStore store = TestStore.with(POLICY);
    assertRefused(
        IN_USE,
        () -> store.deleteRole(GLOBAL, "viewer", false),
        "held by \"user:bob\" in tenant \"acme\"",
        "inherited by \"editor\" in the global scope, \"moderator\"");
    store.deleteRole(GLOBAL, "viewer", true);
    store.deleteRole(ACME, "moderator", true);
    store.assertHolds(
        """
        {'roles': {'editor': {}, 'payer': {}, 'approver': {}},
         'constraints': {'exclusiveRoles': [['payer', 'approver']]},
         'subjects': {'user:alice': {'roles': ['payer']}}, 'tenants': {'acme': {}}}
        """);
  }

  @Test
  void anExpiredAssignmentDoesNotKeepARoleInUse() {
    TestStore store =
        TestStore.with(
            """
            {'roles': {'a': {}},
             'subjects': {'user:bob': {'roles': [{'role': 'a', 'expires': '2001-01-01T00:00:00Z'}]}}}
            """);
    store.deleteRole(GLOBAL, "a", false);
    store.assertHolds("{}");
  }

  @Test
  void aSystemRoleIsNeitherChangedNorDeletedEvenThroughItsParent() {
    TestStore store =
        TestStore.with("{'roles': {'a': {}, 'root': {'system': true, 'inherits': ['a']}}}");
    assertRefused(SYSTEM_ROLE, () -> store.putRole(GLOBAL, "root", "{}"), "only through a sync");
    assertRefused(SYSTEM_ROLE, () -> store.deleteRole(GLOBAL, "root", true), "cannot be deleted");
    assertRefused(SYSTEM_ROLE, () -> store.deleteRole(GLOBAL, "a", true), "\"root\"");
  }

  private static Map<String, Object> role(TestStore store, Scope scope, String name) {
    return await(new Entries(store.database).get(new EntryKey(Difference.Kind.ROLE, scope, name)));
  }
}

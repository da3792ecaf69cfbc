package io.portcullis.store.edit;

import static io.portcullis.store.RefusedException.Kind.CONSTRAINT;
import static io.portcullis.store.RefusedException.Kind.INVALID;
import static io.portcullis.store.RefusedException.Kind.SYSTEM_ROLE;
import static io.portcullis.store.TestStore.ACME;
import static io.portcullis.store.TestStore.ALICE;
import static io.portcullis.store.TestStore.assertRefused;
import static io.portcullis.store.TestStore.policy;
import static io.portcullis.testing.Futures.await;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.config.Secret;
import io.portcullis.format.WholePolicy;
import io.portcullis.policy.Merge;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Scope;
import io.portcullis.store.Database;
import io.portcullis.store.Difference;
import io.portcullis.store.FactKey.HoldingsKey;
import io.portcullis.store.TestStore;
import io.portcullis.store.Touch;
import io.portcullis.store.Written;
import io.portcullis.store.postgres.Session;
import io.portcullis.testing.Futures;
import io.portcullis.testing.TestStores;
import io.portcullis.testing.TestVertx;
import io.vertx.core.Future;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PolicySyncTest {
  private static final String BLOG =
      """
      {'permissions': {'posts.edit': {'label': 'Edit'}},
       'capabilities': {'publishing': {'allow': ['posts.publish']}},
       'roles': {'viewer': {'allow': ['*.view']},
                 'editor': {'inherits': ['viewer'], 'capabilities': ['publishing']}},
       'features': {'export': {'permissions': ['*.export']}},
       'constraints': {'maxRoles': 3},
       'subjects': {'staff:root': {'roles': ['editor']}},
       'tenants': {'acme': {
         'label': 'Acme', 'disabled': true, 'attributes': {'plan': 'gold'}, 'flags': {'export': true},
         'roles': {'moderator': {'inherits': ['viewer']}},
         'subjects': {'user:alice': {'disabled': true, 'attributes': {'a': 1},
           'roles': ['moderator'], 'capabilities': ['publishing'], 'deny': ['x'], 'flags': {'export': false}}},
         'resources': {'post:7': {'attributes': {'owner': 'alice'}}}}}}
      """;

  @Test
  void repeatingASyncTakesNoRevision() {
    TestStore store = TestStore.with(BLOG);
    SyncReport none =
        new SyncReport(store.head(), false, new SyncReport.Counts(0, 0, 0), List.of(), 0);
    assertThat(store.sync(BLOG)).isEqualTo(none);
    assertThat(store.prune(BLOG)).isEqualTo(none);
    store.assertHolds(BLOG);
  }

  @Test
  void withoutPruneDefinitionsAreReplacedAndTheRestIsMerged() {
    TestStore store = TestStore.with(BLOG);
    Policy stated =
        policy(
            """
            {'permissions': {'posts:edit': {'label': 'Edit'}},
             'roles': {'viewer': {'allow': ['pages.view']}},
             'tenants': {'acme': {'attributes': {'seats': 5},
               'subjects': {'user:alice': {'attributes': {'b': 2}, 'deny': ['y'],
                 'roles': ['editor', {'role': 'moderator', 'expires': '2040-01-01T00:00:00Z'}]}},
               'resources': {'post:7': {'attributes': {'draft': true}}}}}}
            """);
    SyncReport report = store.sync(stated, false, false);
    String merged =
        BLOG.replace("posts.edit", "posts:edit")
            .replace("*.view", "pages.view")
            .replace("'gold'", "'gold', 'seats': 5")
            .replace("'a': 1", "'a': 1, 'b': 2")
            .replace("['x']", "['x', 'y']")
            .replace(
                "['moderator']",
                "[{'role': 'moderator', 'expires': '2040-01-01T00:00:00Z'}, 'editor']")
            .replace("'owner'", "'draft': true, 'owner'");
    store.assertHolds(merged);
    assertThat(WholePolicy.shapeOf(Merge.policy(policy(BLOG), stated)))
        .as("without a store")
        .isEqualTo(WholePolicy.shapeOf(policy(merged)));
    assertThat(report.counts()).isEqualTo(new SyncReport.Counts(0, 5, 0));
    assertThat(report.unlisted()).isEqualTo(5);
  }

  @Test
  void aDryRunListsTheDifferencesAndChangesNothing() {
    TestStore store = TestStore.with(BLOG);
    long head = store.head();
    SyncReport report = store.sync(policy("{'roles': {'viewer': {}, 'guest': {}}}"), true, true);
    assertThat(report.differences())
        .contains(
            new Difference(
                Difference.Kind.ROLE,
                Scope.GLOBAL,
                "viewer",
                Map.of("allow", List.of("*.view")),
                Map.of()),
            new Difference(Difference.Kind.ROLE, Scope.GLOBAL, "guest", null, Map.of()));
    assertThat(report.counts()).isEqualTo(new SyncReport.Counts(1, 1, 10));
    assertThat(store.head()).isEqualTo(head).isEqualTo(report.revision());
    store.assertHolds(BLOG);
  }

  @Test
  void touchesAndHistoryNameOnlyWhatChanged() {
    TestStore store = TestStore.with(BLOG);
    long revision = store.prune(BLOG.replace("'a': 1", "'a': 1.0")).revision();
    assertThat(store.touches(revision))
        .containsExactly(new Touch.Key(new HoldingsKey(ACME, ALICE)));
    assertThat(
            store.sql(
                "SELECT concat_ws(' ', kind, scope, name, before -> 'attributes', after -> 'attributes')"
                    + " FROM change_entries WHERE revision = "
                    + revision))
        .containsExactly("subject acme user:alice {\"a\":1} {\"a\":1.0}");
  }

  @Test
  void aRefusalInALateBatchLeavesNothingBehind() {
    TestStore store = TestStore.with(BLOG);
    String many =
        IntStream.range(0, Session.BATCH + 1)
            .mapToObj(i -> "'user:" + i + "': {'roles': ['guest']}, ")
            .collect(joining());
    String file =
        "{'roles': {'guest': {}}, 'subjects': {" + many + "'user:z': {'roles': ['editr']}}}";
    assertRefused(INVALID, () -> store.sync(file), "\"editr\"", "did you mean \"editor\"");
    store.assertHolds(BLOG);
  }

  @Test
  void pruningARoleThatAnUnchangedSubjectHoldsIsRefused() {
    TestStore store = TestStore.with(BLOG);
    String file = BLOG.replace("'moderator': {'inherits': ['viewer']}", "");
    assertRefused(INVALID, () -> store.prune(file), "\"moderator\" is not defined");
  }

  @Test
  void aRoleMovesBetweenATenantAndTheGlobalScopeWithItsHoldersAndHeirs() {
    String uses = "'heir': {'inherits': ['r']}}, 'subjects': {'user:alice': {'roles': ['r']}}}}}";
    String local = "{'tenants': {'acme': {'roles': {'r': {}, " + uses;
    String global = "{'roles': {'r': {}}, 'tenants': {'acme': {'roles': {" + uses;
    TestStore store = TestStore.with(local);
    assertRefused(INVALID, () -> store.sync("{'roles': {'r': {}}}"), "name of a global role");
    store.prune(global);
    store.assertHolds(global);
    store.prune(local);
    store.assertHolds(local);
  }

  @Test
  void aSystemRoleIsPrunedOnlyAfterASyncHasClearedTheMark() {
    TestStore store =
        TestStore.with("{'tenants': {'acme': {'roles': {'owner': {'system': true}}}}}");
    assertRefused(SYSTEM_ROLE, () -> store.prune("{}"), "\"owner\"", "cannot be deleted");
    store.sync("{'tenants': {'acme': {'roles': {'owner': {}}}}}");
    store.prune("{}");
    store.assertHolds("{}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'constraints': {'maxRoles': 1}}",
        "{'constraints': {'exclusiveRoles': [['base', 'global']]}}",
        "{'roles': {'a': {'guard': 'staff'}}}"
      })
  void aRuleThatStoredHoldersBreakIsRefused(String file) {
    TestStore store =
        TestStore.with(
            """
            {'roles': {'base': {}, 'a': {'inherits': ['base']}, 'b': {}, 'global': {}},
             'subjects': {'user:alice': {'roles': ['global']}},
             'tenants': {'acme': {'subjects': {'user:alice': {'roles': ['a', 'b']}}}}}
            """);
    assertRefused(CONSTRAINT, () -> store.sync(file), "user:alice");
  }

  @Test
  void rulesJudgeTheResultAndNotTheStepsToIt() {
    String file =
        """
        {'roles': {'a': {}, 'b': {}}, 'constraints': {'exclusiveRoles': [['a', 'b']]},
         'subjects': {'user:alice': {'roles': ['?']}},
         'tenants': {'acme': {'subjects': {'user:alice': {'roles': ['?']}}}}}
        """;
    TestStore store = TestStore.with(file.replace('?', 'a'));
    store.prune(file.replace('?', 'b'));
    store.assertHolds(file.replace('?', 'b'));
  }

  @Test
  void mergedAttributesStayWithinTheLimit() {
    String file =
        "{'subjects': {'user:alice': {'attributes': {'?': '" + "x".repeat(40_000) + "'}}}}";
    TestStore store = TestStore.with(file.replace('?', 'a'));
    assertRefused(
        INVALID, () -> store.sync(file.replace('?', 'b')), "user:alice", "attribute size");
  }

  @Test
  void nodesThatStartTogetherMigrateAndSeedOnceAndARestartBringsNothingBack() {
    Secret url = TestStores.newDatabaseUrl();
    List<Future<Written>> starts = Stream.generate(() -> startAndSeed(url)).limit(3).toList();
    assertThat(starts.stream().map(Futures::await))
        .containsExactlyInAnyOrder(
            new Written(1, true), new Written(1, false), new Written(1, false));
    try (TestStore store = new TestStore(url)) {
      store.prune("{}");
      assertThat(await(startAndSeed(url))).isEqualTo(new Written(2, false));
      store.assertHolds("{}");
    }
  }

  private static Future<Written> startAndSeed(Secret url) {
    Policy seed = policy(BLOG);
    return Database.open(TestVertx.shared(), url, 1)
        .compose(database -> new PolicySync(database).seed(seed).eventually(database::close));
  }
}

package io.portcullis.cluster;

import static io.portcullis.cluster.TestCluster.eventually;
import static io.portcullis.cluster.TestNode.ALICE;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.portcullis.config.RedisConfig;
import io.portcullis.engine.Facts;
import io.portcullis.failure.UnavailableException;
import io.portcullis.policy.Attributes;
import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenancy;
import io.portcullis.store.CacheCounts;
import io.portcullis.testing.Futures;
import io.portcullis.testing.TestStores;
import io.portcullis.testing.TestVertx;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FactCacheTest extends OnTestCluster {
  private static final SubjectId BOB = SubjectId.parse("user:bob");
  private static final Scope ACME = Scope.of("acme");

  @Test
  void coldSubjectCostsOneStatementAndThenNoneEvenIfItHoldsNothing() {
    TestNode node = cluster.node("a").start();
    assertThat(node.facts().warm(BOB, ACME)).isNull();

    Facts loaded = Futures.await(node.facts().load(BOB, ACME));

    assertThat(node.facts().warm(BOB, ACME)).isSameAs(loaded);
    assertThat(node.counts()).isEqualTo(new CacheCounts(1, 1, 0, 0, 1));
  }

  @Test
  void changeMakesOnlyWhatItTouchesCold() {
    cluster.grant();
    TestNode node = cluster.node("a").start();
    Facts bob = Futures.await(node.facts().load(BOB, Scope.GLOBAL));
    assertThat(node.allows()).isTrue();

    node.confirm(cluster.revoke());

    assertThat(node.facts().warm(BOB, Scope.GLOBAL)).isSameAs(bob);
    assertThat(node.facts().warm(ALICE, Scope.GLOBAL)).isNull();
    assertThat(node.allows()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({",,false", "acme,,false", ",alice,false", "acme,alice,false", "x,,true", ",bob,true"})
  void flushRevealsAnEditByHandIfItCoversIt(String tenant, String user, boolean stillAllowed) {
    cluster.commit("{'tenants': {'acme': {'subjects': {'user:alice': {'allow': ['posts.*']}}}}}");
    TestNode node = cluster.node("a").redis(RedisConfig.standalone(TestStores.redisUrl())).start();
    assertThat(node.allowsIn("acme")).isTrue();
    cluster.editByHand("DELETE FROM subject_grants");

    node.confirm(cluster.flush(tenant, user == null ? null : new SubjectId("user", user)));

    assertThat(node.allowsIn("acme")).isEqualTo(stillAllowed);
  }

  @Test
  void entriesExpireAfterTheTtl() {
    cluster.grant();
    TestNode node = cluster.node("a").ttl(Duration.ofMillis(200)).start();
    assertThat(node.allows()).isTrue();

    cluster.editByHand("DELETE FROM subject_grants");

    eventually(() -> assertThat(node.allows()).isFalse());
  }

  @Test
  void newHoldingsAreNotCombinedWithAnOldCatalog() {
    cluster.commit("{'roles': {'editor': {'allow': ['posts.edit']}}}");
    TestNode node = cluster.node("a").start();
    Futures.await(node.facts().load(BOB, Scope.GLOBAL));

    // Not confirmed, so the node has not heard of it. Neither state lets alice edit.
    cluster.commit("{'roles': {'editor': {}}, 'subjects': {'user:alice': {'roles': ['editor']}}}");

    assertThat(node.allows()).isFalse();
  }

  @Test
  void tenantsAttributesOverlayTheGlobalOnesAndFollowChanges() {
    String policy =
        """
        {'resources': {'post:7': {'attributes': {'owner': 'bob', 'lang': 'en'}}},
         'tenants': {'acme': {'resources': {'post:7': {'attributes': {'owner': '%s'}}}}}}
        """;
    ObjectId post = ObjectId.parse("post:7");
    ObjectId unknown = ObjectId.parse("post:8");
    cluster.commit(policy.formatted("alice"));
    TestNode node = cluster.node("a").start();

    assertThat(Futures.await(node.facts().load(ALICE, ACME, Set.of(post, unknown))).attributes())
        .containsEntry(post, Attributes.of(Map.of("owner", "alice", "lang", "en")))
        .containsEntry(unknown, Attributes.NONE);
    node.confirm(cluster.commit(policy.formatted("carol")));
    assertThat(Futures.await(node.facts().load(ALICE, ACME, Set.of(post))).attributes())
        .containsEntry(post, Attributes.of(Map.of("owner", "carol", "lang", "en")));
  }

  @Test
  void newTenancyAppliesToSubjectsThatWereWarm() {
    cluster.commit("{'subjects': {'user:alice': {'allow': ['posts.*']}}, 'tenants': {'acme': {}}}");
    TestNode node = cluster.node("a").start();
    assertThat(node.allowsIn("acme")).isTrue();

    node.facts().useTenancy(new Tenancy(false, List.of()));

    assertThat(node.allowsIn("acme")).isFalse();
  }

  @Test
  void loadCompletesOnTheCallersContext() {
    TestNode node = cluster.node("a").start();
    Context caller = TestVertx.shared().getOrCreateContext();
    Promise<Context> seen = Promise.promise();

    caller.runOnContext(go -> node.ask().map(answer -> Vertx.currentContext()).onComplete(seen));

    assertThat(Futures.await(seen.future())).isSameAs(caller);
  }

  @Test
  void invalidStoredFactFailsOnlyThoseWhoNeedIt() {
    cluster.grant();
    cluster.editByHand("UPDATE subject_grants SET pattern = 'posts..edit'");
    TestNode node = cluster.node("a").start();

    assertThatThrownBy(node::allows).isInstanceOf(UnavailableException.class);
    assertThat(Futures.await(node.ask(BOB, Scope.GLOBAL))).isFalse();
  }

  @Test
  void memoryStaysWithinItsBoundUnderEndlessStrangers() {
    TestNode node = cluster.node("a").memory(100_000).start();

    Futures.await(Future.all(node.askAbout(2000)));

    eventually(() -> assertThat(node.coherence().tiers().memoryBytes()).isBetween(1L, 100_000L));
  }

  @Test
  void idleViewsLetGoOfAReplacedCatalog() {
    TestNode node = cluster.node("a").start();
    WeakReference<Facts> idle = new WeakReference<>(Futures.await(node.facts().load(BOB, ACME)));

    node.confirm(cluster.commit("{'roles': {'editor': {}}}"));
    node.allows();

    eventually(
        () -> {
          System.gc();
          assertThat(idle.get()).isNull();
        });
  }

  @Test
  void warmingFillsRedisAndMemoryAndReportsProgress() {
    String subjects =
        IntStream.range(0, 600)
            .mapToObj(i -> "'user:%d': {'allow': ['posts.edit']}".formatted(i))
            .collect(joining(","));
    cluster.commit("{'tenants': {'acme': {'subjects': {" + subjects + "}}}}");
    RedisConfig redis = RedisTierTest.patient(TestStores.redisUrl());
    TestNode warmed = cluster.node("a").redis(redis).start();
    List<Long> progress = new CopyOnWriteArrayList<>();

    assertThat(Futures.await(warmed.coherence().tiers().warmer().warm(progress::add)))
        .isEqualTo(600);

    assertThat(progress).containsExactly(250L, 500L, 600L);
    TestNode other = cluster.node("b").redis(redis).start();
    for (TestNode node : List.of(warmed, other)) {
      assertThat(Futures.await(node.ask(SubjectId.parse("user:599"), ACME))).isTrue();
    }
    assertThat(warmed.counts().memoryMisses()).isZero();
    assertThat(other.counts().databaseLoads()).isZero();
  }
}

package io.portcullis.cluster;

import static io.portcullis.cluster.TestCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.portcullis.failure.UnavailableException;
import io.portcullis.policy.Scope;
import io.portcullis.testing.Futures;
import io.portcullis.testing.TcpRelay;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeaseTest extends OnTestCluster {
  private final TcpRelay postgres = cluster.relayToPostgres();

  @Test
  void writeWaitsForEveryNodeWithoutHazelcast() {
    cluster.grant();
    TestNode writer = cluster.node("a").start();
    TestNode other = cluster.node("b").start();
    assertThat(other.allows()).isTrue();

    Confirmation confirmation = writer.confirm(cluster.revoke());

    assertThat(other.allows()).isFalse();
    assertThat(confirmation.confirmed()).containsExactly("a", "b");
    assertThat(confirmation.outlived()).isEmpty();
  }

  @Test
  void leaseIsRenewedWhileEveryLoopThatServesRequestsIsBusy() {
    Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
    cluster.closing(() -> Futures.await(vertx.close()));
    TestNode node = cluster.node("a").on(vertx).start();
    Semaphore free = new Semaphore(0);
    try {
      vertx.runOnContext(busy -> free.acquireUninterruptibly());

      long revision = cluster.grant();

      // Nothing but a renewal reads the log here.
      eventually(() -> assertThat(node.coherence().revision()).isEqualTo(revision));
    } finally {
      free.release();
    }
  }

  @Test
  void nodeRidesOutAnOutageWithinItsLease() {
    cluster.grant();
    TestNode node = cluster.node("a").through(postgres).start();
    assertThat(node.allows()).isTrue();

    postgres.cut();

    assertThatThrownBy(() -> node.allowsIn("cold")).isInstanceOf(UnavailableException.class);
    assertThat(node.allows()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void cutOffNodeStopsDecidingBeforeTheWriteIsAnsweredAndHeals(boolean silently) {
    cluster.grant();
    TestNode writer = cluster.node("a").start();
    TestNode cutOff = cluster.node("b").through(postgres).lease(SHORT_LEASE).start();
    eventually(() -> assertThat(cutOff.allows()).isTrue());
    AtomicBoolean toldOfLoss = new AtomicBoolean();
    cutOff.coherence().onChange(() -> toldOfLoss.set(!cutOff.coherence().isReady()));

    if (silently) {
      postgres.hang();
    } else {
      postgres.cut();
    }
    Confirmation confirmation = writer.confirm(cluster.revoke());

    assertThat(cutOff.facts().warm(TestNode.ALICE, Scope.GLOBAL)).isNull();
    assertThat(cutOff.ask().cause()).hasMessageContaining("no lease");
    assertThat(cutOff.coherence().isReady()).isFalse();
    assertThat(confirmation.confirmed()).containsExactly("a");
    eventually(() -> assertThat(toldOfLoss).isTrue());

    postgres.heal();
    List<Boolean> answers = new CopyOnWriteArrayList<>();
    eventually(() -> answers.add(cutOff.allows()));
    assertThat(answers).containsExactly(false);
  }

  @Test
  void callerWhoWillNotWaitIsToldWhichNodesArePending() {
    TestNode writer = cluster.node("a").start();
    cluster.node("b").through(postgres).start();
    postgres.cut();
    long revision = cluster.revoke();

    Confirmation early = Futures.await(writer.coherence().confirm(revision, Duration.ofMillis(50)));

    assertThat(early.isComplete()).isFalse();
    assertThat(early.pending()).contains("b");
    Future<Confirmation> retry = writer.coherence().confirm(cluster.revoke(), null);
    postgres.heal();
    assertThat(Futures.await(retry).revision()).isEqualTo(revision);
    assertThat(retry.result().confirmed()).containsExactly("a", "b");
  }

  @Test
  void writerThatCannotReadTheLeasesDoesNotCallTheWriteDone() {
    TestNode writer = cluster.node("a").through(postgres).start();
    long revision = cluster.revoke();
    postgres.cut();

    assertThatThrownBy(() -> writer.confirm(revision))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining("may not be in force");
  }

  @Test
  void cleanStopRefusesToDecideAndIsNotWaitedFor() {
    TestNode writer = cluster.node("a").start();
    TestNode leaving = cluster.node("b").start();
    leaving.allows();

    leaving.stop();

    assertThatThrownBy(leaving::allows).hasMessageContaining("no lease");
    Confirmation confirmation = writer.confirm(cluster.revoke());
    assertThat(confirmation.confirmed()).containsExactly("a");
    assertThat(confirmation.outlived()).isEmpty();
  }

  @Test
  void soleNodeDoesNotWaitForItsDeadPredecessor() {
    TestNode killed = cluster.node("killed").through(postgres).start();
    postgres.cut();
    killed.stop();

    Confirmation confirmation = cluster.node("a").sole().start().confirm(cluster.revoke());

    assertThat(confirmation.confirmed()).containsExactly("a");
    assertThat(confirmation.outlived()).isEmpty();
  }

  @Test
  void statusShowsEachNodeAndADeadOneUntilItIsPruned() {
    TestNode asked = cluster.node("a").lease(SHORT_LEASE).start();
    TestNode other = cluster.node("b").through(postgres).lease(SHORT_LEASE).start();
    long revision = cluster.grant();
    asked.confirm(revision);
    eventually(() -> assertThat(other.allows()).isTrue());
    Supplier<List<NodeStatus>> status = () -> Futures.await(asked.coherence().status());

    eventually(() -> assertThat(status.get().get(1).counts().databaseLoads()).isPositive());
    assertThat(status.get()).extracting(NodeStatus::self).containsExactly(true, false);
    assertThat(status.get()).extracting(NodeStatus::revision).containsOnly(revision);
    postgres.cut();
    eventually(() -> assertThat(status.get().get(1).holdsLease()).isFalse());
    cluster.editByHand("UPDATE leases SET expires_at = now() - interval '1h' WHERE name = 'b'");
    eventually(() -> assertThat(status.get()).extracting(NodeStatus::name).containsExactly("a"));
  }

  @Test
  void failingListenerStopsNeitherTheOthersNorTheWrite() {
    TestNode node = cluster.node("a").start();
    AtomicLong seen = new AtomicLong();
    node.coherence().onChange(() -> Objects.checkIndex(1, 0));
    node.coherence().onChange(() -> seen.set(node.coherence().revision()));

    long revision = node.confirm(cluster.grant()).revision();

    assertThat(seen).hasValue(revision);
  }
}

package io.portcullis.cluster;

import static io.portcullis.cluster.TestCluster.eventually;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.testing.Futures;
import io.portcullis.testing.TcpRelay;
import io.vertx.core.Future;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StampedeTest extends OnTestCluster {
  private final TcpRelay postgres = cluster.relayToPostgres();
  private final TestNode node = cluster.node("a").through(postgres).start();

  @Test
  void requestsForOneSubjectShareOneLoad() {
    node.confirm(cluster.grant());

    List<Future<Boolean>> answers = Stream.generate(node::ask).limit(2000).toList();

    assertThat(Futures.await(Future.all(answers)).<Boolean>list()).containsOnly(true);
    assertThat(node.counts().databaseLoads()).isEqualTo(1);
  }

  @Test
  void flushUnderLoadCostsAFewBatchedStatements() {
    Futures.await(Future.all(node.askAbout(1000)));
    node.confirm(cluster.flush(null, null));
    long before = node.counts().databaseLoads();

    postgres.hang();
    List<Future<Boolean>> answers = node.askAbout(1000);
    // It is refused on the loader's own thread, so only after all of those have been queued.
    assertThatThrownBy(this::askForTooMuch).hasMessageContaining("too many facts");
    assertThat(node.counts().databaseLoads() - before).isEqualTo(4);
    postgres.heal();

    Futures.await(Future.all(answers));
    assertThat(node.counts().databaseLoads() - before).isEqualTo(4 + 16);
  }

  @Test
  void requestsPastTheBoundAreRefusedAtOnceAndTheRestAreServed() {
    postgres.hang();
    List<Future<Boolean>> answers = Stream.generate(node::ask).limit(16_384).toList();

    assertThat(node.ask().cause()).hasMessageContaining("too many requests");
    postgres.heal();
    Futures.await(Future.all(answers));
    eventually(() -> assertThat(node.allowsIn("acme")).isFalse());
  }

  private void askForTooMuch() {
    Set<ObjectId> objects =
        IntStream.range(0, 16_000).mapToObj(i -> new ObjectId("post", "" + i)).collect(toSet());
    Futures.await(node.facts().load(SubjectId.parse("user:greedy"), Scope.GLOBAL, objects));
  }
}

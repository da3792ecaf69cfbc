package io.portcullis.gate;

import static io.portcullis.testing.Futures.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.failure.UnavailableException;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class BoundedWorkersTest {
  private final Vertx vertx = Vertx.vertx();
  private final BoundedWorkers workers = new BoundedWorkers(vertx);

  @AfterEach
  void close() {
    await(vertx.close());
  }

  @Test
  void aTaskPastTheBoundIsRefusedUntilOthersHaveEndedEvenByFailing() {
    CompletableFuture<String> slow = new CompletableFuture<>();
    List<Future<String>> waiting =
        Stream.generate(() -> workers.run(slow::get)).limit(BoundedWorkers.MOST_TASKS).toList();

    Future<String> excess = workers.run(() -> "excess");
    slow.completeExceptionally(new IllegalStateException("broken"));
    await(Future.join(waiting).otherwiseEmpty());

    assertThat(excess.cause()).isInstanceOf(UnavailableException.class);
    assertThat(waiting).allSatisfy(it -> assertThat(it.cause()).hasRootCauseMessage("broken"));
    assertThat(await(workers.run(() -> "later"))).isEqualTo("later");
  }
}

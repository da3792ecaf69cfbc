package io.portcullis.store;

import static io.portcullis.store.TestStore.ALICE;
import static io.portcullis.testing.Futures.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.portcullis.failure.UnavailableException;
import io.portcullis.policy.Scope;
import io.portcullis.store.edit.Edit;
import io.portcullis.store.postgres.Timeouts;
import io.portcullis.testing.TcpRelay;
import io.portcullis.testing.TestStores;
import io.portcullis.testing.TestVertx;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

class DatabaseOutageTest {
  private static final Duration BRIEF = Duration.ofMillis(400);
  private static final Duration LONG = Duration.ofSeconds(60);
  private static final String POLICY = "{'roles': {'a': {}, 'b': {}}}";

  @Test
  void aHungConnectionAndAHungLoginAreDiscardedWhileTheServerStillHangs() {
    TestStore direct = TestStore.with(POLICY);
    try (TcpRelay relay = TcpRelay.to(direct.url);
        TestStore store = new TestStore(relay.url())) {
      Database single = store.database.dedicated(BRIEF);
      String backend = eventually(() -> backendOf(single));
      relay.hang();
      for (int i = 0; i < 2; i++) {
        assertUnavailable(new ChangeLog(single).since(0, 0), "PostgreSQL");
      }
      relay.heal();
      assertThat(eventually(() -> backendOf(single))).isNotEqualTo(backend);
      await(single.close());
    }
  }

  @Test
  void anIdleConnectionOutlivesTheLoginTimeOut() {
    Database single = TestStore.with(POLICY).database.dedicated(BRIEF);
    String backend = eventually(() -> backendOf(single));
    await(TestVertx.shared().timer(BRIEF.toMillis() * 2));
    assertThat(backendOf(single)).isEqualTo(backend);
    await(single.close());
  }

  @Test
  void aWriteThatIsCutOffLeavesNothingAndTheNodeHeals() {
    TestStore direct = TestStore.with(POLICY);
    try (TcpRelay relay = TcpRelay.to(direct.url);
        TestStore store = new TestStore(relay.url())) {
      assertUnavailable(assignAfter(store, relay::cut), "PostgreSQL");
      direct.assertHolds(POLICY);
      relay.heal();
      assertThat(eventually(() -> store.assign(Scope.GLOBAL, "a")).changed()).isTrue();
    }
  }

  @Test
  void aFrozenWriterLosesTheCounterLockAndItsWrite() {
    TestStore other = TestStore.with(POLICY);
    try (TestStore frozen = new TestStore(other.url, new Timeouts(LONG, LONG, LONG, LONG, BRIEF))) {
      CompletableFuture<Void> thaw = new CompletableFuture<>();
      CompletableFuture<Void> locked = new CompletableFuture<>();
      Future<?> write =
          assignAfter(
              frozen,
              () -> {
                locked.complete(null);
                thaw.join();
              });
      Awaitility.await().atMost(LONG).until(() -> locked.isDone() || write.isComplete());
      other.assign(Scope.GLOBAL, "b");
      thaw.complete(null);
      assertUnavailable(write, "PostgreSQL");
      assertThat(other.sql("SELECT role FROM subject_roles")).containsExactly("b");
    }
  }

  @Test
  void writesBehindTheCounterLockAreBoundedAndLeaveReadsAlone() throws SQLException {
    TestStore store = TestStore.with(POLICY);
    List<Future<Written>> writes;
    try (Connection lock = lockCounter(store);
        TestStore node = new TestStore(store.url)) {
      writes = Stream.generate(() -> node.assigning(Scope.GLOBAL, ALICE, "a")).limit(1030).toList();
      assertUnavailable(writes.get(writes.size() - 1), "too many are waiting");
      assertThat(await(new FactLoader(node.database).load(List.of())).revision())
          .isEqualTo(store.head());
      assertThat(writes.get(0).isComplete()).isFalse();
      lock.rollback();
      assertThat(await(writes.get(0)).changed()).isTrue();
    }
    await(Future.join(writes).otherwiseEmpty());
    assertThat(writes)
        .filteredOn(Future::failed)
        .map(Future::cause)
        .hasOnlyElementsOfType(UnavailableException.class);
  }

  @Test
  void aWriteGivesUpOnALockThatStaysHeld() throws SQLException {
    TestStore store = TestStore.with(POLICY);
    try (Connection lock = lockCounter(store);
        TestStore node = new TestStore(store.url, new Timeouts(LONG, LONG, LONG, BRIEF, LONG))) {
      List<Future<Written>> writes =
          Stream.generate(() -> node.assigning(Scope.GLOBAL, ALICE, "a")).limit(3).toList();
      assertUnavailable(writes.get(0), "another write has held the store");
      assertUnavailable(writes.get(2), "its turn did not come");
    }
  }

  private static Future<?> assignAfter(TestStore store, Runnable underTheLock) {
    Edit.Action assignment = new Edit.Put(Map.of("roles", List.of("a")));
    return store.editingAlice(Scope.GLOBAL, underTheLock, assignment);
  }

  private static Connection lockCounter(TestStore store) throws SQLException {
    Connection connection = TestStores.connect(store.url);
    connection.setAutoCommit(false);
    try (Statement statement = connection.createStatement()) {
      statement.execute("SELECT FROM portcullis.counter FOR UPDATE");
    }
    return connection;
  }

  private static String backendOf(Database database) {
    return await(database.query("SELECT pg_backend_pid()::text", Tuple.tuple()))
        .iterator()
        .next()
        .getString(0);
  }

  private static <T> T eventually(Callable<T> call) {
    return Awaitility.await()
        .atMost(LONG)
        .ignoreException(UnavailableException.class)
        .until(call, Objects::nonNull);
  }

  private static void assertUnavailable(Future<?> call, String words) {
    assertThatThrownBy(() -> await(call))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining(words);
  }
}

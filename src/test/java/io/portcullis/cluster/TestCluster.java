package io.portcullis.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.config.CacheConfig;
import io.portcullis.config.ClusterConfig;
import io.portcullis.config.RedisConfig;
import io.portcullis.config.Secret;
import io.portcullis.failure.UnavailableException;
import io.portcullis.format.PolicyReader;
import io.portcullis.json.Document;
import io.portcullis.policy.Policy;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenancy;
import io.portcullis.store.Author;
import io.portcullis.store.Database;
import io.portcullis.store.Flushes;
import io.portcullis.store.edit.PolicySync;
import io.portcullis.testing.Futures;
import io.portcullis.testing.TcpRelay;
import io.portcullis.testing.TestStores;
import io.portcullis.testing.TestVertx;
import io.vertx.core.Vertx;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.jspecify.annotations.Nullable;

/** An empty store, and the nodes and servers that a test runs on it. Closing stops them all. */
final class TestCluster implements AutoCloseable {
  static final Author AUTHOR = new Author("test", null, null);

  // Shared and emptied, since migrating a database for each test would take most of their time.
  private static final Secret POSTGRES = TestStores.newDatabaseUrl();
  private static final Database DATABASE =
      Futures.await(Database.open(TestVertx.shared(), POSTGRES, 4));

  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  TestCluster() {
    editByHand("DROP FUNCTION IF EXISTS refuse CASCADE; DELETE FROM leases; DELETE FROM subjects");
    commit("{}");
    flush(null, null);
  }

  /** What a node is started with. */
  final class Plan {
    private final String name;
    private Vertx vertx = TestVertx.shared();
    private Database store = DATABASE;
    private Duration lease = Duration.ofSeconds(60);
    private Duration ttl = Duration.ofHours(1);
    private long memoryBytes = 64 << 20;
    private @Nullable RedisConfig redis;
    private @Nullable ClusterConfig cluster;
    private boolean sole;

    private Plan(String name) {
      this.name = name;
    }

    Plan on(Vertx own) {
      vertx = own;
      return this;
    }

    Plan through(TcpRelay relay) {
      store = open(relay.url());
      return this;
    }

    Plan lease(Duration period) {
      lease = period;
      return this;
    }

    Plan ttl(Duration time) {
      ttl = time;
      return this;
    }

    Plan memory(long bytes) {
      memoryBytes = bytes;
      return this;
    }

    Plan redis(RedisConfig config) {
      redis = config;
      return this;
    }

    Plan cluster(ClusterConfig config) {
      cluster = config;
      return this;
    }

    Plan sole() {
      sole = true;
      return this;
    }

    TestNode start() {
      CacheConfig cache = new CacheConfig(lease, ttl, memoryBytes);
      CoherenceSettings settings =
          new CoherenceSettings(name, Tenancy.DEFAULT, cache, redis, cluster, sole);
      Coherence node = Futures.await(Coherence.start(vertx, store, settings));
      opened.push(() -> Futures.await(node.stop()));
      eventually(() -> assertThat(node.isReady()).isTrue());
      return new TestNode(node);
    }
  }

  static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .ignoreExceptionsInstanceOf(UnavailableException.class)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(assertion);
  }

  Plan node(String name) {
    return new Plan(name);
  }

  Database database() {
    return DATABASE;
  }

  TcpRelay relayToPostgres() {
    return closing(TcpRelay.to(POSTGRES));
  }

  <T extends AutoCloseable> T closing(T resource) {
    opened.push(resource);
    return resource;
  }

  /** Makes the store hold exactly this policy, in which ' stands for ". Waits for no node. */
  @CanIgnoreReturnValue
  long commit(String policy) {
    Document document = Document.parse("policy", policy.replace('\'', '"'));
    Policy parsed = PolicyReader.read(document.root());
    document.check();
    return Futures.await(new PolicySync(DATABASE).sync(parsed, true, false, AUTHOR)).revision();
  }

  /** Commits a policy in which alice may edit posts. */
  @CanIgnoreReturnValue
  long grant() {
    return commit("{'subjects': {'user:alice': {'allow': ['posts.edit']}}}");
  }

  /** Commits a policy in which she may not. */
  @CanIgnoreReturnValue
  long revoke() {
    return commit("{'subjects': {'user:alice': {'allow': ['posts.view']}}}");
  }

  @CanIgnoreReturnValue
  long flush(@Nullable String tenant, @Nullable SubjectId subject) {
    return Futures.await(new Flushes(DATABASE).flush(tenant, subject, AUTHOR)).revision();
  }

  /** Changes the tables behind the product's back. */
  void editByHand(String sql) {
    try (Connection connection = TestStores.connect(POSTGRES);
        Statement statement = connection.createStatement()) {
      statement.execute("SET search_path = portcullis; " + sql);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() throws Exception {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }

  private Database open(Secret postgres) {
    Database handle = Futures.await(Database.open(TestVertx.shared(), postgres, 4));
    opened.push(() -> Futures.await(handle.close()));
    return handle;
  }
}

package io.portcullis.store;

import static io.portcullis.testing.Futures.await;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.config.Secret;
import io.portcullis.format.JsonText;
import io.portcullis.format.PolicyReader;
import io.portcullis.format.WholePolicy;
import io.portcullis.json.Document;
import io.portcullis.json.Node;
import io.portcullis.policy.Assignment;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.store.edit.Edit;
import io.portcullis.store.edit.EntryWrites;
import io.portcullis.store.edit.PolicySync;
import io.portcullis.store.edit.SubjectWrites;
import io.portcullis.store.edit.SyncReport;
import io.portcullis.store.listing.PolicyExport;
import io.portcullis.store.postgres.Timeouts;
import io.portcullis.testing.TestStores;
import io.portcullis.testing.TestVertx;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.streams.WriteStream;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A store in a database of its own, with calls that wait. JSON here is written with ' for ". */
public final class TestStore implements AutoCloseable {
  public static final Author AUTHOR = new Author("admin", "127.0.0.1", "because");
  public static final SubjectId ALICE = SubjectId.parse("user:alice");
  public static final Scope ACME = Scope.of("acme");

  private static TestStore shared;

  public final Secret url;
  public final Database database;
  public final SubjectWrites subjects;

  TestStore(Secret url, Timeouts timeouts) {
    this.url = url;
    this.database = await(Database.open(TestVertx.shared(), url, 2, timeouts));
    this.subjects = new SubjectWrites(database);
  }

  public TestStore(Secret url) {
    this(url, Timeouts.DEFAULT);
  }

  /** The store that tests take turns with, emptied and then given this policy. */
  public static synchronized TestStore with(String policy) {
    if (shared == null) {
      shared = new TestStore(TestStores.newDatabaseUrl());
    }
    shared.sql(
        "UPDATE roles SET system = false; UPDATE counter SET catalog_stamp = gen_random_uuid()");
    shared.prune("{}");
    shared.sync(policy);
    return shared;
  }

  public static Node json(String text) {
    return Document.parse("test", text.replace('\'', '"')).root();
  }

  public static Policy policy(String text) {
    return read(json(text));
  }

  public static Policy read(Node root) {
    Policy policy = PolicyReader.read(root);
    root.document().check();
    return policy;
  }

  public static void assertRefused(RefusedException.Kind kind, Runnable write, String... words) {
    RefusedException refused = catchThrowableOfType(RefusedException.class, write::run);
    assertThat(refused).hasMessageContainingAll(words);
    assertThat(refused.kind()).isEqualTo(kind);
  }

  @CanIgnoreReturnValue
  public SyncReport sync(Policy policy, boolean prune, boolean dryRun) {
    return await(new PolicySync(database).sync(policy, prune, dryRun, AUTHOR));
  }

  @CanIgnoreReturnValue
  public SyncReport sync(String policy) {
    return sync(policy(policy), false, false);
  }

  @CanIgnoreReturnValue
  public SyncReport prune(String policy) {
    return sync(policy(policy), true, false);
  }

  public Future<Written> assigning(Scope scope, SubjectId subject, String role) {
    return subjects.assignRole(scope, subject, Assignment.of(role), AUTHOR);
  }

  @CanIgnoreReturnValue
  public Written assign(Scope scope, String role) {
    return await(assigning(scope, ALICE, role));
  }

  @CanIgnoreReturnValue
  public Written remove(Scope scope, String role) {
    return await(subjects.removeRole(scope, ALICE, role, AUTHOR));
  }

  @CanIgnoreReturnValue
  public SyncReport putRole(Scope scope, String name, String role) {
    return editRole(scope, name, new Edit.Put(json(role).values()), "role.put");
  }

  @CanIgnoreReturnValue
  public SyncReport deleteRole(Scope scope, String name, boolean force) {
    return editRole(scope, name, new Edit.Delete(force), "role.delete");
  }

  private SyncReport editRole(Scope scope, String name, Edit.Action action, String word) {
    EntryKey role = new EntryKey(Difference.Kind.ROLE, scope, name);
    return await(editing(new Edit(role, stored -> {}, action), word));
  }

  /** The precondition runs off the event loop and under the counter lock. */
  public Future<SyncReport> editingAlice(Scope scope, Runnable precondition, Edit.Action action) {
    EntryKey alice = new EntryKey(Difference.Kind.SUBJECT, scope, ALICE.toString());
    return editing(new Edit(alice, stored -> precondition.run(), action), "test");
  }

  private Future<SyncReport> editing(Edit edit, String word) {
    return new EntryWrites(database)
        .edit(edit.key().scope(), List.of(edit), word, false, AUTHOR, (position, cause) -> cause);
  }

  public long head() {
    return await(new ChangeLog(database).since(0, 0)).head();
  }

  public List<Touch> touches(long revision) {
    return await(new ChangeLog(database).since(revision - 1, 1)).changes().get(0).touches();
  }

  public String export() {
    Sink sink = new Sink(Future.succeededFuture());
    await(new PolicyExport(database).writeTo(sink));
    return sink.text();
  }

  public void assertHolds(String policy) {
    assertThat(
            JsonText.pretty(WholePolicy.shapeOf(read(Document.parse("export", export()).root()))))
        .isEqualTo(JsonText.pretty(WholePolicy.shapeOf(policy(policy))));
  }

  /** Runs SQL over JDBC, and gives the first column of any rows. */
  @CanIgnoreReturnValue
  public List<String> sql(String sql) {
    return sql(url, "SET search_path = portcullis", sql);
  }

  @CanIgnoreReturnValue
  public static List<String> sql(Secret url, String... statements) {
    List<String> values = new ArrayList<>();
    try (Connection connection = TestStores.connect(url);
        Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        ResultSet rows = statement.execute(sql) ? statement.getResultSet() : null;
        while (rows != null && rows.next()) {
          values.add(rows.getString(1));
        }
      }
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    return values;
  }

  @Override
  public void close() {
    await(database.close());
  }

  /** Collects what is written, and finishes each write when the gate opens. */
  public static final class Sink implements WriteStream<Buffer> {
    public final Queue<Buffer> chunks = new ConcurrentLinkedQueue<>();
    private final Future<Void> gate;

    public Sink(Future<Void> gate) {
      this.gate = gate;
    }

    public String text() {
      return chunks.stream().map(Buffer::toString).collect(joining());
    }

    @Override
    public Future<Void> write(Buffer data) {
      chunks.add(data);
      return gate;
    }

    @Override
    public Future<Void> end() {
      return gate;
    }

    @Override
    public boolean writeQueueFull() {
      return !gate.isComplete();
    }

    @Override
    public Sink exceptionHandler(Handler<Throwable> handler) {
      return this;
    }

    @Override
    public Sink setWriteQueueMaxSize(int size) {
      return this;
    }

    @Override
    public Sink drainHandler(Handler<Void> handler) {
      return this;
    }
  }
}

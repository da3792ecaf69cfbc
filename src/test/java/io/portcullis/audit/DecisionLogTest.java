package io.portcullis.audit;

import static io.portcullis.testing.Eventually.eventually;
import static io.portcullis.testing.Futures.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.config.AuditConfig;
import io.portcullis.config.RouteConfig;
import io.portcullis.config.Secret;
import io.portcullis.engine.CompiledCatalog;
import io.portcullis.engine.CompiledHoldings;
import io.portcullis.engine.Facts;
import io.portcullis.engine.Question;
import io.portcullis.engine.Reason;
import io.portcullis.gate.Admission;
import io.portcullis.gate.Call;
import io.portcullis.gate.Decision;
import io.portcullis.gate.Verdict;
import io.portcullis.policy.Caller;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Permission;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenancy;
import io.portcullis.routing.Routing;
import io.portcullis.store.Database;
import io.portcullis.store.trail.DecisionFilter;
import io.portcullis.store.trail.DecisionReads;
import io.portcullis.store.trail.DecisionRecord;
import io.portcullis.store.trail.DecisionWrites;
import io.portcullis.testing.Configs;
import io.portcullis.testing.TcpRelay;
import io.portcullis.testing.TestStores;
import io.portcullis.testing.TestVertx;
import io.vertx.core.http.HttpHeaders;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DecisionLogTest {
  private static final DecisionFilter ALL =
      new DecisionFilter(null, null, null, null, null, null, null, null, null);
  private static final Caller ANN = Caller.of(SubjectId.parse("user:ann"));
  private static final Caller AS_BOB = ANN.impersonating(SubjectId.parse("user:bob"));
  private static final Facts FACTS =
      new Facts(
          Tenancy.DEFAULT,
          Scope.GLOBAL,
          CompiledCatalog.of(Catalog.EMPTY),
          null,
          CompiledHoldings.NONE,
          CompiledHoldings.NONE);

  private static RouteConfig route;

  private final AtomicReference<Instant> now =
      new AtomicReference<>(Instant.parse("2030-01-01T00:00:00Z"));
  private final Secret url = TestStores.newDatabaseUrl();
  private final TcpRelay relay = TcpRelay.to(url);
  private final Database database = await(Database.open(TestVertx.shared(), relay.url(), 2));
  private final DecisionReads reads = new DecisionReads(database);
  private volatile AuditConfig config = new AuditConfig(true, 0, Duration.ofDays(1));
  private final DecisionLog log = DecisionLog.start(database, "n1", () -> config, now::get);

  @BeforeAll
  static void readRoute(@TempDir Path folder) {
    String config =
        """
        {'upstreams': {'app': {'urls': ['http://127.0.0.1:9']}},
         'routes': [{'path': '/**', 'upstream': 'app', 'require': 'public'}]}
        """;
    route = Configs.read(folder, config).routes().get(0);
  }

  @AfterEach
  void stop() {
    await(log.stop());
    await(database.close());
    relay.close();
  }

  private void record(int times, Caller caller, Reason reason, String uri) {
    Requirement requirement = new Requirement.HasPermission(Permission.parse("posts edit"), null);
    Decision decision = new Decision(FACTS, Question.of(caller, requirement, 0), reason);
    Verdict verdict =
        reason.isAllowed()
            ? new Verdict.Admitted(
                new Routing.Matched(route, "GET", uri, null, Map.of(), false), decision, 0)
            : Admission.denial(decision, null, false);
    Call call = new Call("GET", null, uri, HttpHeaders.headers(), null, "r");
    IntStream.range(0, times).forEach(i -> log.record(call, route, verdict));
  }

  private long count(String from) throws SQLException {
    try (Connection connection = TestStores.connect(url);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("SELECT count(*) FROM portcullis." + from)) {
      rows.next();
      return rows.getLong(1);
    }
  }

  @Test
  void textThatPostgresCannotHoldLosesNothing() {
    List<String> paths =
        List.of("/plain", "/a\0b", "/\uD800", "/\\u0000'\"", "/" + "😀".repeat(5000));
    paths.forEach(path -> record(1, ANN, Reason.NO_GRANT, path));
    await(log.stop());
    assertThat(await(reads.page(ALL, null, 10)))
        .extracting(DecisionRecord::path)
        .containsExactlyInAnyOrder(
            "/plain", "/a\uFFFDb", "/\uFFFD", "/\\u0000'\"", "/" + "😀".repeat(399) + "…");
  }

  @Test
  void anOutageCostsOnlyWhatHadNoRoomAndThatIsCounted() throws SQLException {
    int denials = DecisionLog.ROOM + 2000;
    relay.cut();
    record(denials, ANN, Reason.NO_GRANT, "/");
    record(3, AS_BOB, Reason.NO_GRANT, "/");
    relay.heal();
    await(log.stop());
    assertThat(log.dropped()).isPositive().isEqualTo(await(reads.dropped(ALL)));
    assertThat(count("decisions WHERE impersonator IS NULL") + log.dropped()).isEqualTo(denials);
    assertThat(count("decisions WHERE impersonator = 'user:ann'")).isEqualTo(3);
  }

  @Test
  void impersonationIsRecordedWhateverTheConfigSays() {
    config = new AuditConfig(false, 0, config.retention());
    for (Reason reason : List.of(Reason.ALLOWED, Reason.NO_GRANT)) {
      record(1, ANN, reason, "/");
      record(1, AS_BOB, reason, "/");
    }
    await(log.stop());
    assertThat(await(reads.page(ALL, null, 10)))
        .extracting(it -> it.impersonator() + " " + it.subject() + " " + it.outcome().word())
        .containsExactlyInAnyOrder("user:ann user:bob allow", "user:ann user:bob deny");
  }

  @Test
  void samplesAllows() throws SQLException {
    config = new AuditConfig(true, 0.25, config.retention());
    record(2000, ANN, Reason.ALLOWED, "/");
    await(log.stop());
    // Ten standard deviations either way.
    assertThat(count("decisions")).isBetween(300L, 700L);
  }

  @Test
  void prunesWhatIsPastItsTimeAndNothingElse() throws SQLException {
    record(2500, ANN, Reason.NO_GRANT, "/old");
    now.updateAndGet(it -> it.plus(Duration.ofHours(20)));
    record(1, ANN, Reason.NO_GRANT, "/young");
    eventually(() -> assertThat(count("decision_permissions")).isEqualTo(2501));
    now.updateAndGet(it -> it.plus(Duration.ofHours(5)));
    eventually(() -> assertThat(count("decisions")).isOne());
    assertThat(count("decision_permissions")).isOne();
    assertThat(count("decisions WHERE path = '/young'")).isOne();
  }

  @Test
  void aBatchThatIsSentTwiceIsStoredOnce() throws SQLException {
    record(2, ANN, Reason.NO_GRANT, "/");
    await(log.stop());
    await(new DecisionWrites(database).append(await(reads.page(ALL, null, 10))));
    assertThat(count("decisions")).isEqualTo(2);
  }
}

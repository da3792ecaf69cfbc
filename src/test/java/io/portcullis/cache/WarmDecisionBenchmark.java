package io.portcullis.cache;

import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.bench.Grants;
import io.portcullis.bench.Rota;
import io.portcullis.config.CacheConfig;
import io.portcullis.engine.Engine;
import io.portcullis.engine.Facts;
import io.portcullis.engine.Question;
import io.portcullis.format.JsonText;
import io.portcullis.policy.Caller;
import io.portcullis.policy.NamedForm;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenancy;
import io.portcullis.store.FactKey;
import io.portcullis.store.Snapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Finding a subject's facts in memory, with the checks of the lease and of freshness, and deciding.
 * Every stored subject is in memory, and has ten grants of its own and its tenant's role.
 */
@State(org.openjdk.jmh.annotations.Scope.Thread)
public class WarmDecisionBenchmark {
  private static final int GRANTS_EACH = 10;
  private static final int LEAST_REQUESTS = 4096;
  private static final Duration HOUR = Duration.ofHours(1);
  private static final String CATALOG = "{\"roles\": {\"viewer\": {\"allow\": [\"*.view\"]}}}";
  private static final String TENANT =
      "{\"roles\": {\"editor\": {\"inherits\": [\"viewer\"], \"allow\": [\"posts.*\"]}}}";

  /** By a direct grant, a wildcard of the tenant's role, inheritance, and no grant. */
  private static final List<Grants.Ask> ASKS =
      List.of(
          new Grants.Ask("module3.edit", true),
          new Grants.Ask("posts.publish", true),
          new Grants.Ask("reports.view", true),
          new Grants.Ask("module3.delete", false));

  private record Request(Scope scope, Question question) {}

  @Param("1000")
  public int grants;

  @Param("10")
  public int tenants;

  /** How many of the subjects make requests. */
  @Param("100")
  public int busy;

  private final Map<FactKey, Entry> shared = new HashMap<>();
  private final MemoryTier memory = new MemoryTier(new CacheConfig(HOUR, HOUR, Long.MAX_VALUE));
  private final Freshness freshness = new Freshness();
  private FactCache cache;
  private Rota<Request> requests;

  @Setup
  public void setUp() {
    Lease lease = new Lease();
    lease.holdUntil(Lease.Moment.now().plus(HOUR));
    // Without a loader or a reader, a request that is not warm fails instead of being measured.
    cache = new FactCache(new Sources(null, null, freshness, lease), memory, null, new Counters());
    int subjects = grants / GRANTS_EACH;
    for (int number = 0; number < subjects; number++) {
      store(new View.Key(subject(number), scope(number)));
    }
    Random random = new Random(LEAST_REQUESTS);
    List<Request> all = new ArrayList<>();
    for (int i = 0; i < Math.max(LEAST_REQUESTS, busy); i++) {
      int number = random.nextInt(busy) * (subjects / busy);
      all.add(request(number, ASKS.get(random.nextInt(ASKS.size()))));
    }
    requests = new Rota<>(all);
  }

  @Benchmark
  public boolean decide() {
    return allows(requests.next());
  }

  private boolean allows(Request request) {
    Facts facts = cache.warm(request.question().caller().subject(), request.scope());
    return Engine.decide(facts, request.question()).isAllowed();
  }

  private Request request(int number, Grants.Ask ask) {
    Requirement requirement = NamedForm.PERMISSION.of(ask.permission(), null);
    Request request =
        new Request(scope(number), Question.of(Caller.of(subject(number)), requirement, 0));
    assertThat(allows(request)).as(ask.permission()).isEqualTo(ask.allowed());
    return request;
  }

  private void store(View.Key key) {
    Map<FactKey, Entry> found = new HashMap<>();
    for (FactKey fact : key.factKeys()) {
      found.put(fact, View.isShared(fact) ? shared.computeIfAbsent(fact, this::load) : load(fact));
    }
    memory.keep(key, new View(key, found, Tenancy.DEFAULT));
  }

  private Entry load(FactKey key) {
    CompiledFact fact = CompiledFact.of(key, json(key));
    return new Entry(key, freshness.horizon().now(), fact, memory.expiryNanos());
  }

  private static String json(FactKey key) {
    if (key instanceof FactKey.HoldingsKey && !key.scope().isGlobal()) {
      List<String> own =
          IntStream.range(0, GRANTS_EACH).mapToObj(i -> "module" + i + ".edit").toList();
      return JsonText.compact(Map.of("roles", List.of("editor"), "allow", own));
    }
    if (key instanceof FactKey.CatalogKey) {
      return CATALOG;
    }
    return key instanceof FactKey.TenantKey ? TENANT : Snapshot.ABSENT;
  }

  private static SubjectId subject(int number) {
    return new SubjectId("user", "u" + (1_000_000 + number));
  }

  private Scope scope(int number) {
    return Scope.of("t" + (100_000 + number / (grants / GRANTS_EACH / tenants)));
  }
}

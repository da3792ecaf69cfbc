package io.portcullis.gate;

import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.cluster.Coherence;
import io.portcullis.cluster.CoherenceSettings;
import io.portcullis.config.CacheConfig;
import io.portcullis.config.Location;
import io.portcullis.config.RedisConfig;
import io.portcullis.config.TenancyConfig;
import io.portcullis.engine.Circumstances;
import io.portcullis.engine.PolicyFacts;
import io.portcullis.engine.Question;
import io.portcullis.engine.Reason;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Scope;
import io.portcullis.policy.Tenancy;
import io.portcullis.store.Author;
import io.portcullis.store.CacheCounts;
import io.portcullis.store.Database;
import io.portcullis.store.FactLoader;
import io.portcullis.store.edit.PolicySync;
import io.portcullis.testing.Futures;
import io.portcullis.testing.RandomModel;
import io.portcullis.testing.TestStores;
import io.portcullis.testing.TestVertx;
import io.vertx.core.Vertx;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The engine's answers do not depend on where its facts come from. */
class StoredDecisionsTest {
  private static final int POLICIES = 12;
  private static final int QUESTIONS = 60;

  private final Vertx vertx = TestVertx.shared();
  private final Author author = new Author("test", null, null);

  @Test
  void postgresRedisAndMemoryAgreeWithThePolicyFile() {
    Database database = Futures.await(Database.open(vertx, TestStores.newDatabaseUrl(), 4));
    for (int seed = 0; seed < POLICIES; seed++) {
      RandomModel model = new RandomModel(seed);
      Policy policy = model.policy();
      Tenancy tenancy = model.tenancy();
      Futures.await(new PolicySync(database).sync(policy, true, false, author));
      List<Map.Entry<Scope, Question>> questions =
          Stream.generate(() -> Map.entry(model.scope(), model.question()))
              .limit(QUESTIONS)
              .toList();

      CacheCounts first =
          askANewNode(database, new PolicyFacts(policy, tenancy), tenancy, questions);
      CacheCounts second =
          askANewNode(database, new PolicyFacts(policy, tenancy), tenancy, questions);

      assertThat(first.databaseLoads()).isPositive();
      assertThat(first.memoryHits()).isPositive();
      assertThat(second.redisHits()).isPositive();
    }
    Futures.await(database.close());
  }

  private CacheCounts askANewNode(
      Database database,
      PolicyFacts offline,
      Tenancy tenancy,
      List<Map.Entry<Scope, Question>> questions) {
    RedisConfig redis = RedisConfig.standalone(TestStores.redisUrl());
    CoherenceSettings settings =
        new CoherenceSettings("node", tenancy, CacheConfig.DEFAULT, redis, null, false);
    Coherence node = Futures.await(Coherence.start(vertx, database, settings));
    try {
      FactSource facts = new CachedFacts(node.facts(), new FactLoader(database));
      for (Map.Entry<Scope, Question> asked : questions) {
        assertThat(decide(facts, tenancy, asked.getKey(), asked.getValue()))
            .as("%s", asked)
            .isEqualTo(offline.decide(asked.getKey(), asked.getValue()));
      }
      return node.tiers().counts();
    } finally {
      Futures.await(node.stop());
    }
  }

  private static Reason decide(FactSource facts, Tenancy tenancy, Scope scope, Question question) {
    TenancyConfig config = new TenancyConfig(List.of(), tenancy, new Location("test", 1, "$"));
    Decider decider = new Decider(facts, config, () -> Instant.ofEpochMilli(question.nowMillis()));
    return Futures.await(
            decider.decide(question.caller(), scope, question.requirement(), Circumstances.NONE))
        .reason();
  }
}

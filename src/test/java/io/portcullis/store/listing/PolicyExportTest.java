package io.portcullis.store.listing;

import static io.portcullis.testing.Futures.await;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.portcullis.failure.UnavailableException;
import io.portcullis.format.JsonText;
import io.portcullis.format.WholePolicy;
import io.portcullis.json.Document;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.Limits;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Population;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.store.TestStore;
import io.portcullis.testing.RandomModel;
import io.portcullis.testing.TestStores;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

class PolicyExportTest {
  private static final List<String> ODD =
      List.of(
          "'",
          "\"",
          ",",
          "😀",
          "\\",
          "{a,\"b\"}",
          "'); DROP TABLE roles; --",
          "$1 %s ${x}",
          "NULL",
          "é\u2028");
  private static final Pattern NAME = Pattern.compile("\"([glcft][0-9]|user:\\w+|doc:[0-9])\"");

  @Test
  void anyPolicySurvivesExportAndSyncIntoAnEmptyStore() {
    TestStore reused = TestStore.with("{}");
    try (TestStore empty = new TestStore(TestStores.newDatabaseUrl())) {
      for (long seed = 0; seed < 25; seed++) {
        Policy policy = withOddNames(seed);
        reused.sync(policy, true, false);
        String exported = reused.export();
        assertThat(text(parse(exported)))
            .as("seed %d", seed)
            .isEqualTo(text(withoutEmptySubjects(policy)));

        empty.prune("{}");
        empty.sync(parse(exported), false, false);
        assertThat(empty.export()).as("seed %d", seed).isEqualTo(exported);
        assertThat(empty.sync(policy, true, false).changed()).as("seed %d", seed).isFalse();
      }
    }
  }

  @Test
  void extremeValuesSurvive() {
    String name = randomText(Limits.NAME_BYTES, 1);
    String policy =
        """
        {'permissions': {'a b': {'label': 'NULL', 'description': ''}},
         'constraints': {'exclusiveRoles': [['z', 'y'], ['b', 'a', 'NULL']], 'keepOneRole': true},
         'tenants': {'NAME': {'roles': {'NAME': {'guard': 'NAME', 'description': 'a\\nb'}},
           'subjects': {'NAME:ID': {
             'roles': [{'role': 'NAME', 'expires': '9999-12-31T23:59:59.999Z'}],
             'allow': [{'permission': 'PATTERN', 'expires': '0001-01-01T00:00:00Z'}],
             'attributes': {'': [9223372036854775807, 1.0, -0.0, 1e300, null, {}, '\\u0001']}}}}}}
        """
            .replace("NAME", name)
            .replace("ID", randomText(Limits.ID_BYTES, 2))
            .replace("PATTERN", randomText(Limits.PATTERN_BYTES, 3));
    TestStore.with(policy).assertHolds(policy);
  }

  @Test
  void aSlowReaderHoldsTheExportBackAndStillGetsOneSnapshot() {
    String policy = manySubjects();
    TestStore store = TestStore.with(policy);
    long revision = store.head();
    Promise<Void> gate = Promise.promise();
    TestStore.Sink sink = new TestStore.Sink(gate.future());
    Future<Long> export = new PolicyExport(store.database).writeTo(sink);
    Awaitility.await().until(() -> !sink.chunks.isEmpty());
    store.prune("{}");
    assertThat(sink.chunks).hasSize(1);

    gate.complete();
    assertThat(await(export)).isEqualTo(revision);
    assertThat(parse(sink.text())).isEqualTo(TestStore.policy(policy));
  }

  @Test
  void aReaderThatLeavesEndsTheExportAndFreesItsConnection() {
    TestStore store = TestStore.with("{'roles': {'a': {}}}");
    for (int i = 0; i < 3; i++) {
      TestStore.Sink gone = new TestStore.Sink(Future.failedFuture("closed"));
      assertThatThrownBy(() -> await(new PolicyExport(store.database).writeTo(gone)))
          .isInstanceOf(UnavailableException.class);
    }
    store.assertHolds("{'roles': {'a': {}}}");
  }

  private static String manySubjects() {
    return IntStream.range(0, 1500)
        .mapToObj(i -> "'user:%d': {'attributes': {'a': '%s'}}".formatted(i, "x".repeat(100)))
        .collect(joining(",", "{'subjects': {", "}}"));
  }

  /** Letters that PostgreSQL cannot compress to fit an index. */
  private static String randomText(int length, long seed) {
    return new Random(seed).ints(length, 'a', 'z').mapToObj(Character::toString).collect(joining());
  }

  private static Policy withOddNames(long seed) {
    Random random = new Random(seed);
    Map<String, String> renamed = new HashMap<>();
    Function<String, String> odd =
        name -> JsonText.compact(name + ODD.get(random.nextInt(ODD.size())) + "!");
    return parse(
        NAME.matcher(text(new RandomModel(seed).policy()))
            .replaceAll(
                name -> Matcher.quoteReplacement(renamed.computeIfAbsent(name.group(1), odd))));
  }

  private static Policy withoutEmptySubjects(Policy policy) {
    Map<Scope, Population> populations = new HashMap<>(policy.populations());
    populations.replaceAll(
        (scope, population) -> {
          Map<SubjectId, Holdings> subjects = new HashMap<>(population.subjects());
          subjects.values().removeIf(Holdings.NONE::equals);
          return new Population(subjects, population.resources());
        });
    return new Policy(policy.catalog(), policy.tenants(), populations);
  }

  private static Policy parse(String json) {
    return TestStore.read(Document.parse("export", json).root());
  }

  private static String text(Policy policy) {
    return JsonText.pretty(WholePolicy.shapeOf(policy));
  }
}

package io.portcullis.format;

import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.json.Node;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Population;
import io.portcullis.testing.Schemas;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class PolicyWriterTest {
  private static final Policy POLICY = Samples.read(Samples.POLICY, PolicyReader::read);

  private static String rewritten(String json) {
    return JsonText.compact(WholePolicy.shapeOf(Samples.read(json, PolicyReader::read)))
        .replace('"', '\'');
  }

  private static <T> void assertReadsBack(
      T value, Function<T, Object> writer, Function<Node, @Nullable T> reader) {
    Object written = writer.apply(value);
    assertThat(Samples.read(JsonText.compact(written), reader)).isEqualTo(value);
    assertThat(Samples.read(JsonText.pretty(written), reader)).isEqualTo(value);
  }

  @Test
  void policyReadsBackEqualAndFitsTheSchema() {
    assertReadsBack(POLICY, WholePolicy::shapeOf, PolicyReader::read);
    assertThat(Schemas.accepts("policy", JsonText.pretty(WholePolicy.shapeOf(POLICY)))).isTrue();
  }

  @Test
  void eachPartReadsBackEqual() {
    assertReadsBack(POLICY.catalog(), WholePolicy::catalog, PolicyReader::catalog);
    POLICY
        .tenants()
        .values()
        .forEach(it -> assertReadsBack(it, PolicyWriter::tenant, PolicyReader::tenant));
    for (Population population : POLICY.populations().values()) {
      population
          .subjects()
          .values()
          .forEach(it -> assertReadsBack(it, PolicyWriter::holdings, PolicyReader::holdings));
      population
          .resources()
          .values()
          .forEach(it -> assertReadsBack(it, PolicyWriter::resource, PolicyReader::resource));
    }
  }

  @Test
  void defaultsAreLeftOut() {
    assertThat(
            rewritten(
                "{'roles': {'a': {'system': false, 'deny': [], 'allow': [{'permission': 'b'}]}}}"))
        .isEqualTo("{'version':1,'roles':{'a':{'allow':['b']}}}");
  }

  @Test
  void whatASyncWouldOverwriteStaysStated() {
    assertThat(
            rewritten(
                "{'constraints': {'keepOneRole': false}, 'tenants': {'a': {'disabled': false}, 'b': {}}}"))
        .isEqualTo("{'version':1,'constraints':{},'tenants':{'a':{'disabled':false},'b':{}}}");
  }

  @Test
  void orderOfNamesDoesNotChangeTheText() {
    assertThat(
            rewritten(
                "{'tenants': {'b': {}, 'a': {'attributes': {'y': [{'d': 1, 'c': 2}], 'x': 1}}}}"))
        .isEqualTo(
            rewritten(
                "{'tenants': {'a': {'attributes': {'x': 1, 'y': [{'c': 2, 'd': 1}]}}, 'b': {}}}"));
  }

  @Test
  void prettyTextHasOneValueToALine() {
    assertThat(JsonText.pretty(Map.of("a", List.of(1, Map.of(), List.of()))))
        .isEqualTo("{\n  \"a\": [\n    1,\n    {},\n    []\n  ]\n}");
  }
}

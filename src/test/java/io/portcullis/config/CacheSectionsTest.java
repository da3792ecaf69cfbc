package io.portcullis.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.portcullis.json.Document;
import io.portcullis.json.Node;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CacheSectionsTest {
  private static <T> T read(String json, Function<Node, T> reader) {
    Document document = Document.parse("gateway.json", json.replace('\'', '"'));
    T value = reader.apply(document.root());
    document.check();
    return value;
  }

  private static RedisConfig redis(String json) {
    return read(json, node -> RedisReader.read(node, Path.of(".")));
  }

  @Test
  void cacheKeepsTheDefaultsOfWhatIsLeftOut() {
    assertThat(read("{}", CacheReader::read)).isEqualTo(CacheConfig.DEFAULT);
    assertThat(read("{'lease': '2s', 'memoryMiB': 3}", CacheReader::read))
        .isEqualTo(new CacheConfig(Duration.ofSeconds(2), Duration.ofHours(1), 3 << 20));
  }

  @Test
  void masterNameImpliesSentinelAndPasswordsDoNotPrint() {
    RedisConfig config =
        redis(
            "{'urls': ['redis://:hunter2@a', 'redis://b:1/2'], 'master': 'm', 'password': 'hunter2'}");

    assertThat(config.mode()).isEqualTo(RedisConfig.Mode.SENTINEL);
    assertThat(config.toString()).doesNotContain("hunter2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {}                                                      | exactly one of
          {'urls': []}                                            | at least one URL
          {'url': 'http://:hunter2@a'}                            | not a Redis URL
          {'url': 'redis://:hunter2 @a'}                          | not a Redis URL
          {'url': 'redis://:hunter2%E9@a'}                        | not UTF-8
          {'urls': ['redis://a', 'redis://b']}                    | several URLs need
          {'url': 'redis://a', 'mode': 'sentinel'}                | "master" is missing
          {'url': 'redis://a', 'mode': 'cluster', 'master': 'm'}  | only for the mode
          {'urls': ['redis://a', 'rediss://b'], 'mode': 'cluster'}| cannot be mixed
          {'url': 'rediss://a', 'caFile': 'pom.xml'}              | not a file of PEM
          """)
  void redisMistakeIsNamedWithoutThePassword(String json, String problem) {
    assertThatThrownBy(() -> redis(json))
        .hasMessageContaining(problem)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void memberWithoutPortTakesTheNodesOwn() {
    ClusterConfig config =
        read("{'host': '::1', 'port': 6000, 'members': ['a', '[::1]:7']}", ClusterReader::read);

    assertThat(config.members()).containsExactly("a:6000", "[::1]:7");
    assertThat(config.address()).isEqualTo("[::1]:6000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'members': []}                  | exactly one of
          {'members': ['a'], 'dns': 'b'}   | exactly one of
          {'members': ['a:70000']}         | not an address
          {'dns': 'b:5701'}                | not a DNS name
          {'dns': 'b', 'host': '0.0.0.0'}  | every interface
          """)
  void clusterMistakeIsNamed(String json, String problem) {
    assertThatThrownBy(() -> read(json, ClusterReader::read)).hasMessageContaining(problem);
  }
}

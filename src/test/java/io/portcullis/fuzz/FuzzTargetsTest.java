package io.portcullis.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.testing.Configs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FuzzTargetsTest {
  static Set<String> targets() {
    return new TreeSet<>(Fuzzing.TARGETS.keySet());
  }

  @ParameterizedTest
  @MethodSource("targets")
  void thePropertiesHoldOnSeedsThatAreAcceptedAndOnSeedsThatAreRefused(String name)
      throws IOException {
    FuzzTarget target = Fuzzing.TARGETS.get(name).get();
    Set<Boolean> outcomes = new HashSet<>();
    for (byte[] seed : target.seeds()) {
      outcomes.add(target.accepts(seed));
    }
    assertThat(outcomes).containsExactlyInAnyOrder(true, false);
    assertThat(target.words()).isNotEmpty();
  }

  @Test
  void aConfigCannotNameAFileOutsideTheSandbox() throws IOException {
    Path real = Path.of("conf/example-issuer.pem").toAbsolutePath();
    String login = Configs.jwt("'publicKeyFile': '%s'");
    String config = ("{'authenticators': {'a': " + login + "}}").replace('\'', '"');
    FuzzTarget target = new ConfigTarget();

    assertThat(target.accepts(config.formatted(real.getFileName()).getBytes(UTF_8))).isTrue();
    assertThat(target.accepts(config.formatted(real).getBytes(UTF_8))).isFalse();
    assertThat(target.accepts(config.formatted("../../.." + real).getBytes(UTF_8))).isFalse();
  }
}

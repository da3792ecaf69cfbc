package io.portcullis.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.portcullis.policy.InvalidValueException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathPatternTest {
  @ParameterizedTest
  @CsvSource({
    "/caf%e9, not UTF-8",
    "/%c3d, not UTF-8",
    "/%c0%af, not UTF-8",
    "/%ed%a0%80, not UTF-8",
    "/a%-0, broken percent-escape",
    "/a%\u0664\u0661, broken percent-escape",
    "/a%4, broken percent-escape"
  })
  void refusesEscapesThatARequestWouldNotBeReadAs(String path, String why) {
    assertThatThrownBy(() -> PathPattern.parse(path))
        .isInstanceOf(InvalidValueException.class)
        .hasMessageContaining(why);
  }

  @Test
  void decodesEscapesBesideBareCharacters() {
    assertThat(PathPattern.parse("/\u00e9+%C3%a9%25").segments())
        .containsExactly(new PathPattern.Literal("\u00e9+\u00e9%"));
  }
}

package io.portcullis.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.json.Document;
import io.portcullis.json.InvalidDocumentException;
import io.portcullis.json.Node;
import io.portcullis.json.Problem;
import io.portcullis.policy.InvalidValueException;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * The documented ways of refusing an input: one of two exceptions, with a line for each mistake.
 */
final class Refusals {
  private static final Pattern ONE_LINE = Pattern.compile("[^\\p{Cc}\\p{Zl}\\p{Zp}]+");

  private Refusals() {}

  /** What a parser makes of one value, or nothing if it refuses the value. */
  static <T> Optional<T> ofValue(Supplier<T> parser) {
    try {
      return Optional.of(parser.get());
    } catch (InvalidValueException e) {
      assertThat(e.getMessage()).matches(ONE_LINE);
      return Optional.empty();
    }
  }

  /** What a reader makes of a document, or nothing if it refuses the document. */
  static <T> Optional<T> ofDocument(Supplier<T> reader) {
    try {
      return Optional.of(reader.get());
    } catch (InvalidDocumentException e) {
      assertThat(e.problems()).isNotEmpty();
      for (Problem problem : e.problems()) {
        assertThat(problem.line()).as("the line of %s", problem).isPositive();
        assertThat(problem.message()).isNotBlank().isNotEqualTo("null");
        assertThat(problem.toString()).matches(ONE_LINE);
      }
      return Optional.empty();
    }
  }

  /** Reads JSON through to its check. */
  static <T> T read(byte[] json, Function<Node, T> reader) {
    Document document = Document.parse("input", json);
    T value = reader.apply(document.root());
    document.check();
    return value;
  }
}

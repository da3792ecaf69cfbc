package io.portcullis.policy;

import static io.portcullis.policy.Text.quote;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Text with {@code {name}} placeholders. Doubled braces stand for one literal brace. */
public final class Template {
  private final String text;
  private final List<String> literals;
  private final List<String> names;

  private Template(String text, List<String> literals, List<String> names) {
    this.text = text;
    this.literals = List.copyOf(literals);
    this.names = List.copyOf(names);
  }

  public static Template parse(String text) {
    List<String> literals = new ArrayList<>();
    List<String> names = new ArrayList<>();
    StringBuilder literal = new StringBuilder();
    int i = 0;
    while (i < text.length()) {
      char c = text.charAt(i);
      if (c != '{' && c != '}') {
        literal.append(c);
        i++;
      } else if (text.startsWith("{{", i) || text.startsWith("}}", i)) {
        literal.append(c);
        i += 2;
      } else {
        int end = text.indexOf('}', i);
        if (end <= i + 1 || text.lastIndexOf('{', end) != i) {
          throw new InvalidValueException(
              quote(text) + " has a stray brace; write {name}, or double a brace to mean itself");
        }
        literals.add(literal.toString());
        literal.setLength(0);
        names.add(text.substring(i + 1, end));
        i = end + 1;
      }
    }
    literals.add(literal.toString());
    return new Template(text, literals, names);
  }

  /** The placeholders, in order. */
  public List<String> names() {
    return names;
  }

  /** The text around the placeholders: one more piece than there are names. */
  public List<String> literals() {
    return literals;
  }

  public String fill(UnaryOperator<String> values) {
    if (names.isEmpty()) {
      return literals.get(0);
    }
    if (names.size() == 1) {
      return literals.get(0) + values.apply(names.get(0)) + literals.get(1);
    }
    StringBuilder out = new StringBuilder(literals.get(0));
    for (int i = 0; i < names.size(); i++) {
      out.append(values.apply(names.get(i))).append(literals.get(i + 1));
    }
    return out.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Template that && text.equals(that.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}

package io.portcullis.cli.terminal;

import java.io.PrintWriter;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A command's surroundings. */
public record Terminal(PrintWriter out, PrintWriter err, Map<String, String> environment) {
  /** An environment variable, or null if it is not set or is empty. */
  public @Nullable String variable(String name) {
    String value = environment.get(name);
    return value == null || value.isEmpty() ? null : value;
  }

  public void warn(Object warning) {
    err.println("warning: " + warning);
  }

  @Override
  public String toString() {
    return "Terminal";
  }
}

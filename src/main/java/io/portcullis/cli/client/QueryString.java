package io.portcullis.cli.client;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The query of a call. A parameter that is null or false is left out. */
public final class QueryString {
  private final StringJoiner parameters = new StringJoiner("&", "?", "").setEmptyValue("");

  @CanIgnoreReturnValue
  public QueryString with(String name, @Nullable Object value) {
    if (value != null && !value.equals(false)) {
      parameters.add(name + "=" + AdminClient.escape(value));
    }
    return this;
  }

  @Override
  public String toString() {
    return parameters.toString();
  }
}

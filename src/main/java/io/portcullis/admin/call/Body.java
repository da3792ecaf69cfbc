package io.portcullis.admin.call;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object under construction, which keeps its order and leaves out nulls. */
public final class Body {
  private final Map<String, Object> members = new LinkedHashMap<>();

  @CanIgnoreReturnValue
  public Body put(String key, @Nullable Object value) {
    if (value != null) {
      members.put(key, value);
    }
    return this;
  }

  public Map<String, Object> map() {
    return members;
  }
}

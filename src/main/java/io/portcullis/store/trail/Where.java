package io.portcullis.store.trail;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The conditions of a search, of which only those that are asked for reach the SQL. Plans here are
 * generic, so a condition like {@code $1 IS NULL OR a = $1} would never use its index.
 */
final class Where {
  private final List<String> conditions = new ArrayList<>(List.of("true"));
  private final Tuple arguments = Tuple.tuple();

  static Object value(Object value) {
    return value instanceof Instant instant ? instant.atOffset(ZoneOffset.UTC) : value;
  }

  /** Adds a condition in which each {@code ?} stands for the value, unless that is null. */
  @CanIgnoreReturnValue
  Where and(String condition, @Nullable Object value) {
    return value == null ? this : and(condition.replace("?", bind(value)));
  }

  @CanIgnoreReturnValue
  Where and(String condition) {
    conditions.add(condition);
    return this;
  }

  /** Adds an argument and returns its placeholder. */
  String bind(Object value) {
    return "$" + arguments.addValue(value(value)).size();
  }

  String sql() {
    return String.join(" AND ", conditions);
  }

  Tuple arguments() {
    return arguments;
  }
}

package io.portcullis.store.trail;

import io.portcullis.policy.Scope;
import io.portcullis.store.Difference;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a change did to one thing: an entry of the policy, an API key or a subject's tokens.
 *
 * @param kind the word of a {@link Difference.Kind}, or {@code key} or {@code tokens}
 */
public record LoggedEntry(
    String kind,
    Scope scope,
    String name,
    @Nullable Map<String, Object> before,
    @Nullable Map<String, Object> after) {

  public static LoggedEntry of(Difference it) {
    return new LoggedEntry(it.kind().word(), it.scope(), it.name(), it.before(), it.after());
  }

  public Difference.Effect effect() {
    return Difference.Effect.of(before, after);
  }
}

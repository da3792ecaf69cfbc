package io.portcullis.store.edit;

import io.portcullis.policy.Definitions;
import io.portcullis.store.EntryKey;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One change to one entry. Its functions run off the event loop and under the counter lock; if one
 * throws, the whole write fails with that exception.
 *
 * @param precondition is shown the stored entry, or null if there is none
 */
public record Edit(
    EntryKey key, Consumer<@Nullable Map<String, Object>> precondition, Edit.Action action) {
  /** What is done to the entry. */
  public sealed interface Action {}

  /** Adds the entry, or replaces it whole. */
  public record Put(Map<String, Object> shape) implements Action {}

  /** Makes a new shape from the stored one, and from what its scope defines. */
  public record Revise(BiFunction<Map<String, Object>, Definitions, Map<String, Object>> change)
      implements Action {}

  /** Deletes the entry. One in use is refused, unless {@code force} takes it from its users. */
  public record Delete(boolean force) implements Action {}

  /** Renames a role, and whatever names it. */
  public record Rename(String name) implements Action {}
}

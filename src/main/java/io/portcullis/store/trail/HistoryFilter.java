package io.portcullis.store.trail;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.store.Difference;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Which changes are wanted, and which of their entries. A null narrows nothing.
 *
 * @param tenant only the changes that reach this tenant, and nothing in them of another scope
 * @param entry only the changes to this subject or role, in any scope that is shown
 * @param since inclusive
 * @param until exclusive
 */
public record HistoryFilter(
    @Nullable String tenant,
    @Nullable Entry entry,
    @Nullable String actor,
    @Nullable Instant since,
    @Nullable Instant until) {

  /** An entry of the policy. */
  public record Entry(Difference.Kind kind, String name) {}

  /** The conditions on {@code change_entries}, added to others. */
  @CanIgnoreReturnValue
  Where onEntries(Where where) {
    if (entry != null) {
      where.and("kind = ?", entry.kind().word()).and("name = ?", entry.name());
    }
    return where.and("scope = ?", tenant);
  }
}

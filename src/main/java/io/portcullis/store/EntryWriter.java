package io.portcullis.store;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.policy.Permission;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns differences into rows and log entries, so that neither is written without the other. */
public final class EntryWriter {
  private final Journal journal;
  private final RowBatch rows;
  private final RowBatch removals;

  public EntryWriter(Transaction transaction) {
    this.journal = transaction.journal();
    this.rows = new RowBatch(transaction.session());
    this.removals = new RowBatch(transaction.session());
  }

  /** The entry as a policy file has it, or null for none. */
  public static <T> @Nullable Map<String, Object> shape(
      @Nullable T entry, Function<T, Map<String, Object>> writer) {
    return entry == null ? null : writer.apply(entry);
  }

  /**
   * Writes an entry if its two shapes differ, and says whether they do.
   *
   * @param layout called only if the entry is added or changed
   */
  @CanIgnoreReturnValue
  public boolean write(Difference difference, Consumer<EntryRows> layout) {
    if (Objects.equals(difference.before(), difference.after())) {
      return false;
    }
    journal.add(difference);
    Table table = table(difference.kind());
    List<String> key = key(difference);
    if (difference.before() != null) {
      rows.clear(table, key);
    }
    if (difference.after() == null) {
      removals.delete(table, key);
    } else {
      layout.accept(new EntryRows(rows, key));
    }
    return true;
  }

  /** Sends all but the own rows of removed entries, to which other rows may still refer. */
  public void flush() {
    rows.flush();
    journal.flush();
  }

  public void flushRemovals() {
    removals.flush();
  }

  private static Table table(Difference.Kind kind) {
    return switch (kind) {
      case PERMISSION -> Table.PERMISSIONS;
      case CAPABILITY -> Table.CAPABILITIES;
      case FEATURE -> Table.FEATURES;
      case CONSTRAINTS -> Table.ROLE_CONSTRAINTS;
      case TENANT -> Table.SCOPES;
      case ROLE -> Table.ROLES;
      case SUBJECT -> Table.SUBJECTS;
      case RESOURCE -> Table.RESOURCES;
    };
  }

  private static List<String> key(Difference difference) {
    String scope = KeyColumns.column(difference.scope());
    return switch (difference.kind()) {
      case PERMISSION -> List.of(Permission.parse(difference.name()).canonical());
      case CAPABILITY, FEATURE -> List.of(difference.name());
      case CONSTRAINTS, TENANT -> List.of(scope);
      case ROLE, SUBJECT, RESOURCE -> List.of(scope, difference.name());
    };
  }
}

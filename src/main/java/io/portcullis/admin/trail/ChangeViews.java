package io.portcullis.admin.trail;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Differences;
import io.portcullis.format.JsonText;
import io.portcullis.policy.Names;
import io.portcullis.policy.Scope;
import io.portcullis.store.trail.History;
import io.portcullis.store.trail.HistoryFilter;
import io.portcullis.store.trail.LoggedEntry;
import io.vertx.core.Future;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Changes as JSON. */
final class ChangeViews {
  /** How many entries a change shows in a list or a stream. A sync may have a million. */
  static final int FIRST_ENTRIES = 20;

  private final History history;

  ChangeViews(History history) {
    this.history = history;
  }

  History history() {
    return history;
  }

  Future<String> brief(History.Head head, HistoryFilter filter) {
    return describe(head, filter, null, FIRST_ENTRIES).map(JsonText::compact);
  }

  /** A change with a page of its entries, and in {@code next} the cursor of the page after. */
  Future<Map<String, Object>> describe(
      History.Head head, HistoryFilter filter, History.@Nullable Position after, int limit) {
    return history
        .entries(head.revision(), filter, after, limit + 1)
        .map(
            entries ->
                bodyOf(head)
                    .put(
                        "entries",
                        entries.stream().limit(limit).map(Differences::describe).toList())
                    .put("next", entries.size() > limit ? cursorAt(entries.get(limit - 1)) : null)
                    .map());
  }

  static History.@Nullable Position position(AuditQuery query) {
    return query.cursor(
        3,
        parts ->
            new History.Position(
                Scope.of(parts.get(0).isEmpty() ? null : parts.get(0)),
                Names.name("kind", parts.get(1)),
                parts.get(2)));
  }

  private static String cursorAt(LoggedEntry entry) {
    String tenant = requireNonNullElse(entry.scope().tenant(), "");
    return AuditQuery.cursorOf(tenant, entry.kind(), entry.name());
  }

  private static Body bodyOf(History.Head head) {
    return new Body()
        .put("revision", head.revision())
        .put("at", head.at().toString())
        .put("actor", head.author().actor())
        .put("address", head.author().address())
        .put("reason", head.author().reason())
        .put("action", head.action())
        .put("tenant", head.scope().tenant())
        .put("target", head.target());
  }
}

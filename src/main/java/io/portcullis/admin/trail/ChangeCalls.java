package io.portcullis.admin.trail;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Reply;
import io.portcullis.gate.Refusal;
import io.portcullis.gate.RefusalException;
import io.portcullis.store.trail.History;
import io.portcullis.store.trail.HistoryFilter;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerResponse;
import java.util.List;
import java.util.function.Function;

/** Lists changes, and shows one in full. */
final class ChangeCalls {
  private static final int USUAL_LIMIT = 50;
  private static final int MOST_LIMIT = 200;

  private final ChangeViews views;

  ChangeCalls(ChangeViews views) {
    this.views = views;
  }

  Future<Reply> list(AdminRequest request) {
    AuditQuery query = AuditQuery.onChanges(request, "cursor", "limit");
    HistoryFilter filter = query.historyFilter();
    int limit = query.limit(USUAL_LIMIT, MOST_LIMIT);
    Long before = query.cursor(1, parts -> AuditQuery.revision(parts.get(0)));
    History.Span span = new History.Span(0, requireNonNullElse(before, Long.MAX_VALUE), true);
    return views
        .history()
        .changes(filter, span, limit + 1)
        .map(heads -> response -> send(response, heads, filter, limit));
  }

  Future<Reply> show(AdminRequest request) {
    AuditQuery query = AuditQuery.onChanges(request, "cursor", "limit");
    HistoryFilter filter = query.historyFilter();
    int limit = query.limit(USUAL_LIMIT, MOST_LIMIT);
    History.Position after = ChangeViews.position(query);
    long revision = AuditQuery.revision(request.param("revision"));
    return views
        .history()
        .changes(filter, new History.Span(revision - 1, revision + 1, true), 1)
        .map(heads -> heads.stream().findFirst().orElseThrow(() -> notFound(revision)))
        .compose(head -> views.describe(head, filter, after, limit))
        .map(Reply::json);
  }

  /** Entries can be large, so only one change's are in memory at a time. */
  private Future<Void> send(
      HttpServerResponse response, List<History.Head> heads, HistoryFilter filter, int limit) {
    List<History.Head> page = heads.subList(0, Math.min(limit, heads.size()));
    String end =
        heads.size() > limit
            ? "],\"next\":\"" + AuditQuery.cursorOf(page.get(limit - 1).revision()) + "\"}\n"
            : "]}\n";
    Outflow out = new Outflow(response, "application/json");
    Function<History.Head, Future<String>> item =
        head -> views.brief(head, filter).map(it -> head.equals(page.get(0)) ? it : "," + it);
    return out.write("{\"items\":[")
        .compose(begun -> out.writeEach(page, item))
        .compose(written -> response.end(end));
  }

  private static RefusalException notFound(long revision) {
    return new RefusalException(
        Refusal.of(404, "not_found", "there is no change " + revision + " here"));
  }
}

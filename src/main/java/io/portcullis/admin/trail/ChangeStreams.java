package io.portcullis.admin.trail;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Seats;
import io.portcullis.admin.call.Services;
import io.portcullis.failure.UnavailableException;
import io.portcullis.gate.RefusalException;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.store.ChangeLog;
import io.portcullis.store.trail.History;
import io.portcullis.store.trail.HistoryFilter;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerResponse;
import org.jspecify.annotations.Nullable;

/** Sends changes as server-sent events, each with its revision as the id. */
final class ChangeStreams {
  private static final int PAGE = 64;
  private static final long PAUSE_MILLIS = 250;
  private static final int PAUSES_PER_HEARTBEAT = 60;

  private final Services services;
  private final ChangeViews views;
  private final Seats seats = new Seats("streams of changes", 256, 16);

  ChangeStreams(Services services, ChangeViews views) {
    this.services = services;
    this.views = views;
  }

  Future<Reply> open(AdminRequest request) {
    AuditQuery query = AuditQuery.onChanges(request, "after");
    HistoryFilter filter = query.historyFilter();
    // A browser that reconnects repeats its first URL, so the header wins.
    String resumed = request.header("Last-Event-ID");
    Long after =
        resumed != null
            ? Long.valueOf(AuditQuery.revision(resumed))
            : query.get("after", AuditQuery::revision);
    return new ChangeLog(services.database())
        .since(0, 1)
        .map(log -> start(after, log.head()))
        .map(
            start ->
                seats.during(
                    request.scope(), response -> new Feed(request, filter, response, start).run()));
  }

  private static long start(@Nullable Long after, long head) {
    if (after != null && after > head) {
      throw new InvalidValueException(
          "there is no revision %d to resume from: the log ends at %d".formatted(after, head));
    }
    return requireNonNullElse(after, head);
  }

  /** One open stream. */
  private final class Feed {
    private final AdminRequest request;
    private final HistoryFilter filter;
    private final HttpServerResponse response;
    private final Outflow out;
    private long sent;
    private int pauses;

    Feed(AdminRequest request, HistoryFilter filter, HttpServerResponse response, long start) {
      this.request = request;
      this.filter = filter;
      this.response = response;
      this.out = new Outflow(response, "text/event-stream");
      this.sent = start;
    }

    /** Whatever ends the stream, a client that comes back is told why, or carries on. */
    Future<Void> run() {
      request.http().resume();
      return out.write("id: " + sent + "\n\n")
          .compose(begun -> Outflow.repeat(this::step))
          .compose(over -> response.end(), this::endOn);
    }

    private Future<Void> endOn(Throwable cause) {
      boolean expected = cause instanceof RefusalException || cause instanceof UnavailableException;
      return expected ? response.end() : Future.failedFuture(cause);
    }

    /*
     * The revision is read before the caller is authorized, on facts that are at least as new. So
     * neither the change that takes the permission away nor any later one is sent.
     */
    private Future<Boolean> step() {
      if (response.closed() || !services.ready().getAsBoolean()) {
        return Future.succeededFuture(false);
      }
      long applied = services.coherence().revision();
      return request
          .authorizeAgain()
          .compose(allowed -> applied > sent ? sendUpTo(applied) : pause())
          .map(true);
    }

    private Future<Void> sendUpTo(long applied) {
      return views
          .history()
          .changes(filter, new History.Span(sent, applied + 1, false), PAGE)
          .compose(
              heads -> {
                sent = heads.size() < PAGE ? applied : heads.get(PAGE - 1).revision();
                return out.writeEach(heads, this::eventOf);
              })
          .compose(written -> sent < applied ? Future.succeededFuture() : pause());
    }

    private Future<String> eventOf(History.Head head) {
      return views
          .brief(head, filter)
          .map(json -> "id: " + head.revision() + "\ndata: " + json + "\n\n");
    }

    private Future<Void> pause() {
      boolean beats = ++pauses % PAUSES_PER_HEARTBEAT == 0;
      return services
          .vertx()
          .timer(PAUSE_MILLIS)
          .compose(rested -> beats ? out.write(":\n\n") : Future.succeededFuture());
    }
  }
}

package io.portcullis.admin;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Differences;
import io.portcullis.admin.call.Failures;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Writes;
import io.portcullis.format.JsonText;
import io.portcullis.gate.Refusal;
import io.portcullis.json.Problem;
import io.portcullis.listener.RequestIds;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.store.Database;
import io.portcullis.store.Written;
import io.portcullis.store.edit.BulkImport;
import io.portcullis.store.edit.ImportProgress;
import io.portcullis.store.edit.SyncReport;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Runs one import and answers for it. With {@code progress=true} the answer is JSON Lines under
 * status 200: the counts every second, and last, with {@code done}, the outcome or the problem.
 */
final class ImportRun {
  private static final Duration PROGRESS_EVERY = Duration.ofSeconds(1);

  private final Vertx vertx;
  private final Writes writes;
  private final AdminRequest request;
  private final boolean dryRun;
  private final boolean showsProgress;
  private final ImportProgress progress = new ImportProgress();
  private final BulkImport store;

  ImportRun(Vertx vertx, Database database, Writes writes, AdminRequest request) {
    this.vertx = vertx;
    this.writes = writes;
    this.request = request;
    this.dryRun = request.flag("dryRun");
    this.showsProgress = request.flag("progress");
    this.store = new BulkImport(database, dryRun, request.author(null), progress);
    if (showsProgress && request.header("Prefer") != null) {
      throw new InvalidValueException("progress=true waits for every node, and takes no Prefer");
    }
  }

  /** Completes when the import has ended. A client that leaves before the commit calls it off. */
  Future<Reply> answer(Function<BulkImport, Future<SyncReport>> work, List<Problem> warnings) {
    long ticker = vertx.setPeriodic(0, PROGRESS_EVERY.toMillis(), tick -> tick());
    Future<Reply> reply = work.apply(store).compose(report -> confirmed(report, warnings));
    return (showsProgress ? reply.otherwise(this::failureLine) : reply)
        .andThen(done -> vertx.cancelTimer(ticker));
  }

  private void tick() {
    HttpServerResponse response = request.http().response();
    if (response.closed()) {
      progress.cancel();
    } else if (showsProgress && !response.writeQueueFull()) {
      Body counts = new Body().put("read", progress.read()).put("applied", progress.applied());
      asLines(response).write(line(counts, false));
    }
  }

  private Future<Reply> confirmed(SyncReport report, List<Problem> warnings) {
    Written written = new Written(report.revision(), report.changed());
    Body details =
        new Body()
            .put("dryRun", dryRun)
            .put("rows", progress.read())
            .put("counts", Differences.counts(report).map())
            .put("differences", Differences.describe(report.differences()))
            .put("warnings", Failures.located(warnings));
    Body outcome = Writes.bodyOf(written, details);
    Future<Reply> whole =
        dryRun
            ? Future.succeededFuture(Reply.json(outcome.map()))
            : writes.answer(request, written, details);
    return showsProgress ? whole.map(lastLine(outcome)) : whole;
  }

  private Reply failureLine(Throwable cause) {
    String requestId = request.http().response().headers().get(RequestIds.HEADER);
    Refusal refusal = Failures.refusalFor(cause, requestId);
    Body problem =
        new Body()
            .put("status", refusal.status())
            .put("code", refusal.code())
            .put("detail", refusal.detail());
    refusal.members().forEach(problem::put);
    return lastLine(new Body().put("problem", problem.map()));
  }

  private static Reply lastLine(Body body) {
    return response -> asLines(response).end(line(body, true));
  }

  private static String line(Body body, boolean done) {
    Map<String, Object> members = new LinkedHashMap<>(body.map());
    members.put("done", done);
    return JsonText.compact(members) + "\n";
  }

  private static HttpServerResponse asLines(HttpServerResponse response) {
    return response.headWritten()
        ? response
        : response.putHeader(HttpHeaders.CONTENT_TYPE, "application/x-ndjson").setChunked(true);
  }
}

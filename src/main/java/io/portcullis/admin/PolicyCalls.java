package io.portcullis.admin;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Differences;
import io.portcullis.admin.call.Failures;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.admin.call.Writes;
import io.portcullis.format.PolicyReader;
import io.portcullis.format.PolicyWarnings;
import io.portcullis.format.Violations;
import io.portcullis.gate.RefusalException;
import io.portcullis.json.Document;
import io.portcullis.json.InvalidDocumentException;
import io.portcullis.json.Node;
import io.portcullis.policy.Policy;
import io.portcullis.store.Author;
import io.portcullis.store.RefusedException;
import io.portcullis.store.Written;
import io.portcullis.store.edit.PolicySync;
import io.portcullis.store.edit.SyncReport;
import io.portcullis.store.listing.PolicyExport;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import java.util.stream.Stream;

/** The policy as one document. */
final class PolicyCalls {
  /** A policy, with the document that it came from so that a refusal can point at a line. */
  private record Upload(Policy policy, Document document) {
    static Upload read(Node root, boolean strict) {
      Policy policy = PolicyReader.read(root);
      root.document().check();
      PolicyWarnings.of(policy).report(root);
      if (strict && !root.document().warnings().isEmpty()) {
        throw new InvalidDocumentException(root.document().warnings());
      }
      return new Upload(policy, root.document());
    }
  }

  private final Vertx vertx;
  private final PolicySync sync;
  private final PolicyExport export;
  private final Writes writes;

  PolicyCalls(Services services, Writes writes) {
    this.vertx = services.vertx();
    this.sync = new PolicySync(services.database());
    this.export = new PolicyExport(services.database());
    this.writes = writes;
  }

  Stream<Operation> operations() {
    return Stream.of(
        Operation.of(HttpMethod.GET, "/policy", "policy.read", this::export),
        Operation.of(HttpMethod.POST, "/policy/sync", "policy.write", this::sync)
            .withBodyUpTo(Document.MOST_BYTES));
  }

  private Future<Reply> export(AdminRequest request) {
    return Future.succeededFuture(
        response -> {
          response.putHeader(HttpHeaders.CONTENT_TYPE, "application/json").setChunked(true);
          return export.writeTo(response).compose(revision -> response.end());
        });
  }

  private Future<Reply> sync(AdminRequest request) {
    boolean dryRun = request.flag("dryRun");
    boolean prune = request.flag("prune");
    boolean strict = request.flag("strict");
    Author author = request.author(null);
    return request
        .requiredBody(root -> Upload.read(root, strict))
        .compose(
            upload ->
                sync.sync(upload.policy(), prune, dryRun, author)
                    .recover(cause -> locate(cause, upload.document()))
                    .compose(report -> answer(request, report, dryRun, upload.document())));
  }

  private Future<SyncReport> locate(Throwable cause, Document document) {
    if (!(cause instanceof RefusedException refused) || refused.violations().isEmpty()) {
      return Future.failedFuture(cause);
    }
    return vertx.executeBlocking(
        () -> {
          Violations.report(document.root(), refused.violations());
          throw new RefusalException(
              Failures.ofStore(refused.kind(), String.valueOf(refused.getMessage()))
                  .with("problems", Failures.located(document.problems())));
        },
        false);
  }

  private Future<Reply> answer(
      AdminRequest request, SyncReport report, boolean dryRun, Document document) {

    Body details =
        new Body()
            .put("dryRun", dryRun)
            .put("counts", Differences.counts(report).put("unlisted", report.unlisted()).map())
            .put("differences", Differences.describe(report.differences()))
            .put("warnings", Failures.located(document.warnings()));
    Written written = new Written(report.revision(), report.changed());
    return dryRun
        ? Future.succeededFuture(Reply.json(Writes.bodyOf(written, details).map()))
        : writes.answer(request, written, details);
  }
}

package io.portcullis.admin;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.admin.call.Writes;
import io.portcullis.policy.Scope;
import io.portcullis.store.Database;
import io.portcullis.store.listing.PacedWriter;
import io.portcullis.store.listing.RoleMatrix;
import io.portcullis.transfer.AssignmentCsv;
import io.portcullis.transfer.DateOrder;
import io.portcullis.transfer.MatrixCsv;
import io.portcullis.transfer.PolicyLines;
import io.portcullis.transfer.Upload;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerResponse;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Bulk imports, and the matrix of subjects and roles. */
final class ImportCalls {

  private final Vertx vertx;
  private final Database database;
  private final Writes writes;
  private final ImportUploads uploads;

  private ImportCalls(Services services, Writes writes) {
    this.vertx = services.vertx();
    this.database = services.database();
    this.writes = writes;
    this.uploads = new ImportUploads(vertx);
  }

  static Stream<Operation> of(Services services, Writes writes) {
    ImportCalls calls = new ImportCalls(services, writes);
    return Stream.of(
            Operation.of(HttpMethod.POST, "/import/csv", "subjects.write", calls::csv)
                .withBodyUpTo(Upload.MOST_BYTES)
                .inEveryScope(),
            Stream.of(
                Operation.of(HttpMethod.POST, "/import/policy", "policy.write", calls::policy)
                    .withBodyUpTo(Upload.MOST_BYTES)),
            Operation.of(HttpMethod.GET, "/matrix", "subjects.read", calls::matrix).inEveryScope())
        .flatMap(group -> group);
  }

  private Future<Reply> csv(AdminRequest request) {
    request.takeOnly("dryRun", "progress", "reason", "dateOrder");
    DateOrder dateOrder = DateOrder.parse(request.query("dateOrder"));
    Scope scope = request.scope();
    ImportRun run = new ImportRun(vertx, database, writes, request);
    return withUpload(
        request,
        upload ->
            vertx
                .executeBlocking(() -> new AssignmentCsv(upload, scope, dateOrder), false)
                .compose(csv -> run.answer(store -> store.assign(scope, csv), csv.warnings())));
  }

  private Future<Reply> policy(AdminRequest request) {
    request.takeOnly("dryRun", "progress", "reason");
    ImportRun run = new ImportRun(vertx, database, writes, request);
    return withUpload(
        request, upload -> run.answer(store -> store.merge(new PolicyLines(upload)), List.of()));
  }

  private Future<Reply> withUpload(AdminRequest request, Function<Upload, Future<Reply>> work) {
    return uploads.with(
        request.http(), upload -> request.authorizeAgain().compose(still -> work.apply(upload)));
  }

  private Future<Reply> matrix(AdminRequest request) {
    request.takeOnly();
    Scope scope = request.scope();
    return Future.succeededFuture(
        response -> {
          PacedWriter out =
              new PacedWriter(database, "matrix", chunk -> asCsv(response).write(chunk));
          MatrixCsv csv = new MatrixCsv(out::write);
          return new RoleMatrix(database)
              .read(scope, csv::begin)
              .compose(all -> asCsv(response).end(csv.rest()));
        });
  }

  private static HttpServerResponse asCsv(HttpServerResponse response) {
    return response.headWritten()
        ? response
        : response.putHeader(HttpHeaders.CONTENT_TYPE, "text/csv; charset=utf-8").setChunked(true);
  }
}

package io.portcullis.admin.trail;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;

/** A response that is written piece by piece, no faster than its client reads. */
final class Outflow {
  private static final long PATIENCE_SECONDS = 30;

  private final HttpServerResponse response;

  Outflow(HttpServerResponse response, String contentType) {
    this.response = response.putHeader(HttpHeaders.CONTENT_TYPE, contentType);
  }

  /** Fails if the client has left or has stopped reading. */
  Future<Void> write(String text) {
    if (!response.headWritten()) {
      response.setChunked(true);
    }
    return response.write(text).timeout(PATIENCE_SECONDS, TimeUnit.SECONDS);
  }

  /** Writes the text of each item in turn, making each only once the one before has gone. */
  <T> Future<Void> writeEach(List<T> items, Function<T, Future<String>> textOf) {
    Iterator<T> rest = items.iterator();
    return repeat(
        () ->
            rest.hasNext()
                ? textOf.apply(rest.next()).compose(this::write).map(true)
                : Future.succeededFuture(false));
  }

  /** Runs a step until it says that there is no more. Unlike a chain, this keeps no past step. */
  static Future<Void> repeat(Supplier<Future<Boolean>> step) {
    Promise<Void> done = Promise.promise();
    repeat(step, done);
    return done.future();
  }

  private static void repeat(Supplier<Future<Boolean>> step, Promise<Void> done) {
    Future.succeededFuture()
        .compose(now -> step.get())
        .onFailure(done::fail)
        .onSuccess(
            more -> {
              if (more) {
                repeat(step, done);
              } else {
                done.complete();
              }
            });
  }
}

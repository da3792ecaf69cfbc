package io.portcullis.admin.call;

import io.portcullis.format.JsonText;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;

/** The answer to a call that succeeded. */
@FunctionalInterface
public interface Reply {
  Future<Void> send(HttpServerResponse response);

  static Reply json(Object body) {
    return json(200, body);
  }

  static Reply json(int status, Object body) {
    return response ->
        response
            .setStatusCode(status)
            .putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
            .end(JsonText.compact(body) + "\n");
  }
}

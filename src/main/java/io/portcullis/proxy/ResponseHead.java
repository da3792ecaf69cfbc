package io.portcullis.proxy;

import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;

/** An upstream's status and headers, and how they are passed on to the client. */
record ResponseHead(HttpVersion version, int status, MultiMap headers, HopByHop hopByHop) {
  ResponseHead(HttpVersion version, int status, MultiMap headers) {
    this(version, status, headers, HopByHop.of(headers));
  }

  /** Whether the response can be relayed as an ordinary one without changing its meaning. */
  boolean isSound() {
    return status >= 200
        && status <= 999
        && (!headers.contains(HttpHeaders.TRANSFER_ENCODING)
            || String.join(",", headers.getAll(HttpHeaders.TRANSFER_ENCODING))
                .equalsIgnoreCase("chunked"));
  }

  /** Whether an HTTP/1 server will take another request on the connection. */
  boolean keepsAlive() {
    return version == HttpVersion.HTTP_1_1 && !hopByHop.names("close");
  }

  void copyTo(Visit visit) {
    copyFields(headers, visit.response().setStatusCode(status).headers());
    visit.addOwnHeaders();
  }

  void copyTrailers(MultiMap trailers, HttpServerResponse to) {
    copyFields(trailers, to.trailers());
  }

  private void copyFields(MultiMap from, MultiMap to) {
    from.forEach(
        (name, value) -> {
          if (!name.startsWith(":") && !hopByHop.contains(name)) {
            to.add(name, value);
          }
        });
  }
}

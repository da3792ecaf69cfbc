package io.portcullis.proxy;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import org.jspecify.annotations.Nullable;

/**
 * The body of a client's request. Its beginning is kept while the request waits for a verdict and a
 * connection. A small body is thereby sent in one write with its head, and can be sent again.
 */
final class Upload {
  private static final int MOST_KEPT_BYTES = 16 * 1024;

  private final HttpServerRequest request;
  private @Nullable Buffer kept;
  private @Nullable Trip outgoing;
  private @Nullable Pump pump;
  private boolean ended;
  private boolean discarding;

  private Upload(HttpServerRequest request) {
    this.request = request;
    request.handler(this::onChunk).endHandler(end -> onEnd());
  }

  /** Starts receiving, or returns null if the request cannot have a body. */
  static @Nullable Upload of(HttpServerRequest request) {
    String length = request.getHeader(HttpHeaders.CONTENT_LENGTH);
    boolean possible =
        request.version() == HttpVersion.HTTP_2
            || (length != null && !length.equals("0"))
            || request.headers().contains(HttpHeaders.TRANSFER_ENCODING);
    return possible ? new Upload(request) : null;
  }

  /** Whether none of the body has been let go of. */
  boolean isRepeatable() {
    return pump == null;
  }

  boolean isComplete() {
    return ended && !discarding;
  }

  /** Whether the next move is the client's. */
  boolean awaitsClient() {
    return pump != null && !ended && !pump.isFull();
  }

  boolean hasMoved() {
    return pump != null && pump.hasMoved();
  }

  void hold(boolean hold) {
    if (pump != null) {
      pump.hold(hold);
    }
  }

  /** Sends the request's head and its body, as far as it has come and then as it arrives. */
  void sendTo(Trip destination, RequestHead head) {
    if (ended) {
      destination.send(head, wholeBody());
      return;
    }
    outgoing = destination;
    destination.begin(head);
    pump = new Pump(Pump.Source.of(request), destination);
    if (kept != null) {
      pump.write(kept);
      kept = null;
    }
    pump.hold(false);
  }

  /** Reads the rest and drops it, so that the connection can carry another request. */
  void discard() {
    if (!ended && !discarding) {
      discarding = true;
      kept = null;
      if (pump != null) {
        pump.detach();
      }
      request.resume();
    }
  }

  private @Nullable Buffer wholeBody() {
    HttpMethod method = request.method();
    if (kept != null || method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD)) {
      return kept;
    }
    // Says Content-Length: 0, without which some servers refuse a POST.
    return Buffer.buffer();
  }

  private void onChunk(Buffer chunk) {
    if (discarding || chunk.length() == 0) {
      return;
    }
    if (pump != null) {
      pump.write(chunk);
      return;
    }
    kept = kept == null ? chunk : Buffer.buffer().appendBuffer(kept).appendBuffer(chunk);
    if (kept.length() > MOST_KEPT_BYTES) {
      request.pause();
    }
  }

  private void onEnd() {
    ended = true;
    if (pump != null && outgoing != null && !discarding) {
      pump.detach();
      outgoing.end();
    }
  }
}

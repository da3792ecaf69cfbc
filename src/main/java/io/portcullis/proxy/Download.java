package io.portcullis.proxy;

import io.vertx.core.Context;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpVersion;
import org.jspecify.annotations.Nullable;

/**
 * An ordinary response on its way to the client. The head waits for the first of the body, or for
 * the end of the event loop's turn, so that a small response is one write.
 */
final class Download implements Relay {
  private static final String EVENT_STREAM = "text/event-stream";

  private final Exchange exchange;
  private final Visit visit;
  private final Pump.Source from;
  private final ResponseHead head;
  private final long length;
  private @Nullable Buffer first;
  private @Nullable Pump pump;
  private boolean stopped;

  Download(Exchange exchange, Visit visit, Pump.Source from, ResponseHead head) {
    this.exchange = exchange;
    this.visit = visit;
    this.from = from;
    this.head = head;
    String declared = head.headers().get(HttpHeaders.CONTENT_LENGTH);
    this.length = declared == null ? -1 : Long.parseLong(declared);
  }

  void start(Context context) {
    if (length < 0) {
      context.runOnContext(turnEnded -> flush());
    }
  }

  /** The upstream's connection is closing, perhaps after sending everything. */
  void takeTheRest() {
    if (pump != null && !stopped) {
      pump.unthrottle();
    }
  }

  @Override
  public boolean isStream() {
    String type = head.headers().get(HttpHeaders.CONTENT_TYPE);
    return type != null && type.regionMatches(true, 0, EVENT_STREAM, 0, EVENT_STREAM.length());
  }

  @Override
  public boolean hasMoved() {
    return pump != null && pump.hasMoved();
  }

  @Override
  public boolean awaitsClient() {
    return pump != null && pump.isFull();
  }

  @Override
  public void hold(boolean hold) {
    flush();
    if (pump != null) {
      pump.hold(hold);
    }
  }

  @Override
  public void stop() {
    stopped = true;
    if (pump != null) {
      pump.detach();
    }
  }

  void onChunk(Buffer chunk) {
    if (pump == null && first == null && (length < 0 || chunk.length() == length)) {
      first = chunk;
      return;
    }
    flush();
    if (pump != null && !stopped) {
      pump.write(chunk);
    }
  }

  /** Sends the head and what has been kept, and streams from here on. */
  private void flush() {
    if (pump != null || stopped || !copyHead()) {
      return;
    }
    if (length < 0) {
      visit.expectUnknownLength();
    }
    pump = new Pump(from, Pump.Sink.of(visit.response()));
    if (first != null) {
      pump.write(first);
      first = null;
    } else if (visit.request().version() == HttpVersion.HTTP_2) {
      visit.response().writeHead();
    } else {
      // On HTTP/1.0, writeHead would announce chunks.
      pump.write(Buffer.buffer());
    }
  }

  void onEnd(MultiMap trailers) {
    // HTTP/1.1 has room for trailers only after chunks.
    boolean hasRoom = length < 0 || visit.request().version() == HttpVersion.HTTP_2;
    boolean hasTrailers = hasRoom && !trailers.isEmpty();
    if (hasTrailers) {
      flush();
    }
    if (stopped || (pump == null && !copyHead())) {
      return;
    }
    if (hasTrailers && !copy(() -> head.copyTrailers(trailers, visit.response()))) {
      return;
    }
    stop();
    exchange.onComplete(head, first);
  }

  private boolean copyHead() {
    return copy(() -> head.copyTo(visit));
  }

  /** An HTTP/2 upstream can send a header that is not valid in HTTP/1. */
  private boolean copy(Runnable fields) {
    try {
      fields.run();
      return true;
    } catch (IllegalArgumentException e) {
      visit.forgetHeaders();
      exchange.onBroken(new IllegalStateException("a response header is not valid"));
      return false;
    }
  }
}

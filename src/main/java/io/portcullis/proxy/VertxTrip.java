package io.portcullis.proxy;

import static java.util.Objects.requireNonNull;

import io.portcullis.listener.Listener;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.StreamResetException;
import io.vertx.core.net.NetSocket;
import org.jspecify.annotations.Nullable;

/** A trip through Vert.x's client: HTTP/2, and the handshake of a WebSocket. */
final class VertxTrip implements Trip {
  private static final long REFUSED_STREAM = 0x7;
  private static final long CANCEL = 0x8;

  private final Link link;
  private final HttpClientRequest request;
  private final Listener listener;
  private @Nullable HttpClientResponse response;

  VertxTrip(Link link, HttpClientRequest request, Listener listener) {
    this.link = link;
    this.request = request;
    this.listener = listener;
    request.exceptionHandler(Link.CLOSE_FOLLOWS);
    request.response().onComplete(this::onResponse, listener::onFailure);
  }

  /** Sends a head after which the connection may turn into a tunnel. */
  void askToUpgrade(RequestHead head) {
    fill(head);
    request.connect();
  }

  /** The connection, once the server has agreed to the upgrade. */
  NetSocket socket() {
    return requireNonNull(response).netSocket();
  }

  @Override
  public void send(RequestHead head, @Nullable Buffer body) {
    fill(head);
    if (body == null) {
      request.end();
    } else {
      request.end(body);
    }
  }

  @Override
  public void begin(RequestHead head) {
    fill(head);
    request.setChunked(!head.declaresLength()).writeHead();
  }

  @Override
  public boolean write(Buffer chunk) {
    request.write(chunk);
    return !request.writeQueueFull();
  }

  @Override
  public void whenDrained(Runnable action) {
    request.drainHandler(drained -> action.run());
  }

  @Override
  public void end() {
    request.end();
  }

  @Override
  public void setPaused(boolean paused) {
    Pump.Source.of(requireNonNull(response)).setPaused(paused);
  }

  @Override
  public boolean wasIgnored(Throwable failure) {
    return request.streamId() < 0
        || link.hasIgnored(request.streamId())
        || (failure instanceof StreamResetException reset && reset.getCode() == REFUSED_STREAM);
  }

  @Override
  public void cancel() {
    request.reset(CANCEL);
  }

  private void fill(RequestHead head) {
    request.setMethod(head.method());
    request.setURI(RawTarget.forNetty(head.target(), request.version()));
    request.authority(head.authority());
    head.headers().forEach((name, value) -> request.headers().add(name, value));
  }

  private void onResponse(HttpClientResponse answer) {
    response = answer;
    answer
        .exceptionHandler(listener::onFailure)
        .handler(listener::onChunk)
        .endHandler(end -> listener.onEnd(answer.trailers()));
    listener.onHead(new ResponseHead(answer.version(), answer.statusCode(), answer.headers()));
  }
}

package io.portcullis.proxy;

import static io.netty.handler.codec.http.HttpVersion.HTTP_1_1;

import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.LastHttpContent;
import io.portcullis.listener.Listener;
import io.portcullis.listener.NettyValues;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpVersion;
import org.jspecify.annotations.Nullable;

/** A trip over an {@link Http1Wire}. Once it is over it leaves the wire to the next one. */
final class Http1Trip implements Trip {
  private final Http1Wire wire;
  private final Listener listener;
  private @Nullable Runnable onDrained;

  Http1Trip(Http1Wire wire, Listener listener) {
    this.wire = wire;
    this.listener = listener;
  }

  Listener listener() {
    return listener;
  }

  void noteDrained() {
    if (onDrained != null) {
      onDrained.run();
    }
  }

  @Override
  public void send(RequestHead head, @Nullable Buffer body) {
    if (body != null && !head.declaresLength()) {
      head.headers().add(HttpHeaders.CONTENT_LENGTH, Integer.toString(body.length()));
    }
    wire.write(
        this,
        new DefaultFullHttpRequest(
            HTTP_1_1,
            head.method().toNetty(),
            targetOf(head),
            body == null ? Unpooled.EMPTY_BUFFER : NettyValues.bytesOf(body),
            NettyValues.headersOf(withHost(head)),
            EmptyHttpHeaders.INSTANCE));
  }

  @Override
  public void begin(RequestHead head) {
    if (!head.declaresLength()) {
      head.headers().add(HttpHeaders.TRANSFER_ENCODING, HttpHeaders.CHUNKED);
    }
    wire.write(
        this,
        new DefaultHttpRequest(
            HTTP_1_1,
            head.method().toNetty(),
            targetOf(head),
            NettyValues.headersOf(withHost(head))));
  }

  @Override
  public boolean write(Buffer chunk) {
    wire.write(this, new DefaultHttpContent(NettyValues.bytesOf(chunk)));
    return wire.hasRoom();
  }

  @Override
  public void whenDrained(Runnable action) {
    onDrained = action;
  }

  @Override
  public void end() {
    wire.write(this, LastHttpContent.EMPTY_LAST_CONTENT);
  }

  @Override
  public void setPaused(boolean paused) {
    wire.setPaused(this, paused);
  }

  /** HTTP/1.1 has no way for a server to say so. */
  @Override
  public boolean wasIgnored(Throwable failure) {
    return false;
  }

  @Override
  public void cancel() {
    wire.close();
  }

  private static String targetOf(RequestHead head) {
    return RawTarget.forNetty(head.target(), HttpVersion.HTTP_1_1);
  }

  private MultiMap withHost(RequestHead head) {
    return head.headers().add(HttpHeaders.HOST, wire.hostOf(head.authority()));
  }
}

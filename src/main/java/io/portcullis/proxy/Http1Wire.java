package io.portcullis.proxy;

import static io.netty.handler.codec.http.HttpVersion.HTTP_1_0;
import static io.netty.handler.codec.http.HttpVersion.HTTP_1_1;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestEncoder;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.AsciiString;
import io.netty.util.ReferenceCountUtil;
import io.portcullis.listener.Channels;
import io.portcullis.listener.NettyValues;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.HostAndPort;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP/1.1 connection to an upstream, which carries one trip at a time.
 *
 * <p>Vert.x connects, and Netty's codec reads and writes. Vert.x's request and response objects are
 * left out from between the two, because their queues, futures and second copy of the headers are
 * among the largest costs of a request: see docs/performance.md.
 */
final class Http1Wire extends ChannelInboundHandlerAdapter {
  private static final int SWITCHING_PROTOCOLS = 101;

  private final Context loop;
  private final Channel channel;
  private final boolean secure;
  private final ResponseDecoder decoder = new ResponseDecoder();
  private final ChannelHandlerContext place;
  private @Nullable Http1Trip current;
  private boolean closed;
  private boolean inInterimResponse;
  private @Nullable HostAndPort lastAuthority;
  private AsciiString lastHost = AsciiString.EMPTY_STRING;

  /** Takes over all that is read from a channel, which must be open. */
  Http1Wire(Context loop, Channel channel, boolean secure) {
    this.loop = loop;
    this.channel = channel;
    this.secure = secure;
    String codec = channel.pipeline().context(HttpClientCodec.class).name();
    this.place =
        channel
            .pipeline()
            .addAfter(codec, null, this)
            .addAfter(codec, null, new HttpRequestEncoder())
            .addAfter(codec, null, decoder)
            .context(this);
    channel.pipeline().remove(codec);
  }

  Future<Trip> startTrip(Trip.Listener listener) {
    if (current != null || closed || !channel.isActive()) {
      return Future.failedFuture(new IOException("the connection is no longer usable"));
    }
    current = new Http1Trip(this, listener);
    return Future.succeededFuture(current);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A void promise reports to exceptionCaught.
  void write(Http1Trip trip, HttpObject part) {
    if (trip.equals(current)) {
      if (part instanceof HttpRequest head) {
        decoder.await(head.method());
      }
      place.writeAndFlush(part, place.voidPromise());
    }
  }

  boolean hasRoom() {
    return channel.isWritable();
  }

  void setPaused(Http1Trip trip, boolean paused) {
    if (trip.equals(current)) {
      channel.config().setAutoRead(!paused);
    }
  }

  /** The Host header, which is nearly always that of the request before. */
  CharSequence hostOf(HostAndPort authority) {
    if (!authority.equals(lastAuthority)) {
      lastAuthority = authority;
      lastHost = AsciiString.of(authority.toString(secure));
    }
    return lastHost;
  }

  void close() {
    closed = true;
    Channels.abort(channel);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    try {
      if (current == null || !(message instanceof HttpObject part)) {
        fail(new IllegalStateException("the server sent more than its response"));
      } else if (part.decoderResult().isFailure()) {
        fail(part.decoderResult().cause());
      } else if (part instanceof HttpResponse head) {
        onHead(current.listener(), head);
      } else {
        onContent(current.listener(), (HttpContent) part);
      }
    } finally {
      ReferenceCountUtil.release(message);
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (current != null && channel.isWritable()) {
      current.noteDrained();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    fail(cause);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (current != null) {
      fail(new IOException("the connection was closed"));
    }
    context.fireChannelInactive();
  }

  private void onHead(Trip.Listener listener, HttpResponse head) {
    int status = head.status().code();
    boolean old = head.protocolVersion().equals(HTTP_1_0);
    inInterimResponse = status / 100 == 1 && status != SWITCHING_PROTOCOLS;
    if (!old && !head.protocolVersion().equals(HTTP_1_1)) {
      fail(new IllegalStateException("the server does not speak HTTP/1.1"));
    } else if (!inInterimResponse) {
      HttpVersion version = old ? HttpVersion.HTTP_1_0 : HttpVersion.HTTP_1_1;
      listener.onHead(new ResponseHead(version, status, NettyValues.viewOf(head.headers())));
    }
  }

  private void onContent(Trip.Listener listener, HttpContent part) {
    if (inInterimResponse) {
      return;
    }
    if (part.content().isReadable()) {
      listener.onChunk(NettyValues.copyOf(part.content()));
    }
    if (part instanceof LastHttpContent last && current != null) {
      current = null;
      decoder.await(null);
      // An idle connection reads, so that it notices being closed.
      channel.config().setAutoRead(true);
      listener.onEnd(NettyValues.viewOf(last.trailingHeaders()));
    }
  }

  /** The listener is told within the loop's Vert.x context, as it may go on to connect again. */
  private void fail(Throwable cause) {
    Http1Trip failed = current;
    current = null;
    close();
    if (failed != null) {
      loop.runOnContext(later -> failed.listener().onFailure(cause));
    }
  }
}

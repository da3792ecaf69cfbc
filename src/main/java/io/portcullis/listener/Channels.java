package io.portcullis.listener;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.vertx.core.Future;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.impl.UnpooledHttpClientConnection;
import io.vertx.core.http.impl.tcp.TcpHttpServer;
import io.vertx.core.internal.CloseableResource;
import io.vertx.core.internal.http.HttpServerInternal;
import io.vertx.core.net.impl.ConnectionBase;
import java.lang.reflect.Field;

/** The Netty channels under Vert.x's connections and servers. This uses Vert.x's internals. */
public final class Channels {
  private static final int MOST_DEFERRED_FLUSHES = 256;

  private Channels() {}

  /** The channel of a server's or a client's connection. */
  public static Channel of(HttpConnection connection) {
    HttpConnection actual =
        connection instanceof UnpooledHttpClientConnection client ? client.unwrap() : connection;
    return ((ConnectionBase) actual).channelHandlerContext().channel();
  }

  /**
   * Makes a channel send only when its event loop has dealt with everything that is ready. Sends
   * that come together wake their readers once, and waking is much of what a send costs.
   */
  public static void sendInBatches(Channel channel) {
    channel.pipeline().addFirst(new FlushConsolidationHandler(MOST_DEFERRED_FLUSHES, true));
  }

  /**
   * Closes a channel now, after sending what the socket takes at once. Vert.x's own close first
   * waits for what was written to be sent, which never happens if the peer has stopped reading.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing more can be done if closing fails.
  public static void abort(Channel channel) {
    ChannelHandlerContext nearestToSocket = channel.pipeline().firstContext();
    if (nearestToSocket != null) {
      nearestToSocket.flush().close();
    }
  }

  /** Closes a channel once what was written to it has been sent. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing more can be done if closing fails.
  public static void finish(Channel channel) {
    channel.close();
  }

  /** Runs an action when a channel closes, before Vert.x hears of it. */
  public static void onClose(Channel channel, Runnable action) {
    channel.closeFuture().addListener(closed -> action.run());
  }

  /**
   * The channel on which a listening server accepts. Vert.x tells of a cleartext connection only
   * once its first request has been read in full, too late to count it or to time a slow head, and
   * offers no other way to this channel.
   */
  static Channel accepting(HttpServer server) {
    TcpHttpServer http = (TcpHttpServer) ((HttpServerInternal) server).unwrap();
    CloseableResource<?> shared = (CloseableResource<?>) field(http.tcpServer(), "resource");
    return (Channel) ((Future<?>) field(shared.get(), "bindFuture")).result();
  }

  private static Object field(Object owner, String name) {
    try {
      Field field = owner.getClass().getDeclaredField(name);
      field.setAccessible(true);
      return field.get(owner);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this version of Vert.x is not supported", e);
    }
  }
}

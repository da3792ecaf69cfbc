package io.portcullis.proxy;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.handler.codec.http2.Http2Connection;
import io.netty.handler.codec.http2.Http2ConnectionAdapter;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.portcullis.listener.Channels;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpClientConnection;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.http.RequestOptions;
import org.jspecify.annotations.Nullable;

/** One connection to an upstream, and how much it is in use. */
final class Link {
  /** For errors that are dealt with when the connection or the stream closes. */
  static final Handler<Throwable> CLOSE_FOLLOWS = error -> {};

  private static final RequestOptions BLANK = new RequestOptions();

  private final HttpClientConnection connection;
  private final Channel channel;
  private final boolean multiplexed;
  private final @Nullable Http1Wire wire;
  private @Nullable Download download;
  private int users;
  private boolean wasIdle;
  private boolean retired;
  private long idleSince;
  private long lastAcceptedStream = Long.MAX_VALUE;

  /** The connection must be open. */
  Link(Loop loop, HttpClientConnection connection, boolean forUpgrades) {
    this.connection = connection;
    this.channel = Channels.of(connection);
    this.multiplexed = connection.protocolVersion() == HttpVersion.HTTP_2;
    this.idleSince = loop.now();
    connection.exceptionHandler(CLOSE_FOLLOWS);
    Channels.sendInBatches(channel);
    if (multiplexed) {
      connection.setWindowSize(ClientOptions.CONNECTION_WINDOW_BYTES);
    } else if (forUpgrades) {
      InterimResponses.skipOn(channel);
    }
    this.wire =
        multiplexed || forUpgrades
            ? null
            : new Http1Wire(loop.context(), channel, connection.isSsl());
  }

  /** Tells the pool when the connection can take no new request, and when it has closed. */
  void watch(Runnable onGoAway, Runnable onClose) {
    if (multiplexed) {
      // Vert.x's own GoAway objects each leak a direct buffer.
      Http2Connection http2 = channel.pipeline().get(Http2ConnectionHandler.class).connection();
      http2.addListener(
          new Http2ConnectionAdapter() {
            @Override
            public void onGoAwayReceived(int lastStreamId, long errorCode, ByteBuf debugData) {
              lastAcceptedStream = lastStreamId;
              onGoAway.run();
            }
          });
    }
    Channels.onClose(
        channel,
        () -> {
          onClose.run();
          if (download != null) {
            download.takeTheRest();
          }
        });
  }

  Future<Trip> startTrip(Trip.Listener listener) {
    return wire != null
        ? wire.startTrip(listener)
        : connection.request(BLANK).map(request -> new VertxTrip(this, request, listener));
  }

  /** Names the response that must not lose its end if the connection closes right after it. */
  void carry(Download response) {
    if (!multiplexed) {
      download = response;
    }
  }

  Channel channel() {
    return channel;
  }

  boolean isMultiplexed() {
    return multiplexed;
  }

  /** Whether it has been idle before, and so may have been closed by the server meanwhile. */
  boolean wasIdle() {
    return wasIdle;
  }

  /** Whether the server has said, in going away, that it did not look at a request. */
  boolean hasIgnored(long streamId) {
    return streamId > lastAcceptedStream;
  }

  boolean hasRoom() {
    return !retired && users < maxUsers();
  }

  /** How many requests it can carry at once. */
  int maxUsers() {
    return multiplexed ? (int) Math.min(Integer.MAX_VALUE, connection.maxActiveStreams()) : 1;
  }

  boolean isIdle() {
    return users == 0;
  }

  boolean isRetired() {
    return retired;
  }

  long idleSince() {
    return idleSince;
  }

  void enter() {
    users++;
  }

  void leave(long now) {
    users--;
    download = null;
    markIdle(now);
  }

  void markIdle(long now) {
    wasIdle = true;
    idleSince = now;
  }

  void retire() {
    retired = true;
  }

  void close() {
    Channels.abort(channel);
  }
}

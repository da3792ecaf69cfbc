package io.portcullis.listener;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.util.AttributeKey;
import io.portcullis.config.ListenerConfig.Bounds;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ScheduledFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Closes a client's connection when it is slow to send a head, or idle. Time spent on a request is
 * not counted here: its handler bounds that.
 *
 * <p>The guard looks at its connection a few times per time-out, so a request costs no timer and no
 * reading of the clock, and handlers need not report that they have finished. It is confined to the
 * connection's event loop.
 */
final class ConnectionGuard extends ChannelDuplexHandler {
  private enum Phase {
    BUSY,
    IDLE,
    /** Connected, with nothing sent yet. */
    SILENT,
    READING_HEAD,
    /** Answered, while the body is still arriving. Closing at once could lose the answer. */
    DISCARDING_BODY
  }

  private static final AttributeKey<ConnectionGuard> KEY =
      AttributeKey.valueOf(ConnectionGuard.class, "guard");

  /** How long a connection past the limit has to ask, and to be told so. */
  private static final Duration SURPLUS_TIME = Duration.ofSeconds(2);

  /** While draining, how long an idle connection is kept for a request that is on its way. */
  private static final Duration DRAIN_IDLE_TIME = Duration.ofMillis(250);

  private static final long FASTEST_LOOK_MILLIS = 25;
  private static final long SLOWEST_LOOK_MILLIS = 1000;
  private static final int MOST_KEPT_REQUESTS = 2 * ServerOptions.MOST_STREAMS;

  private final Channel channel;
  private final Bounds bounds;
  private final boolean surplus;
  private final Consumer<String> refusals;
  private final List<HttpServerRequest> requests = new ArrayList<>(1);
  private @Nullable HttpConnection http2;
  private @Nullable ScheduledFuture<?> timer;
  private boolean draining;
  private boolean everAsked;
  private boolean headBegun;
  private boolean progressed;
  private boolean ending;
  private Phase phase = Phase.SILENT;
  private long phaseStart = System.nanoTime();

  private ConnectionGuard(
      Channel channel, Bounds bounds, boolean surplus, Consumer<String> refusals) {
    this.refusals = refusals;
    this.channel = channel;
    this.bounds = bounds;
    this.surplus = surplus;
  }

  static ConnectionGuard attach(
      Channel channel, Bounds bounds, boolean surplus, Consumer<String> refusals) {
    ConnectionGuard guard = new ConnectionGuard(channel, bounds, surplus, refusals);
    channel.attr(KEY).set(guard);
    channel.pipeline().addFirst(guard);
    return guard;
  }

  static @Nullable ConnectionGuard of(Channel channel) {
    return channel.attr(KEY).get();
  }

  /** Whether the connection came when the listener already had its most. */
  boolean isSurplus() {
    return surplus;
  }

  /** Whether requests are to be ignored: Vert.x hands over those it had read before a close. */
  boolean isEnding() {
    return ending || !channel.isOpen();
  }

  /** Writes the connection's last answer, and closes it. */
  void endWith(Runnable answer) {
    ending = true;
    answer.run();
    Channels.finish(channel);
  }

  void onHttp2(HttpConnection connection) {
    http2 = connection;
    if (draining) {
      announceGoAway(connection);
    }
  }

  void onRequest(HttpServerRequest request) {
    if (http2 == null) {
      requests.clear();
    } else if (requests.size() >= MOST_KEPT_REQUESTS) {
      requests.removeIf(ConnectionGuard::isAnswered);
    }
    requests.add(request);
    everAsked = true;
    headBegun = false;
    progressed = true;
    if (draining) {
      announceClose(request);
    }
  }

  /** Lets requests finish, asks the client to send no more, and then closes. */
  void drain() {
    draining = true;
    lookEvery(FASTEST_LOOK_MILLIS);
    requests.forEach(ConnectionGuard::announceClose);
    if (http2 != null) {
      announceGoAway(http2);
    }
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    long shortest = Math.min(bounds.headerTimeout().toMillis(), bounds.idleTimeout().toMillis());
    lookEvery(Math.max(FASTEST_LOOK_MILLIS, Math.min(SLOWEST_LOOK_MILLIS, shortest / 10)));
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    stopLooking();
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object bytes) {
    headBegun = http2 == null && (requests.isEmpty() || requests.get(0).isEnded());
    context.fireChannelRead(bytes);
  }

  /** Lets a finished request go. With many connections, each would else outlive a collection. */
  @Override
  public void flush(ChannelHandlerContext context) {
    if (http2 == null && !requests.isEmpty() && phaseOf(requests.get(0)) == Phase.IDLE) {
      requests.clear();
    }
    context.flush();
  }

  /** A slow reader that is still taking the end of its response is not idle. */
  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    progressed = true;
    context.fireChannelWritabilityChanged();
  }

  private void lookEvery(long millis) {
    stopLooking();
    if (channel.isOpen()) {
      timer = channel.eventLoop().scheduleWithFixedDelay(this::look, millis, millis, MILLISECONDS);
    }
  }

  private void stopLooking() {
    if (timer != null) {
      timer.cancel(false);
    }
  }

  private void look() {
    Phase current = http2 == null ? http1Phase() : http2Phase();
    long now = System.nanoTime();
    Duration spent = Duration.ofNanos(now - phaseStart);
    if (surplus) {
      if (spent.compareTo(SURPLUS_TIME) > 0) {
        Channels.abort(channel);
      }
    } else if (current != phase || progressed) {
      phase = current;
      phaseStart = now;
      progressed = false;
    } else if (phase != Phase.BUSY) {
      closeIfOverdue(spent);
    }
  }

  private void closeIfOverdue(Duration spent) {
    if (spent.compareTo(phase == Phase.IDLE ? bounds.idleTimeout() : bounds.headerTimeout()) > 0) {
      sayWhy();
      Channels.abort(channel);
    } else if (draining
        && (phase == Phase.IDLE || phase == Phase.SILENT)
        && spent.compareTo(DRAIN_IDLE_TIME) > 0) {
      closeOnceSent();
    }
  }

  private void closeOnceSent() {
    stopLooking();
    if (http2 != null) {
      http2.shutdown(bounds.idleTimeout());
    } else {
      Channels.finish(channel);
    }
  }

  private Phase http1Phase() {
    Phase last = requests.isEmpty() ? Phase.IDLE : phaseOf(requests.get(0));
    if (last != Phase.IDLE) {
      return last;
    }
    if (headBegun) {
      return Phase.READING_HEAD;
    }
    return everAsked ? Phase.IDLE : Phase.SILENT;
  }

  private static Phase phaseOf(HttpServerRequest request) {
    if (!isAnswered(request) || request.response().getStatusCode() == 101) {
      return Phase.BUSY;
    }
    return request.isEnded() ? Phase.IDLE : Phase.DISCARDING_BODY;
  }

  private Phase http2Phase() {
    requests.removeIf(ConnectionGuard::isAnswered);
    return requests.isEmpty() ? Phase.IDLE : Phase.BUSY;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The connection is closed next, whatever happens.
  private void sayWhy() {
    ChannelHandlerContext encoder = channel.pipeline().context("httpEncoder");
    if (http2 != null) {
      // This sends GOAWAY first.
      http2.close();
    } else if (phase == Phase.READING_HEAD && encoder != null) {
      refusals.accept(RequestChecks.SLOW_HEAD);
      encoder.writeAndFlush(
          Unpooled.copiedBuffer(RequestChecks.slowHead(bounds.headerTimeout()), UTF_8));
    }
  }

  private static boolean isAnswered(HttpServerRequest request) {
    return request.response().ended() || request.response().closed();
  }

  /** The highest stream id lets requests that are already on their way be served too. */
  @SuppressWarnings("deprecation") // Its replacement, shutdown, drops the connection for those.
  private static void announceGoAway(HttpConnection connection) {
    connection.goAway(0, Integer.MAX_VALUE);
  }

  private static void announceClose(HttpServerRequest request) {
    if (request.version() != HttpVersion.HTTP_2 && !request.response().headWritten()) {
      request.response().putHeader(HttpHeaders.CONNECTION, HttpHeaders.CLOSE);
    }
  }
}

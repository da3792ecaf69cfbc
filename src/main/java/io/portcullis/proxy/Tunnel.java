package io.portcullis.proxy;

import io.netty.channel.Channel;
import io.portcullis.gate.Refusal;
import io.portcullis.listener.Channels;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.NetSocket;

/**
 * A WebSocket after its handshake. Bytes pass unchanged, so extensions and subprotocols are between
 * the client and the upstream, and no message is ever held whole.
 */
final class Tunnel implements Relay {
  private static final int GOING_AWAY = 1001;
  private static final int POLICY_VIOLATION = 1008;
  private static final int TRY_AGAIN_LATER = 1013;
  private static final int CLOSE_FRAME = 0x88;

  /** How long a client has to take the close frame. */
  private static final long FAREWELL_MILLIS = 250;

  private final Vertx vertx;
  private final NetSocket client;
  private final Channel clientChannel;
  private final Channel upstreamChannel;
  private final Pump up;
  private final Pump down;
  private final FrameTracker frames = new FrameTracker();
  private boolean stopped;

  private Tunnel(
      Vertx vertx,
      NetSocket client,
      Channel clientChannel,
      NetSocket upstream,
      Channel upstreamChannel) {
    this.vertx = vertx;
    this.client = client;
    this.clientChannel = clientChannel;
    this.upstreamChannel = upstreamChannel;
    this.up = new Pump(Pump.Source.of(client), Pump.Sink.of(upstream));
    this.down = new Pump(Pump.Source.of(upstream), Pump.Sink.of(client));
    client.exceptionHandler(Link.CLOSE_FOLLOWS).handler(this::sendUp);
    upstream.exceptionHandler(Link.CLOSE_FOLLOWS).handler(this::sendDown);
  }

  /** Whether a request asks for a WebSocket. No other upgrade is passed on. */
  static boolean isAskedFor(HttpServerRequest request) {
    return request.version() == HttpVersion.HTTP_1_1
        && request.method().equals(HttpMethod.GET)
        && namesWebSocket(request.headers())
        && HopByHop.of(request.headers()).names("upgrade");
  }

  static boolean isGrantedBy(ResponseHead response) {
    return response.status() == 101 && namesWebSocket(response.headers());
  }

  /** Completes the client's handshake, whose response head has been filled in. */
  static Future<Tunnel> open(
      Vertx vertx, Visit visit, NetSocket upstream, Channel upstreamChannel) {
    HttpServerRequest request = visit.request();
    Channel clientChannel = Channels.of(request.connection());
    visit
        .response()
        .putHeader(HttpHeaders.CONNECTION, HttpHeaders.UPGRADE)
        .putHeader(HttpHeaders.UPGRADE, HttpHeaders.WEBSOCKET);
    // Vert.x does not find the word in a list such as "keep-alive, Upgrade".
    request.headers().set(HttpHeaders.CONNECTION, HttpHeaders.UPGRADE);
    return request
        .toNetSocket()
        .map(client -> new Tunnel(vertx, client, clientChannel, upstream, upstreamChannel))
        .onFailure(cause -> Channels.abort(upstreamChannel));
  }

  /** Lets either side's closing reach the other, and reports when both have closed. */
  void start(Runnable onClosed) {
    follow(clientChannel, up, upstreamChannel, onClosed);
    follow(upstreamChannel, down, clientChannel, onClosed);
  }

  @Override
  public boolean isStream() {
    return true;
  }

  @Override
  public boolean hasMoved() {
    boolean movedUp = up.hasMoved();
    boolean movedDown = down.hasMoved();
    return movedUp || movedDown;
  }

  @Override
  public boolean awaitsClient() {
    return down.isFull();
  }

  @Override
  public void hold(boolean hold) {
    up.hold(hold);
    down.hold(hold);
  }

  /** Closes both sides, telling the client why if it is not in the middle of a frame. */
  void cut(Refusal why) {
    if (frames.isBetweenFrames()) {
      client.write(closeFrame(why));
    }
    Channels.finish(clientChannel);
    Channels.abort(upstreamChannel);
    vertx.setTimer(FAREWELL_MILLIS, late -> Channels.abort(clientChannel));
  }

  @Override
  public void stop() {
    stopped = true;
  }

  private static boolean namesWebSocket(MultiMap headers) {
    return headers.contains(HttpHeaders.UPGRADE, HttpHeaders.WEBSOCKET, true);
  }

  private static void follow(Channel source, Pump pump, Channel other, Runnable onClosed) {
    Channels.onClose(
        source,
        () -> {
          pump.unthrottle();
          if (other.isOpen()) {
            // A close can come in the middle of a read, whose bytes are passed on only at its end.
            other.eventLoop().execute(() -> Channels.finish(other));
          } else {
            onClosed.run();
          }
        });
  }

  private void sendUp(Buffer bytes) {
    if (!stopped) {
      up.write(bytes);
    }
  }

  private void sendDown(Buffer bytes) {
    if (!stopped) {
      frames.follow(bytes);
      down.write(bytes);
    }
  }

  private static Buffer closeFrame(Refusal why) {
    int status =
        why.status() < 500
            ? POLICY_VIOLATION
            : why.equals(Failures.STOPPING) || why.equals(Failures.IDLE)
                ? GOING_AWAY
                : TRY_AGAIN_LATER;
    Buffer payload = Buffer.buffer().appendUnsignedShort(status).appendString(why.code());
    return Buffer.buffer()
        .appendUnsignedByte((short) CLOSE_FRAME)
        .appendUnsignedByte((short) payload.length())
        .appendBuffer(payload);
  }
}

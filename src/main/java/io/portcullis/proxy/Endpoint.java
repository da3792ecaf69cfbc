package io.portcullis.proxy;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.config.UpstreamConfig;
import io.portcullis.config.UpstreamUrl;
import io.portcullis.listener.Channels;
import io.portcullis.policy.Text;
import io.vertx.core.Future;
import io.vertx.core.http.HttpClientAgent;
import io.vertx.core.http.HttpClientConnection;
import io.vertx.core.http.HttpConnectOptions;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.HostAndPort;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One URL of an upstream, on one event loop. */
final class Endpoint {
  private static final Logger LOG = LoggerFactory.getLogger(Endpoint.class);
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** What HTTP/2 asks servers to allow at least; the first connection tells the truth. */
  private static final int USUAL_STREAMS = 100;

  private final Loop loop;
  private final HttpClientAgent client;
  private final UpstreamConfig upstream;
  private final UpstreamUrl url;
  private final HostAndPort authority;
  private final Pool requests;
  private final Pool upgrades;
  private final Health health = new Health();
  private long quietUntil;

  Endpoint(Loop loop, HttpClientAgent client, UpstreamConfig upstream, UpstreamUrl url) {
    this.loop = loop;
    this.client = client;
    this.upstream = upstream;
    this.url = url;
    this.authority = requireNonNull(HostAndPort.parseAuthority(url.authority(), -1));
    this.upgrades = new Pool(loop, () -> link(true), upstream.bounds(), 1);
    this.requests =
        new Pool(loop, () -> link(false), upstream.bounds(), upstream.http2() ? USUAL_STREAMS : 1);
    this.quietUntil = loop.now();
  }

  UpstreamUrl url() {
    return url;
  }

  HostAndPort authority() {
    return authority;
  }

  /** A WebSocket's handshake needs HTTP/1.1, whatever other requests use. */
  Pool pool(boolean forWebSocket) {
    return forWebSocket ? upgrades : requests;
  }

  boolean takeTurn() {
    return health.takeTurn(loop.now());
  }

  void onAnswered() {
    if (health.isOut()) {
      LOG.info("Upstream {} answers again at {}", upstream.name(), url);
    }
    health.succeeded();
  }

  void onFailed(Throwable cause) {
    health.failed(loop.now());
    complain("failed", cause);
  }

  void closeExpired() {
    requests.closeExpired();
    upgrades.closeExpired();
  }

  private Future<Link> link(boolean forUpgrades) {
    return connect(upstream.http2() && !forUpgrades ? null : HttpVersion.HTTP_1_1)
        .compose(
            connection ->
                Channels.of(connection).isActive()
                    ? Future.succeededFuture(new Link(loop, connection, forUpgrades))
                    : Future.failedFuture(new IOException("the server closed a new connection")));
  }

  /** Without a version, HTTP/2 is used unless a TLS server declines it. */
  private Future<HttpClientConnection> connect(@Nullable HttpVersion version) {
    HttpConnectOptions options =
        new HttpConnectOptions()
            .setHost(url.host())
            .setPort(url.port())
            .setSsl(url.secure())
            .setProtocolVersion(version);
    Future<HttpClientConnection> attempt = client.connect(options);
    // The client's own time-out covers neither the name look-up nor HTTP/2's first exchange.
    return attempt
        .timeout(upstream.bounds().connectTimeout().toMillis(), TimeUnit.MILLISECONDS)
        .andThen(
            outcome -> {
              if (outcome.failed()) {
                attempt.onSuccess(HttpConnection::close);
                health.unreachable(loop.now());
                complain("cannot be reached", outcome.cause());
              }
            });
  }

  /** A server that is down fails every request, so one line stands for many. */
  private void complain(String what, Throwable cause) {
    if (loop.now() - quietUntil >= 0) {
      quietUntil = loop.now() + QUIET_NANOS;
      LOG.warn("Upstream {} {} at {}: {}", upstream.name(), what, url, reasonOf(cause));
    }
  }

  private static String reasonOf(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return Text.oneLine(requireNonNullElse(root.getMessage(), root.getClass().getSimpleName()));
  }
}

package io.portcullis.node;

import io.portcullis.admin.AdminApi;
import io.portcullis.admin.call.Services;
import io.portcullis.config.GatewayConfig;
import io.portcullis.config.Secret;
import io.portcullis.embedded.GeneratedSecrets;
import io.portcullis.listener.Listener;
import io.portcullis.proxy.ProxyServer;
import io.portcullis.reserved.OwnPaths;
import io.portcullis.spi.Extension;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;

/** A running gateway: a {@link NodeCore} with the main and the admin listener. */
public final class GatewayNode {
  private final Vertx vertx;
  private final GatewayConfig config;
  private final InstantSource clock;
  private final NodeCore core;
  private final Parts parts;
  private volatile boolean retiring;
  private volatile int port;
  private volatile int adminPort;

  private GatewayNode(Vertx vertx, GatewayConfig config, InstantSource clock, NodeCore core) {
    this.vertx = vertx;
    this.config = config;
    this.clock = clock;
    this.core = core;
    this.parts = core.parts();
  }

  /**
   * Starts a node. If that fails, whatever had started is stopped first; the cause is a {@link
   * StartupException} or says what is wrong with the seed.
   */
  public static Future<GatewayNode> start(Vertx vertx, GatewayConfig config, InstantSource clock) {
    return start(vertx, config, List.of(), clock);
  }

  /** Starts a node with some extensions beside those that it finds. */
  public static Future<GatewayNode> start(
      Vertx vertx, GatewayConfig config, List<Extension> given, InstantSource clock) {
    return NodeCore.start(vertx, config, NodeNames.of(config), given, clock)
        .compose(core -> new GatewayNode(vertx, config, clock, core).listen());
  }

  private Future<GatewayNode> listen() {
    return adminToken()
        .compose(this::startAdmin)
        .compose(started -> startProxy())
        .map(this)
        .recover(cause -> core.stop().compose(undone -> Future.failedFuture(cause)));
  }

  private Future<Secret> adminToken() {
    Secret configured = config.admin().token();
    return configured != null
        ? Future.succeededFuture(configured)
        : vertx.executeBlocking(() -> GeneratedSecrets.adminToken(config.dataDir()), false);
  }

  private Future<Listener> startAdmin(Secret token) {
    Services services =
        new Services(
            vertx,
            parts.database(),
            parts.coherence(),
            parts.decisions(),
            parts.telemetry(),
            parts.gates(),
            token,
            this::isReady,
            clock);
    Handler<HttpServerRequest> handler =
        parts.telemetry().metrics().before(AdminApi.handler(services));
    return Listener.start(vertx, config.admin().listener(), handler)
        .andThen(
            started -> {
              if (started.succeeded()) {
                adminPort = started.result().port();
                core.onStop(() -> started.result().drain(grace()));
              }
            });
  }

  private Future<Void> startProxy() {
    return ProxyServer.start(
            vertx, config.listen(), parts.gates(), new OwnPaths(vertx), parts.telemetry())
        .map(
            proxy -> {
              core.onStop(() -> proxy.drain(grace()));
              core.onChange(proxy::recheckStreams);
              port = proxy.port();
              return null;
            });
  }

  private Duration grace() {
    return parts.gates().get().config().shutdownGrace();
  }

  public NodeCore core() {
    return core;
  }

  public Reloader reloader() {
    return core.reloader();
  }

  public int port() {
    return port;
  }

  public int adminPort() {
    return adminPort;
  }

  /** Whether the node listens, holds a lease and is not stopping. */
  boolean isReady() {
    return port != 0 && !retiring && core.isReady();
  }

  /**
   * Reports not ready, goes on serving for {@code shutdownDelay} so that load balancers can turn
   * away, and then stops. This is what SIGTERM does. Never fails.
   */
  public Future<Void> retire() {
    retiring = true;
    long delay = parts.gates().get().config().shutdownDelay().toMillis();
    return delay == 0 ? stop() : vertx.timer(delay).transform(waited -> stop());
  }

  /** At once reports not ready, drains, gives the lease up and stops the stores. Never fails. */
  public Future<Void> stop() {
    return core.stop();
  }
}

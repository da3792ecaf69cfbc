package io.portcullis.listener;

import io.portcullis.config.ListenerConfig;
import io.portcullis.gate.Refusal;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The first to see each request on an event loop: refuses what is unsound, passes the rest on. */
final class Reception {
  private static final Logger LOG = LoggerFactory.getLogger(Reception.class);
  private static final Refusal TOO_MANY_CONNECTIONS =
      Refusal.of(503, "too_many_connections", "the gateway has as many connections as it may");

  private final ListenerConfig config;
  private final Connections connections;
  private final Handler<HttpServerRequest> next;

  Reception(ListenerConfig config, Connections connections, Handler<HttpServerRequest> next) {
    this.config = config;
    this.connections = connections;
    this.next = next;
  }

  HttpServer serve(HttpServer server) {
    return server
        .connectionHandler(this::onConnection)
        .requestHandler(this::onRequest)
        .invalidRequestHandler(this::onUndecodable)
        // The message may quote what the client sent.
        .exceptionHandler(e -> LOG.debug("A client's connection failed: {}", e.getClass()));
  }

  private void onConnection(HttpConnection connection) {
    if (connection.protocolVersion() == HttpVersion.HTTP_2) {
      connections.guardOf(connection).onHttp2(connection);
    }
  }

  private void onRequest(HttpServerRequest request) {
    ConnectionGuard guard = connections.guardOf(request.connection());
    if (guard.isEnding()) {
      return;
    }
    guard.onRequest(request);
    Refusal refusal = guard.isSurplus() ? TOO_MANY_CONNECTIONS : RequestChecks.fault(request);
    if (refusal == null) {
      next.handle(request);
      return;
    }
    if (request.version() == HttpVersion.HTTP_2) {
      refuse(request, refusal);
    } else {
      guard.endWith(() -> refuse(request, refusal));
    }
  }

  /** Vert.x closes the connection once this is answered. */
  private void onUndecodable(HttpServerRequest request) {
    if (!Channels.of(request.connection()).isOpen()
        || connections.guardOf(request.connection()).isEnding()) {
      // The decoder also reports a head that a close cut short, when there is nobody to refuse.
      return;
    }
    Throwable cause = request.decoderResult().cause();
    refuse(request, RequestChecks.undecodable(cause, config.bounds().maxHeaderBytes()));
  }

  private void refuse(HttpServerRequest request, Refusal refusal) {
    connections.noteRefusal(refusal.code());
    String id = RequestIds.of(request.headers());
    HttpServerResponse response = request.response().putHeader(RequestIds.HEADER, id);
    if (request.version() != HttpVersion.HTTP_2) {
      response.putHeader(HttpHeaders.CONNECTION, HttpHeaders.CLOSE);
    }
    refusal.send(response, id);
  }
}

package io.portcullis.proxy;

import io.portcullis.config.CorsConfig;
import io.portcullis.config.PathPattern;
import io.portcullis.config.RouteConfig;
import io.portcullis.gate.Call;
import io.portcullis.gate.Gate;
import io.portcullis.gate.Refusal;
import io.portcullis.gate.Verdict;
import io.portcullis.listener.RequestIds;
import io.portcullis.routing.Routing;
import io.vertx.core.Handler;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends each request of one event loop its way: to a preflight, a reserved path, or the gate. */
final class Dispatcher implements Handler<HttpServerRequest> {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
  private static final String RESERVED = "/" + PathPattern.RESERVED + "/";
  private static final Refusal NOT_PROXIED =
      Refusal.of(404, "not_found", "this route is forwarded by a front proxy, not by the gateway");
  private static final Refusal OVERLOADED =
      Refusal.of(503, "overloaded", "the gateway gets more requests than it can serve; try again");

  private final Loop loop;
  private final Shared shared;
  private final ReservedPaths reserved;
  private final Shedder shedder;

  Dispatcher(Loop loop, ReservedPaths reserved) {
    this.loop = loop;
    this.shared = loop.shared();
    this.reserved = reserved;
    this.shedder =
        new Shedder(task -> loop.context().runOnContext(turn -> task.run()), System::nanoTime);
  }

  @Override
  public void handle(HttpServerRequest request) {
    long changesSeen = shared.changes();
    Gate gate = shared.gate();
    Peer peer = Peer.of(request.connection(), gate.config().trustedProxies());
    Visit visit = new Visit(request, peer, callOf(request, peer), shared.observer());
    try {
      if (shed(gate, visit) || answeredPreflight(gate, visit)) {
        return;
      }
      if (request.uri().startsWith(RESERVED)) {
        serveReserved(gate, visit);
        return;
      }
      visit.receiveBody();
      loop.whenDecided(
          gate.admit(visit.call()), verdict -> onVerdict(gate, changesSeen, visit, verdict));
    } catch (RuntimeException e) {
      LOG.error("Request {} could not be handled", visit.call().requestId(), e);
      visit.refuse(Failures.INTERNAL);
    }
  }

  private static Call callOf(HttpServerRequest request, Peer peer) {
    MultiMap headers = request.headers();
    String host = headers.get(HttpHeaders.HOST);
    if (request.version() == HttpVersion.HTTP_2) {
      host = Objects.toString(request.authority(), null);
      joinCookies(headers);
    }
    return new Call(
        request.method().name(),
        host,
        request.uri(),
        headers,
        peer.clientAddress(headers),
        RequestIds.of(headers));
  }

  /** HTTP/2 may split the cookies over several fields, and HTTP/1 may not. */
  private static void joinCookies(MultiMap headers) {
    List<String> cookies = headers.getAll(HttpHeaders.COOKIE);
    if (cookies.size() > 1) {
      headers.set(HttpHeaders.COOKIE, String.join("; ", cookies));
    }
  }

  private boolean shed(Gate gate, Visit visit) {
    if (!shedder.refuses()) {
      return false;
    }
    visit.receiveBody();
    visit.setRoute(null, corsOf(gate, null));
    visit.refuse(OVERLOADED);
    return true;
  }

  /** Where no CORS is configured, a preflight is a request like any other. */
  private static boolean answeredPreflight(Gate gate, Visit visit) {
    String method = Cors.preflightMethod(visit.request());
    // A front proxy would take the 204 for leave to forward.
    if (method == null || ReservedPaths.isForwardAuth(visit.request().path())) {
      return false;
    }
    RouteConfig route = routeOf(gate, visit.call(), method);
    CorsConfig cors = corsOf(gate, route);
    if (cors == null) {
      return false;
    }
    visit.setRoute(route, null);
    if (Cors.grantPreflight(cors, visit.request().headers(), visit.response().headers())) {
      visit.response().setStatusCode(204);
      visit.addOwnHeaders();
      visit.end(null);
    } else {
      visit.refuse(Failures.CORS);
    }
    return true;
  }

  private void serveReserved(Gate gate, Visit visit) {
    visit.setRoute(null, corsOf(gate, null));
    visit.addOwnHeaders();
    visit.response().endHandler(end -> visit.conclude()).closeHandler(closed -> visit.conclude());
    reserved.handle(visit.request(), visit.call(), gate, visit.peer().trusted(), visit::standFor);
  }

  private void onVerdict(Gate gate, long changesSeen, Visit visit, Verdict verdict) {
    if (verdict instanceof Verdict.Admitted admitted) {
      RouteConfig route = admitted.match().route();
      visit.setRoute(route, corsOf(gate, route));
      visit.setVerdict(verdict);
      if (!route.upstream().isProxied()) {
        visit.refuse(NOT_PROXIED);
        return;
      }
      Pass pass = new Pass(shared, visit.call(), gate, changesSeen, admitted);
      if (visit.upload() == null) {
        forward(visit, pass);
      } else {
        // By then, what came with the head is known: often the whole body, or that there is none.
        loop.context().runOnContext(turnEnded -> forward(visit, pass));
      }
    } else {
      RouteConfig route = routeOf(gate, visit.call(), visit.call().method());
      visit.setRoute(route, corsOf(gate, route == null || route.hide() ? null : route));
      visit.setVerdict(verdict);
      visit.refuse((Refusal) verdict);
    }
  }

  private void forward(Visit visit, Pass pass) {
    if (visit.response().closed()) {
      visit.conclude();
    } else {
      new Exchange(loop, visit, pass).start();
    }
  }

  private static @Nullable RouteConfig routeOf(Gate gate, Call call, String method) {
    Routing routing = gate.routes().resolve(method, call.host(), call.uri(), name -> null);
    return routing instanceof Routing.Matched matched ? matched.route() : null;
  }

  private static @Nullable CorsConfig corsOf(Gate gate, @Nullable RouteConfig route) {
    CorsConfig cors = route == null ? gate.config().cors() : route.cors();
    return cors == null || cors.isOff() ? null : cors;
  }
}

package io.portcullis.proxy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import io.netty.util.AsciiString;
import io.portcullis.config.UpstreamConfig;
import io.portcullis.listener.RequestIds;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.HostAndPort;
import org.jspecify.annotations.Nullable;

/**
 * The request line and headers that an upstream receives.
 *
 * @param headers all but Host and what frames the body; each was validated as it was added
 */
record RequestHead(HttpMethod method, String target, HostAndPort authority, MultiMap headers) {
  /** From this length a value is worth turning into bytes, which are checked and sent faster. */
  private static final int LONG_VALUE = 64;

  private static final CharSequence PROTO = HttpHeaders.createOptimized("X-Forwarded-Proto");
  private static final CharSequence HOST = HttpHeaders.createOptimized("X-Forwarded-Host");
  private static final CharSequence PREFIX = HttpHeaders.createOptimized("X-Forwarded-Prefix");
  private static final CharSequence TE = HttpHeaders.createOptimized("te");

  /** Written anew or answered here. CGI turns {@code Proxy} into the variable HTTP_PROXY. */
  private static final HeaderNames NOT_COPIED =
      new HeaderNames("host", "expect", "trailer", "proxy", "x-request-id", "x-forwarded-for");

  private static final HeaderNames FORWARDING = new HeaderNames("forwarded", "x-real-ip");

  static RequestHead of(Visit visit, Pass pass, Endpoint endpoint, boolean http2) {
    HttpServerRequest request = visit.request();
    UpstreamConfig upstream = pass.upstream();
    String path = pass.path();
    boolean strips = isUnder(path, upstream.stripPrefix());
    String rest = strips ? path.substring(upstream.stripPrefix().length()) : path;
    boolean preserves = upstream.preserveHost() && request.authority() != null;

    MultiMap headers = HttpHeaders.headers();
    copyClientHeaders(visit, pass, headers);
    addForwarding(visit, headers);
    if (strips) {
      headers.set(PREFIX, requireNonNullElse(headers.get(PREFIX), "") + upstream.stripPrefix());
    }
    addHopHeaders(visit, headers, http2);
    headers.add(RequestIds.HEADER, visit.call().requestId());
    pass.addIdentity(headers);
    return new RequestHead(
        request.method(),
        target(endpoint.url().basePath(), rest, pass.query()),
        preserves ? request.authority() : endpoint.authority(),
        headers);
  }

  boolean declaresLength() {
    return headers.contains(HttpHeaders.CONTENT_LENGTH);
  }

  private static boolean isUnder(String path, String prefix) {
    return !prefix.isEmpty()
        && path.startsWith(prefix)
        && (path.length() == prefix.length() || path.charAt(prefix.length()) == '/');
  }

  private static String target(String basePath, String rest, @Nullable String query) {
    String path = basePath.isEmpty() ? (rest.isEmpty() ? "/" : rest) : basePath + rest;
    return query == null ? path : path + '?' + query;
  }

  private static void copyClientHeaders(Visit visit, Pass pass, MultiMap to) {
    MultiMap from = visit.request().headers();
    HopByHop hopByHop = HopByHop.of(from);
    boolean trusted = visit.peer().trusted();
    from.forEach(
        (name, value) -> {
          boolean dropped =
              hopByHop.contains(name)
                  || NOT_COPIED.contains(name)
                  || pass.isReserved(name)
                  // A proxy in front cleans the usual spelling only.
                  || (isForwarding(name) && (!trusted || !isHyphenated(name)));
          if (!dropped) {
            to.add(name, value.length() < LONG_VALUE ? value : bytesOf(value));
          }
        });
  }

  /** A value that was received has one character for each byte. */
  private static CharSequence bytesOf(String value) {
    return new AsciiString(value.getBytes(ISO_8859_1), false);
  }

  private static boolean isForwarding(String name) {
    return HeaderNames.startsWith(name, "x-forwarded-") || FORWARDING.contains(name);
  }

  private static boolean isHyphenated(String name) {
    return name.chars().allMatch(c -> c == '-' || Character.isLetterOrDigit(c));
  }

  private static void addForwarding(Visit visit, MultiMap to) {
    Peer peer = visit.peer();
    MultiMap from = visit.request().headers();
    String chain = peer.address();
    if (peer.trusted() && from.contains(Peer.FORWARDED_FOR)) {
      chain = String.join(", ", from.getAll(Peer.FORWARDED_FOR)) + ", " + chain;
    } else if (peer.trusted() && !chain.equals(visit.call().clientAddress())) {
      chain = requireNonNullElse(visit.call().clientAddress(), "unknown") + ", " + chain;
    }
    to.add(Peer.FORWARDED_FOR, chain);
    if (!to.contains(PROTO)) {
      to.add(PROTO, visit.request().isSSL() ? "https" : "http");
    }
    String host = visit.call().host();
    if (host != null && !to.contains(HOST)) {
      to.add(HOST, host);
    }
  }

  private static void addHopHeaders(Visit visit, MultiMap to, boolean http2) {
    MultiMap from = visit.request().headers();
    if (visit.wantsWebSocket()) {
      to.add(HttpHeaders.CONNECTION, HttpHeaders.UPGRADE).add(HttpHeaders.UPGRADE, "websocket");
    } else if (from.contains(TE)
        && HopByHop.items(from.getAll(TE)).stream().anyMatch("trailers"::equalsIgnoreCase)) {
      to.add(TE, "trailers");
      if (!http2) {
        to.add(HttpHeaders.CONNECTION, TE);
      }
    }
  }
}

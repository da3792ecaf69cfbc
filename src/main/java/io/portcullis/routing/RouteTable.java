package io.portcullis.routing;

import static io.portcullis.policy.Text.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.portcullis.config.Ambiguity;
import io.portcullis.config.GatewayConfig;
import io.portcullis.config.HostNames;
import io.portcullis.config.LetterCase;
import io.portcullis.config.PathPattern;
import io.portcullis.config.RouteConfig;
import io.portcullis.routing.Routing.Matched;
import io.portcullis.routing.Routing.Unroutable;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Finds the route of a request. Immutable and thread-safe. */
public final class RouteTable {
  private static final Unroutable INVALID_TARGET =
      Unroutable.badRequest(
          "invalid_target", "the request target is not a path with an optional query");
  private static final Unroutable INVALID_HOST =
      Unroutable.badRequest(
          "invalid_host", "the host is malformed, or the target names another one");

  private final List<RouteConfig> routes;
  private final RouteTrie exact;
  private final RouteTrie ignoringCase;
  private final boolean hasHosts;
  private final boolean hasCapitals;

  private RouteTable(List<RouteConfig> routes) {
    this.routes = routes.stream().sorted(Precedence.ORDER).toList();
    this.hasHosts = routes.stream().anyMatch(route -> route.host() != null);
    this.hasCapitals =
        routes.stream()
            .map(route -> route.path().shape())
            .anyMatch(shape -> !LetterCase.fold(shape).equals(shape));
    this.exact = RouteTrie.of(routes, UnaryOperator.identity());
    this.ignoringCase = hasCapitals ? RouteTrie.of(routes, LetterCase::fold) : exact;
  }

  public static RouteTable of(GatewayConfig config) {
    return new RouteTable(config.routes());
  }

  /**
   * A URI that a person typed or JSON carried, as an HTTP server would pass it to {@link #resolve}.
   */
  public static String asSent(String uri) {
    return new String(uri.getBytes(UTF_8), ISO_8859_1);
  }

  /** Every route, each before those that it wins against. */
  public List<RouteConfig> routes() {
    return routes;
  }

  /**
   * Routes a request.
   *
   * @param host the Host header or {@code :authority}, with any port
   * @param rawUri the request target, with one character for each byte that was sent
   * @param header finds a header by its lower-case name, which is no String, as Vert.x's maps do
   */
  public Routing resolve(
      String method,
      @Nullable String host,
      String rawUri,
      Function<CharSequence, @Nullable String> header) {
    RequestTarget target = RequestTarget.parse(rawUri);
    if (target == null) {
      return INVALID_TARGET;
    }
    String sentHost = host != null ? host : target.authority();
    String hostName = hasHosts && sentHost != null ? HostNames.canonical(sentHost) : null;
    if ((hasHosts && sentHost != null && hostName == null)
        || !agrees(target.authority(), sentHost)) {
      return INVALID_HOST;
    }
    CanonicalPath path = CanonicalPath.of(target.path());
    RouteGroup group = isReserved(path) ? null : exact.find(path.segments(), hostName);
    RouteConfig route = group == null ? null : group.routeFor(method);

    Ambiguity ambiguity = firstRefused(path, route);
    if (ambiguity == null
        && !tolerates(route, Ambiguity.METHOD_OVERRIDE)
        && MethodOverrides.arePresent(target.query(), header)) {
      ambiguity = Ambiguity.METHOD_OVERRIDE;
    }
    if (ambiguity != null) {
      return Unroutable.ambiguous(ambiguity);
    }
    if (route == null) {
      return group == null ? Unroutable.NOT_FOUND : group.refusal();
    }
    Routing routing =
        dependsOnCase(path, hostName, route)
            ? Unroutable.ambiguous(Ambiguity.LETTER_CASE)
            : match(route, method, target, path);
    return route.hide() && routing instanceof Unroutable ? Unroutable.NOT_FOUND : routing;
  }

  /** Lines for a person: what happens to a request, and why other routes that fit its path lost. */
  public List<String> explain(String method, @Nullable String host, String uri) {
    String sent = asSent(uri);
    return RouteExplanation.of(
        routes, resolve(method, host, sent, name -> null), method, host, sent);
  }

  /** A target in absolute form could otherwise be checked for one host and served by another. */
  private static boolean agrees(@Nullable String authority, @Nullable String host) {
    if (authority == null || host == null) {
      return true;
    }
    String name = HostNames.canonical(authority);
    return name != null && name.equals(HostNames.canonical(host));
  }

  static boolean isReserved(CanonicalPath path) {
    return !path.segments().isEmpty() && path.segments().get(0).equals(PathPattern.RESERVED);
  }

  private static @Nullable Ambiguity firstRefused(CanonicalPath path, @Nullable RouteConfig route) {
    if (path.ambiguities().isEmpty()) {
      return null;
    }
    for (Ambiguity ambiguity : path.ambiguities()) {
      if (!tolerates(route, ambiguity)) {
        return ambiguity;
      }
    }
    return null;
  }

  private static boolean tolerates(@Nullable RouteConfig route, Ambiguity ambiguity) {
    return route != null && route.tolerates(ambiguity);
  }

  private boolean dependsOnCase(CanonicalPath path, @Nullable String host, RouteConfig route) {
    if (route.tolerates(Ambiguity.LETTER_CASE) || (!hasCapitals && isLowerCaseAscii(path.text()))) {
      return false;
    }
    RouteGroup group =
        ignoringCase.find(path.segments().stream().map(LetterCase::fold).toList(), host);
    return group == null || !group.contains(route);
  }

  private static boolean isLowerCaseAscii(String encodedPath) {
    for (int i = 0; i < encodedPath.length(); i++) {
      char c = encodedPath.charAt(i);
      if (c == '%' || (c >= 'A' && c <= 'Z')) {
        return false;
      }
    }
    return true;
  }

  private static Routing match(
      RouteConfig route, String method, RequestTarget target, CanonicalPath path) {
    List<PathPattern.Segment> pattern = route.path().segments();
    Map<String, String> params = Map.of();
    for (int i = 0; i < pattern.size(); i++) {
      if (pattern.get(i) instanceof PathPattern.Parameter parameter) {
        String sent = path.segments().get(i);
        String value = ParameterValues.canonical(parameter.type(), sent);
        if (value == null) {
          return wrongType(parameter);
        }
        if (!value.equals(sent) && !route.tolerates(Ambiguity.NON_CANONICAL_PARAMETER)) {
          return Unroutable.ambiguous(Ambiguity.NON_CANONICAL_PARAMETER);
        }
        params = with(params, parameter.name(), value);
      }
    }
    boolean rewritten = !path.text().equalsIgnoreCase(target.path());
    return new Matched(route, method, path.text(), target.query(), params, rewritten);
  }

  /** Most routes have one parameter at most, which needs no hash table. */
  private static Map<String, String> with(Map<String, String> params, String name, String value) {
    if (params.isEmpty()) {
      return Map.of(name, value);
    }
    Map<String, String> more = new HashMap<>(params);
    more.put(name, value);
    return Collections.unmodifiableMap(more);
  }

  private static Unroutable wrongType(PathPattern.Parameter parameter) {
    String wanted = parameter.type() == PathPattern.Type.INT ? "a 64-bit integer" : "a UUID";
    return Unroutable.badRequest(
        "invalid_parameter", "the path parameter " + quote(parameter.name()) + " is not " + wanted);
  }
}

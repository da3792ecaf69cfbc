package io.portcullis.gate;

import static io.portcullis.policy.Text.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;

import io.netty.handler.codec.http.QueryStringDecoder;
import io.portcullis.config.AuthenticatorConfig;
import io.portcullis.config.GatewayConfig;
import io.portcullis.policy.AddressRanges;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.routing.Routing;
import io.vertx.core.MultiMap;
import java.nio.charset.StandardCharsets;
import java.util.AbstractMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes the {@code request} variable of conditions. */
public final class RequestVariable {
  private static final List<String> USUAL_CREDENTIALS =
      List.of("authorization", "proxy-authorization", "cookie", "x-api-key");

  private static final int MOST_PARAMETERS = 1000;

  /** Conditions are policy, and their errors are shown; neither should handle credentials. */
  private final Set<String> withheld = new HashSet<>(USUAL_CREDENTIALS);

  RequestVariable(GatewayConfig config) {
    for (AuthenticatorConfig authenticator : config.authenticators().values()) {
      if (authenticator instanceof AuthenticatorConfig.Custom custom) {
        withheld.add(custom.header().toLowerCase(Locale.ROOT));
      }
    }
  }

  Map<String, Object> of(Call call, Routing.Matched match) {
    Map<String, Object> request = withoutHeaders(call, match);
    request.put("headers", headers(call.headers()));
    return request;
  }

  /** For a request whose headers are not known. The caller may change the map. */
  public static Map<String, Object> withoutHeaders(Call call, Routing.Matched match) {
    String path = match.path();
    String query = match.query();
    Map<String, Object> request = new HashMap<>();
    request.put("method", call.method());
    // Routes ignore a trailing slash, so it must not get a request past a condition either.
    request.put(
        "path",
        path.length() > 1 && path.endsWith("/") ? path.substring(0, path.length() - 1) : path);
    request.put("params", match.params());
    Map<String, String> parameters = query == null ? Map.of() : parameters(query);
    if (parameters != null) {
      request.put("query", parameters);
    }
    if (call.clientAddress() != null) {
      request.put("ip", AddressRanges.canonical(call.clientAddress()));
    }
    return request;
  }

  private Map<String, String> headers(MultiMap sent) {
    Map<String, String> headers = new HashMap<>();
    sent.forEach(
        (name, value) ->
            headers.merge(name.toLowerCase(Locale.ROOT), value, (a, b) -> a + ", " + b));
    headers.keySet().removeAll(withheld);
    return headers;
  }

  /**
   * Null if servers would read the query in different ways, so that a condition on it fails: they
   * take the first of two values or the last, and skip a broken escape or keep it.
   */
  private static @Nullable Map<String, String> parameters(String query) {
    if (query.chars().filter(c -> c == '&').count() >= MOST_PARAMETERS) {
      return null;
    }
    try {
      String text = new String(query.getBytes(StandardCharsets.ISO_8859_1), UTF_8);
      Map<String, List<String>> all =
          new QueryStringDecoder(text, UTF_8, false, MOST_PARAMETERS, true).parameters();
      return new SingleValues(all);
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  /** A query in which reading a parameter that has several values is an error. */
  private static final class SingleValues extends AbstractMap<String, String> {
    private final Map<String, List<String>> all;

    SingleValues(Map<String, List<String>> all) {
      this.all = all;
    }

    @Override
    public boolean containsKey(Object name) {
      return all.containsKey(name);
    }

    @Override
    public @Nullable String get(Object name) {
      List<String> values = all.get(name);
      return values == null ? null : only(name, values);
    }

    @Override
    public Set<Entry<String, String>> entrySet() {
      return all.entrySet().stream()
          .map(it -> Map.entry(it.getKey(), only(it.getKey(), it.getValue())))
          .collect(toSet());
    }

    private static String only(Object name, List<String> values) {
      if (Set.copyOf(values).size() > 1) {
        throw new InvalidValueException("the query has several values for " + quote(name));
      }
      return values.get(0);
    }
  }
}

package io.portcullis.gate;

import io.portcullis.format.JsonText;
import io.portcullis.routing.Routing;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An answer in place of the one that was asked for, sent as an RFC 9457 problem.
 *
 * @param code stable, for programs
 * @param members further members of the body
 * @param decision the denial behind it, which is recorded and never sent
 */
public record Refusal(
    int status,
    String code,
    String detail,
    Map<String, String> headers,
    Map<String, Object> members,
    @Nullable Decision decision)
    implements Verdict {

  private static final String RETRY_AFTER_SECONDS = "1";

  public static Refusal of(int status, String code, String detail) {
    Map<String, String> headers =
        status == 503 ? Map.of("Retry-After", RETRY_AFTER_SECONDS) : Map.of();
    return new Refusal(status, code, detail, headers, Map.of(), null);
  }

  public static Refusal of(Routing.Unroutable unroutable) {
    Refusal refusal = of(unroutable.status(), unroutable.code(), unroutable.detail());
    return unroutable.allow() == null ? refusal : refusal.withHeader("Allow", unroutable.allow());
  }

  /** No credential was shown. */
  static Refusal unauthenticated() {
    return of(401, "unauthenticated", "this request needs a credential")
        .withHeader("WWW-Authenticate", "Bearer realm=\"portcullis\"");
  }

  /** A credential was shown, and is no good. */
  public static Refusal invalidCredential(String why) {
    return of(401, "invalid_credential", why)
        .withHeader("WWW-Authenticate", "Bearer realm=\"portcullis\", error=\"invalid_token\"");
  }

  public Refusal withHeader(String name, String value) {
    return new Refusal(status, code, detail, plus(headers, name, value), members, decision);
  }

  public Refusal with(String member, Object value) {
    return new Refusal(status, code, detail, headers, plus(members, member, value), decision);
  }

  Refusal because(@Nullable Decision denial) {
    return new Refusal(status, code, detail, headers, members, denial);
  }

  private static <V> Map<String, V> plus(Map<String, V> map, String key, V value) {
    Map<String, V> more = new LinkedHashMap<>(map);
    more.put(key, value);
    return Collections.unmodifiableMap(more);
  }

  /** Ends a response that has not begun. */
  public void send(HttpServerResponse response, String requestId) {
    String body = body(response.setStatusCode(status).getStatusMessage(), requestId);
    headers.forEach(response::putHeader);
    response
        .putHeader(HttpHeaders.CONTENT_TYPE, "application/problem+json")
        .putHeader(HttpHeaders.CACHE_CONTROL, "no-store")
        .end(body);
  }

  /** The problem as JSON, under the name of its status. */
  public String body(String title, String requestId) {
    Map<String, Object> body = new LinkedHashMap<>();
    body.put("type", "about:blank");
    body.put("title", title);
    body.put("status", status);
    body.put("code", code);
    body.put("detail", detail);
    body.putAll(members);
    body.put("requestId", requestId);
    return JsonText.compact(body) + "\n";
  }
}

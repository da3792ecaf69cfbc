package io.portcullis.routing;

import static java.util.Objects.requireNonNull;

import io.portcullis.config.Actions;
import io.portcullis.config.Ambiguity;
import io.portcullis.config.RouteConfig;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Requirement;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a request goes, or why it goes nowhere. */
public sealed interface Routing {
  /**
   * A request and its route.
   *
   * @param path the canonical path, percent-encoded: what was checked and what is forwarded
   * @param query as it was sent, without the question mark
   * @param params the path parameters, decoded
   * @param rewritten whether the path differs from the one sent by more than the case of its
   *     escapes; a door that cannot forward the canonical path has to refuse the request then
   */
  record Matched(
      RouteConfig route,
      String method,
      String path,
      @Nullable String query,
      Map<String, String> params,
      boolean rewritten)
      implements Routing {

    /** The path and query to send to the upstream. */
    public String uri() {
      return query == null ? path : path + '?' + query;
    }

    /**
     * The route's requirement with its placeholders filled in.
     *
     * @throws InvalidValueException if a parameter cannot stand where it is inserted
     */
    public Requirement requirement() {
      return route.requirement().bind(this::placeholder);
    }

    /** The value of a placeholder of the route's requirement: a parameter, or the action. */
    String placeholder(String name) {
      return requireNonNull(
          name.equals(Actions.PLACEHOLDER) ? Actions.of(method) : params.get(name), name);
    }
  }

  /**
   * A refusal, before any credential is looked at.
   *
   * @param code stable, for a problem response
   * @param allow the value of the Allow header of a 405
   */
  record Unroutable(int status, String code, String detail, @Nullable String allow)
      implements Routing {
    /** Also the answer of a hidden route, which must look the same. */
    public static final Unroutable NOT_FOUND =
        new Unroutable(404, "not_found", "no route matches this request", null);

    static Unroutable badRequest(String code, String detail) {
      return new Unroutable(400, code, detail, null);
    }

    static Unroutable ambiguous(Ambiguity ambiguity) {
      return badRequest(ambiguity.name().toLowerCase(Locale.ROOT), ambiguity.description());
    }

    static Unroutable methodNotAllowed(String allow) {
      return new Unroutable(405, "method_not_allowed", "this path takes " + allow, allow);
    }
  }
}

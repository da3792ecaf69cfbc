package io.portcullis.admin.authzen;

import io.portcullis.config.PathPattern;
import io.portcullis.config.RouteConfig;
import io.portcullis.config.TenantMode;
import io.portcullis.engine.Circumstances;
import io.portcullis.gate.Call;
import io.portcullis.gate.Gate;
import io.portcullis.gate.HeaderText;
import io.portcullis.gate.RefusalException;
import io.portcullis.gate.RequestVariable;
import io.portcullis.gate.TenantChoice;
import io.portcullis.policy.Caller;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.routing.RouteTable;
import io.portcullis.routing.Routing;
import io.vertx.core.http.HttpHeaders;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.regex.Pattern;

/** Puts a query about the resource type {@code route} to the route table. */
final class AuthZenRoutes {
  private static final Pattern TEMPLATE = Pattern.compile("[^?]*/(\\{[^/?]*}(/[^?]*)?|\\*\\*)");

  // Values that pass a parameter's type check, and that no route is likely to spell out.
  private static final String ANY_VALUE = String.valueOf(Long.MAX_VALUE);
  private static final String ANY_UUID = new UUID(-1, -1).toString();

  /** For {@code **}: deep enough to pass the routes with parameters in its place. */
  private static final String ANY_REST = ("/" + ANY_VALUE).repeat(8);

  private final Gate gate;

  AuthZenRoutes(Gate gate) {
    this.gate = gate;
  }

  AuthZenPlan plan(AuthZenQuery query) {
    String id = query.resource().id();
    boolean isTemplate = TEMPLATE.matcher(id).matches();
    String uri = RouteTable.asSent(isTemplate ? instanceOf(PathPattern.parse(id), query) : id);
    Object named = query.circumstances().overlays().resource().values().get("host");
    String host = named instanceof String text ? text : null;
    Routing routing = gate.routes().resolve(query.action(), host, uri, header -> null);
    if (routing instanceof Routing.Unroutable refused) {
      return denied(query, refused.code(), refused.detail());
    }
    Routing.Matched match = (Routing.Matched) routing;
    if (match.rewritten() && !isTemplate) {
      return denied(query, "non_canonical_path", "the path is not in its canonical form");
    }
    if (match.route().isPublic()) {
      return new AuthZenPlan.Settled(query.scope(), true, "public", "the route is public");
    }
    if (isTemplate && usesParameters(match.route())) {
      return denied(query, "path_required", "this route decides by its parameters; give a path");
    }
    Call call =
        new Call(
            query.action(), host, uri, HttpHeaders.headers(), query.circumstances().address(), "");
    try {
      return ask(query, call, match, isTemplate);
    } catch (InvalidValueException | RefusalException e) {
      return denied(query, "invalid_parameter", String.valueOf(e.getMessage()));
    }
  }

  private AuthZenPlan ask(
      AuthZenQuery query, Call call, Routing.Matched match, boolean isTemplate) {
    RouteConfig route = match.route();
    Scope scope = Scope.GLOBAL;
    if (route.tenant() != TenantMode.NONE) {
      Map<String, String> params = isTemplate ? Map.of() : match.params();
      Scope inUrl =
          new TenantChoice(gate.config().tenancy())
              .scopeOf(call, params, Caller.of(query.subject()), TenantMode.OPTIONAL);
      scope = AuthZenQuery.agreed(query.scope(), inUrl);
    }
    if (scope.isGlobal() && route.tenant() == TenantMode.REQUIRED) {
      return denied(query, "tenant_required", "this route needs a tenant");
    }
    Circumstances asked = query.circumstances();
    Circumstances circumstances =
        new Circumstances(
            asked.address(),
            () -> requestVariable(call, match, isTemplate),
            asked.context(),
            asked.overlays(),
            null);
    return new AuthZenPlan.Ask(query.subject(), scope, match.requirement(), circumstances, route);
  }

  /**
   * What the asker has not told is left out, so that a condition on it fails and does not guess.
   */
  private static Map<String, Object> requestVariable(
      Call call, Routing.Matched match, boolean isTemplate) {
    Map<String, Object> request = RequestVariable.withoutHeaders(call, match);
    if (isTemplate) {
      request.keySet().removeAll(Set.of("path", "params", "query"));
    }
    return request;
  }

  /** A path that takes the template's route, whatever names the asker has for its parameters. */
  private String instanceOf(PathPattern template, AuthZenQuery query) {
    String shape = template.shape();
    String method = query.action().equals("HEAD") ? "GET" : query.action();
    PathPattern typed =
        gate.routes().routes().stream()
            .filter(route -> route.path().segments().size() == template.segments().size())
            .filter(route -> route.methods().isEmpty() || route.methods().contains(method))
            .map(RouteConfig::path)
            .filter(path -> path.shape().equals(shape))
            .findFirst()
            .orElse(template);
    StringJoiner path = new StringJoiner("/", "/", "").setEmptyValue(template.open() ? "" : "/");
    for (PathPattern.Segment segment : typed.segments()) {
      if (segment instanceof PathPattern.Parameter parameter) {
        path.add(parameter.type() == PathPattern.Type.UUID ? ANY_UUID : ANY_VALUE);
      } else {
        path.add(HeaderText.encode(((PathPattern.Literal) segment).text()));
      }
    }
    return path + (template.open() ? ANY_REST : "");
  }

  private static boolean usesParameters(RouteConfig route) {
    return route
        .requirement()
        .flatten()
        .anyMatch(
            part ->
                part instanceof Requirement.Unbound unbound
                    && !Collections.disjoint(
                        unbound.placeholders(), route.path().parameterNames()));
  }

  private static AuthZenPlan denied(AuthZenQuery query, String reason, String detail) {
    return new AuthZenPlan.Settled(query.scope(), false, reason, detail);
  }
}

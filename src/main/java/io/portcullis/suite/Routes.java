package io.portcullis.suite;

import static io.portcullis.policy.Text.quote;
import static java.util.Objects.requireNonNull;

import io.portcullis.config.AuthenticatorConfig;
import io.portcullis.config.GatewayConfig;
import io.portcullis.config.RouteConfig;
import io.portcullis.identity.Outcome;
import io.portcullis.policy.Caller;
import io.portcullis.routing.RouteTable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A config that suites name, and its route table. */
record Routes(GatewayConfig config, RouteTable table) {
  static Routes of(GatewayConfig config) {
    return new Routes(config, RouteTable.of(config));
  }

  /**
   * The caller as the route's first authenticator of its guard would present it, with the roles
   * that its claims confer.
   *
   * @param caller null for a request with no credential
   */
  Outcome identify(@Nullable Caller caller, RouteConfig route) {
    if (caller == null) {
      return new Outcome.Anonymous();
    }
    String guard = caller.subject().guard();
    for (String name : route.authenticators()) {
      AuthenticatorConfig authenticator = requireNonNull(config.authenticators().get(name));
      if (authenticator.vouchesFor(guard)) {
        Caller known = caller.withClaimedRoles(claimedRoles(authenticator, caller.claims()));
        return new Outcome.Identified(known, name, Long.MAX_VALUE);
      }
    }
    return new Outcome.Rejected("no authenticator of the route has the guard " + quote(guard));
  }

  private static List<String> claimedRoles(
      AuthenticatorConfig authenticator, Map<String, Object> claims) {
    if (authenticator instanceof AuthenticatorConfig.Jwt jwt) {
      return jwt.claims().rolesIn(claims);
    }
    return authenticator instanceof AuthenticatorConfig.Introspection introspection
        ? introspection.claims().rolesIn(claims)
        : List.of();
  }
}

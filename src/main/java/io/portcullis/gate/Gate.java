package io.portcullis.gate;

import io.portcullis.config.GatewayConfig;
import io.portcullis.config.RouteConfig;
import io.portcullis.failure.UnavailableException;
import io.portcullis.identity.ApiKeys;
import io.portcullis.identity.Authenticators;
import io.portcullis.identity.CustomAuthenticators;
import io.portcullis.identity.CustomCheck;
import io.portcullis.identity.IdentitySigner;
import io.portcullis.identity.Outcome;
import io.portcullis.policy.Caller;
import io.portcullis.routing.RouteTable;
import io.portcullis.routing.Routing;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes a request as far as its verdict: route, identify, pick the tenant, load the facts, decide.
 * There is one for each loaded config. Thread-safe.
 */
public final class Gate {
  private static final Logger LOG = LoggerFactory.getLogger(Gate.class);

  private final GatewayConfig config;
  private final RouteTable routes;
  private final Authenticators authenticators;
  private final ApiKeys apiKeys;
  private final CustomAuthenticators customAuthenticators;
  private final IdentitySigner signer;
  private final Decider decider;
  private final Admission admission;
  private final IdentityHeaders identityHeaders;

  /** One that has no extension to ask. */
  public Gate(
      GatewayConfig config,
      Authenticators authenticators,
      FactSource facts,
      IdentitySigner signer,
      InstantSource clock) {
    this(config, authenticators, facts, signer, Advisers.NONE, CustomCheck.NONE, clock);
  }

  public Gate(
      GatewayConfig config,
      Authenticators authenticators,
      FactSource facts,
      IdentitySigner signer,
      Advisers advisers,
      CustomCheck customCheck,
      InstantSource clock) {
    this.signer = signer;
    this.customAuthenticators = new CustomAuthenticators(config, customCheck, clock);
    this.apiKeys = new ApiKeys(config, facts::apiKey, clock);
    this.config = config;
    this.routes = RouteTable.of(config);
    this.authenticators = authenticators;
    this.decider = new Decider(facts, config.tenancy(), advisers, clock);
    this.admission = new Admission(config, decider);
    this.identityHeaders = new IdentityHeaders(config, signer);
  }

  public GatewayConfig config() {
    return config;
  }

  public RouteTable routes() {
    return routes;
  }

  public Authenticators authenticators() {
    return authenticators;
  }

  public Decider decider() {
    return decider;
  }

  public IdentityHeaders identityHeaders() {
    return identityHeaders;
  }

  public Admission admission() {
    return admission;
  }

  public IdentitySigner signer() {
    return signer;
  }

  public boolean acceptsApiKeys() {
    return apiKeys.areAccepted();
  }

  /**
   * Identifies the sender by an API key, a token or an extension. Fails if there is no telling.
   *
   * @param route null to accept every authenticator
   */
  public Future<Outcome> identify(MultiMap headers, String method, @Nullable RouteConfig route) {
    return ApiKeys.areIn(headers)
        ? apiKeys.authenticate(headers, route)
        : customAuthenticators.after(
            authenticators.authenticate(headers, method, route), headers, route);
  }

  /** The sender, by any authenticator. Fails with the 401 if there is none. */
  public Future<Caller> callerOf(MultiMap headers, String method) {
    return identify(headers, method, null).map(Admission::callerIn);
  }

  /** Never fails. The future is already complete if the token and the facts are warm. */
  public Future<Verdict> admit(Call call) {
    try {
      Routing routing = routes.resolve(call.method(), call.host(), call.uri(), call.headers()::get);
      return routing instanceof Routing.Matched match
          ? admit(call, match)
          : Future.succeededFuture(Refusal.of((Routing.Unroutable) routing));
    } catch (RuntimeException e) {
      return Future.succeededFuture(undecided(call, e));
    }
  }

  /** As {@link #admit(Call)}, for a request whose route is known. */
  public Future<Verdict> admit(Call call, Routing.Matched match) {
    RouteConfig route = match.route();
    if (route.isPublic()) {
      return Future.succeededFuture(Verdict.Admitted.toPublicRoute(match));
    }
    return admitAs(call, match, identify(call.headers(), call.method(), route));
  }

  /** As {@link #admit(Call)}, for a route that is not public and a sender identified elsewhere. */
  public Future<Verdict> admitAs(Call call, Routing.Matched match, Future<Outcome> identifying) {
    RouteConfig route = match.route();
    Future<Verdict> deciding =
        identifying.succeeded()
            ? admission.admit(call, match, identifying.result())
            : identifying.compose(outcome -> admission.admit(call, match, outcome));
    if (deciding.succeeded() && !route.hide()) {
      return deciding;
    }
    return deciding
        .map(verdict -> Admission.shown(route, verdict))
        .otherwise(cause -> undecided(call, cause));
  }

  /** The 503 for a failure on the way to a decision. Its cause is not a client's business. */
  public static Refusal undecided(Call call, Throwable cause) {
    if (cause instanceof UnavailableException) {
      LOG.debug("No decision on {}: {}", call, cause.getMessage());
    } else {
      LOG.error("No decision on {}", call, cause);
    }
    return Refusal.of(503, "unavailable", "no trustworthy decision is possible now; try again");
  }
}

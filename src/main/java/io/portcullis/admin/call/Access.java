package io.portcullis.admin.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.portcullis.config.Secret;
import io.portcullis.engine.Circumstances;
import io.portcullis.engine.Reason;
import io.portcullis.gate.Admission;
import io.portcullis.gate.Decider;
import io.portcullis.gate.Decision;
import io.portcullis.gate.Gate;
import io.portcullis.gate.Impersonation;
import io.portcullis.gate.RefusalException;
import io.portcullis.policy.Caller;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Says who is calling the admin API, and whether they may. */
public final class Access {
  private static final String BEARER = "Bearer ";

  private final Supplier<Gate> gates;
  private final byte[] adminToken;

  public Access(Supplier<Gate> gates, Secret adminToken) {
    this.gates = gates;
    this.adminToken = adminToken.reveal().getBytes(UTF_8);
  }

  /** Only the Authorization header counts: a cookie would open the API to other sites' pages. */
  public Future<Principal> identify(HttpServerRequest request) {
    if (request.headers().contains(Impersonation.HEADER)) {
      return Future.failedFuture(new RefusalException(Impersonation.NOT_HERE));
    }
    List<String> shown = request.headers().getAll(HttpHeaders.AUTHORIZATION);
    if (shown.size() == 1 && isAdminToken(shown.get(0))) {
      return Future.succeededFuture(Principal.ADMIN_TOKEN);
    }
    MultiMap headers = HttpHeaders.headers().add("Authorization", shown);
    return gates.get().callerOf(headers, request.method().name()).map(Principal::new);
  }

  /** Fails with 403 unless the principal meets a requirement in a scope. */
  public Future<Void> require(
      Principal principal, Scope scope, Requirement needed, String address) {
    Caller caller = principal.caller();
    if (caller == null || needed instanceof Requirement.Public) {
      return Future.succeededFuture();
    }
    return decide(caller, scope, needed, address)
        .compose(
            decision ->
                decision.isAllowed()
                    ? Future.succeededFuture()
                    : Future.failedFuture(
                        new RefusalException(
                            Admission.denial(decision, needs(needed, scope), false))));
  }

  public Future<Boolean> permits(
      Principal principal, Scope scope, Requirement needed, String address) {
    Caller caller = principal.caller();
    return caller == null
        ? Future.succeededFuture(true)
        : decide(caller, scope, needed, address).map(Access::isAllowed);
  }

  /** A revoked token is not a caller who may do nothing: it is no caller at all. */
  private static boolean isAllowed(Decision decision) {
    if (decision.reason() == Reason.CREDENTIAL_REVOKED) {
      throw new RefusalException(Admission.denial(decision, null, false));
    }
    return decision.isAllowed();
  }

  static String needs(Requirement needed, Scope scope) {
    return "this call needs the " + needed + " in " + scope;
  }

  /**
   * Nobody is allowed anything in a tenant that is unknown or disabled, yet someone must open it.
   */
  private Future<Decision> decide(Caller caller, Scope scope, Requirement needed, String address) {
    Decider decider = gates.get().decider();
    Circumstances circumstances = Circumstances.ofCheck(address, Map.of());
    return decider
        .decide(caller, scope, needed, circumstances)
        .compose(
            here ->
                here.reason() == Reason.TENANT_UNKNOWN || here.reason() == Reason.TENANT_DISABLED
                    ? decider
                        .decide(caller, Scope.GLOBAL, needed, circumstances)
                        .map(global -> global.isAllowed() ? global : here)
                    : Future.succeededFuture(here));
  }

  private boolean isAdminToken(String header) {
    return header.regionMatches(true, 0, BEARER, 0, BEARER.length())
        && MessageDigest.isEqual(
            header.substring(BEARER.length()).strip().getBytes(UTF_8), adminToken);
  }
}

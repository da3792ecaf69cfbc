package io.portcullis.admin.authzen;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.admin.call.Access;
import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.config.HostNames;
import io.portcullis.config.TenancyConfig;
import io.portcullis.gate.HeaderText;
import io.portcullis.listener.RequestIds;
import io.portcullis.policy.AddressRanges;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.policy.Truth;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * OpenID AuthZEN 1.0. The body may name the tenant, so these calls check the caller's permission
 * themselves, once it has been read.
 */
public final class AuthZenCalls {
  public static final String METADATA = "/.well-known/authzen-configuration";
  static final Requirement NEEDED = Operation.needing("decisions.read");

  private static final String PREFIX = "/access/v1/";
  private static final int MOST_BODY_BYTES = 1 << 20;
  private static final Pattern JSON = Pattern.compile("(?i)application/json\\s*(;.*)?");

  private AuthZenCalls() {}

  public static Stream<Operation> of(Services services, Access access) {
    AuthZenEvaluations evaluations = new AuthZenEvaluations(services, access);
    AuthZenSearches searches = new AuthZenSearches(services, access);
    return Stream.concat(
        Stream.of(post("evaluation", evaluations::one), post("evaluations", evaluations::many)),
        Stream.of(AuthZenQuery.Part.values())
            .map(part -> post("search/" + part.word(), it -> searches.search(it, part))));
  }

  private static Operation post(String path, Function<AdminRequest, Future<Reply>> handler) {
    return new Operation(
        HttpMethod.POST,
        PREFIX + path,
        new Requirement.Public(),
        MOST_BODY_BYTES,
        request -> {
          // The specification echoes any id, where the rest of the API replaces an odd one.
          String requestId = request.http().getHeader(RequestIds.HEADER);
          if (requestId != null) {
            request.http().response().putHeader(RequestIds.HEADER, requestId);
          }
          if (!JSON.matcher(requireNonNullElse(request.header("Content-Type"), "")).matches()) {
            throw new InvalidValueException("the Content-Type must be application/json");
          }
          return handler.apply(request);
        });
  }

  /** Reads the body off the event loop, given the scope that the header or the context names. */
  static <T> Future<T> read(AdminRequest request, BiFunction<AuthZenObject, Scope, T> reader) {
    List<String> tenants = request.http().headers().getAll(TenancyConfig.DEFAULT_HEADER);
    if (tenants.size() > 1) {
      throw new InvalidValueException(
          "the " + TenancyConfig.DEFAULT_HEADER + " header is sent twice");
    }
    String tenant = tenants.isEmpty() ? "" : HeaderText.decode(tenants.get(0));
    Scope inHeader = Scope.of(tenant.isEmpty() ? null : tenant);
    return request.requiredBody(
        root -> {
          AuthZenObject body = new AuthZenObject("", root.values());
          return reader.apply(body, AuthZenQuery.scopeOf(body, inHeader));
        });
  }

  /** Fails with 403 unless the caller may ask in each of the scopes. */
  static Future<?> authorize(Access access, AdminRequest request, Stream<Scope> scopes) {
    return Future.all(
        scopes
            .distinct()
            .map(scope -> access.require(request.principal(), scope, NEEDED, request.address()))
            .toList());
  }

  /** The metadata document. A client checks it against the URL that it asked, so that is used. */
  public static Reply metadata(HttpServerRequest request, AddressRanges trustedProxies) {
    String scheme = request.isSSL() ? "https" : "http";
    String host = requireNonNullElse(request.authority(), request.localAddress()).toString();
    if (trustedProxies.contains(request.remoteAddress().hostAddress()) == Truth.TRUE) {
      scheme = "https".equals(request.getHeader("X-Forwarded-Proto")) ? "https" : scheme;
      String forwarded = request.getHeader("X-Forwarded-Host");
      host = forwarded != null && HostNames.canonical(forwarded) != null ? forwarded : host;
    }
    String base = scheme + "://" + host;
    Body body =
        new Body()
            .put("policy_decision_point", base)
            .put("access_evaluation_endpoint", base + PREFIX + "evaluation")
            .put("access_evaluations_endpoint", base + PREFIX + "evaluations");
    for (AuthZenQuery.Part part : AuthZenQuery.Part.values()) {
      body.put("search_" + part.word() + "_endpoint", base + PREFIX + "search/" + part.word());
    }
    return Reply.json(body.map());
  }
}

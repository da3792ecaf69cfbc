package io.portcullis.admin;

import io.portcullis.admin.authzen.AuthZenCalls;
import io.portcullis.admin.call.Access;
import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Bodies;
import io.portcullis.admin.call.Delegation;
import io.portcullis.admin.call.Failures;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.admin.call.Writes;
import io.portcullis.admin.entries.EntryOperations;
import io.portcullis.admin.trail.AuditCalls;
import io.portcullis.console.ConsoleRoutes;
import io.portcullis.gate.Refusal;
import io.portcullis.listener.RequestIds;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Routes the admin listener's requests: identify, authorize, then run the operation. */
public final class AdminApi {
  private static final String REQUEST_ID = "requestId";

  private final Services services;
  private final Access access;
  private final Bodies bodies;
  private final Delegation delegation;
  private final List<Operation> operations;
  private final ApiDocument document;

  private AdminApi(Services services) {
    this.services = services;
    this.access = new Access(services.gates(), services.adminToken());
    this.bodies = new Bodies(services.vertx());
    this.delegation = new Delegation(services);
    this.operations = operations();
    this.document = new ApiDocument(operations);
  }

  public static Handler<HttpServerRequest> handler(Services services) {
    return new AdminApi(services).router();
  }

  private List<Operation> operations() {
    Writes writes = new Writes(services.coherence());

    List<Operation> guarded =
        Stream.of(
                new PolicyCalls(services, writes).operations(),
                EntryOperations.of(services, access, writes),
                new HolderCalls(services).operations(),
                new RoleUsageCalls(services).operations(),
                new ReachCalls(services).operations(),
                new EffectiveCalls(services).operations(),
                new CheckCalls(services).operations(),
                AuthZenCalls.of(services, access),
                ImportCalls.of(services, writes),
                AuditCalls.of(services),
                KeyCalls.of(services, writes),
                new ClusterCalls(services, writes).operations())
            .flatMap(group -> group)
            .toList();
    return Stream.concat(guarded.stream(), new WhoamiCalls(services, access, guarded).operations())
        .toList();
  }

  private Router router() {
    Router router = Router.router(services.vertx());
    router.route().useNormalizedPath(false).handler(AdminApi::begin);
    router.get("/health/live").handler(context -> health(context, true));
    router
        .get("/health/ready")
        .handler(context -> health(context, services.ready().getAsBoolean()));
    router
        .get("/openapi.json")
        .handler(
            context ->
                context
                    .response()
                    .putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
                    .end(document.text()));
    router
        .get(AuthZenCalls.METADATA)
        .handler(
            context ->
                AuthZenCalls.metadata(
                        context.request(), services.gates().get().config().trustedProxies())
                    .send(context.response()));
    operations.forEach(operation -> mount(router, operation));
    ConsoleRoutes.mount(router, services.vertx());
    router.errorHandler(
        400, context -> refuse(context, 400, "invalid_request", "the URL is malformed"));
    router.errorHandler(404, context -> refuse(context, 404, "not_found", "there is no such call"));
    router.errorHandler(
        405, context -> refuse(context, 405, "method_not_allowed", "the path takes other methods"));
    router.errorHandler(500, context -> fail(context, context.failure()));
    return router;
  }

  /*
   * Paths are matched as they are sent. Tidied, ".../roles/.." or ".../roles/" with an empty name
   * would become a call on something larger than the one that was meant.
   */
  private void mount(Router router, Operation operation) {
    String pattern = operation.path().replaceAll("\\{\\w+}", "[^/]+");
    router
        .routeWithRegex(operation.method(), pattern)
        .useNormalizedPath(false)
        .handler(context -> run(operation, context));
  }

  private static void begin(RoutingContext context) {
    String requestId = RequestIds.of(context.request().headers());
    context.put(REQUEST_ID, requestId);
    context
        .response()
        .putHeader(RequestIds.HEADER, requestId)
        .putHeader(HttpHeaders.CACHE_CONTROL, "no-store")
        .putHeader("X-Content-Type-Options", "nosniff");
    context.next();
  }

  private static void health(RoutingContext context, boolean well) {
    if (well) {
      Reply.json(Map.of("status", "ok")).send(context.response());
    } else {
      refuse(context, 503, "not_ready", "this node holds no lease, or is starting or stopping");
    }
  }

  private void run(Operation operation, RoutingContext context) {
    HttpServerRequest http = context.request().pause();
    String address = http.remoteAddress().hostAddress();
    access
        .identify(http)
        .map(
            principal ->
                new AdminRequest(
                    context,
                    operation,
                    document.contractOf(operation),
                    principal,
                    address,
                    bodies,
                    access,
                    delegation))
        .compose(request -> authorizeAndRun(operation, request))
        .compose(reply -> reply.send(context.response()))
        .onFailure(cause -> fail(context, cause))
        .onComplete(done -> http.resume());
  }

  private Future<Reply> authorizeAndRun(Operation operation, AdminRequest request) {
    return access
        .require(request.principal(), request.scope(), operation.requirement(), request.address())
        .compose(
            allowed -> {
              request.checkQuery();
              return operation.handler().apply(request);
            });
  }

  private static void fail(RoutingContext context, Throwable cause) {
    HttpServerResponse response = context.response();
    if (response.headWritten()) {
      // Half an answer must not look like a whole one.
      response.reset();
    } else if (!response.closed()) {
      Failures.refusalFor(cause, requestId(context)).send(response, requestId(context));
    }
  }

  private static void refuse(RoutingContext context, int status, String code, String detail) {
    Refusal.of(status, code, detail).send(context.response(), requestId(context));
  }

  private static String requestId(RoutingContext context) {
    return context.get(REQUEST_ID, RequestIds.of(context.request().headers()));
  }
}

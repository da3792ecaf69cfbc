package io.portcullis.admin;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.gate.Refusal;
import io.portcullis.gate.RefusalException;
import io.portcullis.policy.Names;
import io.portcullis.store.Database;
import io.portcullis.store.listing.Holders;
import io.portcullis.store.listing.RoleReach;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.util.stream.Stream;

/** How many subjects a change to a role would touch. */
final class ReachCalls {
  private final Database database;

  ReachCalls(Services services) {
    this.database = services.database();
  }

  Stream<Operation> operations() {
    return Operation.of(HttpMethod.GET, "/roles/{role}/reach", "roles.read", this::reach)
        .inEveryScope();
  }

  private Future<Reply> reach(AdminRequest request) {
    String role = Names.name("role", request.param("role"));
    return new Holders(database)
        .definitions(request.scope())
        .compose(
            usable ->
                usable.role(role) == null
                    ? Future.failedFuture(
                        new RefusalException(
                            Refusal.of(404, "not_found", usable.unknownRole(role))))
                    : RoleReach.of(database, request.scope(), role))
        .map(
            reach ->
                Reply.json(
                    new Body()
                        .put("subjects", reach.subjects())
                        .put("tenants", reach.tenants())
                        .put("heirs", reach.heirs())
                        .put("complete", reach.complete())
                        .map()));
  }
}

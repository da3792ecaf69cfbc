package io.portcullis.admin;

import static java.util.Objects.requireNonNull;

import io.portcullis.admin.call.Access;
import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Paging;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.config.TenantSource;
import io.portcullis.gate.Gate;
import io.portcullis.policy.Caller;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.store.FactKey.HoldingsKey;
import io.portcullis.store.Page;
import io.portcullis.store.listing.Holders;
import io.vertx.core.CompositeFuture;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells any known caller what they may administer, and where. */
final class WhoamiCalls {
  private static final int TENANTS_PER_PAGE = 50;

  private final Holders holders;
  private final Supplier<Gate> gates;
  private final Access access;
  private final List<Requirement.HasPermission> permissions;

  WhoamiCalls(Services services, Access access, List<Operation> others) {
    this.holders = new Holders(services.database());
    this.gates = services.gates();
    this.access = access;
    this.permissions =
        others.stream()
            .map(Operation::requirement)
            .filter(Requirement.HasPermission.class::isInstance)
            .map(Requirement.HasPermission.class::cast)
            .distinct()
            .sorted(Comparator.comparing(Object::toString))
            .toList();
  }

  Stream<Operation> operations() {
    return Stream.of(
        Operation.of(HttpMethod.GET, "/whoami", new Requirement.Public(), this::whoami));
  }

  private Future<Reply> whoami(AdminRequest request) {
    return tenants(request).compose(tenants -> describe(request, tenants));
  }

  private Future<Reply> describe(AdminRequest request, Page<String> tenants) {
    Future<List<String>> global = heldIn(request, Scope.GLOBAL);
    CompositeFuture local =
        Future.all(tenants.items().stream().map(id -> heldIn(request, Scope.of(id))).toList());
    return Future.all(global, local)
        .map(
            done ->
                new Body()
                    .put("name", request.principal().name())
                    .put("permissions", global.result())
                    .put("tenants", administered(tenants.items(), local.list()))
                    .put("next", Paging.cursor(tenants)))
        .map(body -> Reply.json(body.map()));
  }

  private static List<Map<String, Object>> administered(
      List<String> tenants, List<List<String>> held) {
    return IntStream.range(0, tenants.size())
        .filter(i -> !held.get(i).isEmpty())
        .mapToObj(i -> new Body().put("name", tenants.get(i)).put("permissions", held.get(i)).map())
        .toList();
  }

  /** The tenant that is asked about, or else those that record the caller or that it claims. */
  private Future<Page<String>> tenants(AdminRequest request) {
    Caller caller = request.principal().caller();
    String asked = request.query("tenant");
    if (asked != null || caller == null) {
      return Future.succeededFuture(new Page<>(Stream.ofNullable(asked).toList(), null));
    }
    if (caller.onlyTenant() != null) {
      // That tenant's admin may have minted the key, and a cursor would name another tenant.
      return Future.succeededFuture(new Page<>(List.of(caller.onlyTenant()), null));
    }
    String after = Paging.of(request).after();
    return holders
        .tenants(caller.subject(), false, after, TENANTS_PER_PAGE)
        .map(
            keys -> {
              List<String> recorded =
                  keys.stream()
                      .map(HoldingsKey::scope)
                      .map(it -> requireNonNull(it.tenant()))
                      .toList();
              return new Page<>(
                  Stream.concat(
                          after.isEmpty() ? claimed(caller) : Stream.empty(), recorded.stream())
                      .distinct()
                      .toList(),
                  recorded.size() == TENANTS_PER_PAGE ? recorded.get(TENANTS_PER_PAGE - 1) : null);
            });
  }

  private Stream<String> claimed(Caller caller) {
    Stream<Object> claims =
        gates.get().config().tenancy().from().stream()
            .flatMap(
                source ->
                    Stream.ofNullable(
                        source instanceof TenantSource.FromClaim it
                            ? it.claim().valueIn(caller.claims())
                            : null));
    return claims.map(Object::toString);
  }

  /** One after another, so that a scope's facts are loaded once. */
  private Future<List<String>> heldIn(AdminRequest request, Scope scope) {
    List<String> held = new ArrayList<>();
    Future<?> asked = Future.succeededFuture();
    for (Requirement.HasPermission one : permissions) {
      asked =
          asked
              .compose(
                  previous -> access.permits(request.principal(), scope, one, request.address()))
              .map(allowed -> allowed && held.add(one.permission().toString()));
    }
    return asked.map(held);
  }
}

package io.portcullis.admin;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Paging;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.policy.Role;
import io.portcullis.policy.Scope;
import io.portcullis.store.Difference;
import io.portcullis.store.EntryKey;
import io.portcullis.store.Page;
import io.portcullis.store.listing.Entries;
import io.portcullis.store.listing.Holders;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** How many hold and inherit each role. */
final class RoleUsageCalls {
  private final Holders holders;
  private final Entries entries;

  RoleUsageCalls(Services services) {
    this.holders = new Holders(services.database());
    this.entries = new Entries(services.database());
  }

  Stream<Operation> operations() {
    return Operation.of(HttpMethod.GET, "/role-usage", "roles.read", this::usage).inEveryScope();
  }

  private Future<Reply> usage(AdminRequest request) {
    boolean onlyUnused = request.flag("unused");
    Scope scope = request.scope();
    return entries
        .list(Difference.Kind.ROLE, scope, Paging.of(request))
        .map(page -> page.map(Entries.Entry::key))
        .compose(
            roles ->
                holders
                    .usage(scope, roles.items())
                    .map(usages -> describe(roles, usages, onlyUnused)))
        .map(Paging::reply);
  }

  /** Counting may stop before the last role, and the page then ends there. */
  private static Page<Body> describe(
      Page<EntryKey> roles, List<Holders.Usage> usages, boolean onlyUnused) {
    List<Body> items = new ArrayList<>();
    for (int i = 0; i < usages.size(); i++) {
      EntryKey role = roles.items().get(i);
      Holders.Usage usage = usages.get(i);
      boolean unused = usage.holders() + usage.heirs() == 0 && !role.name().equals(Role.EVERYONE);
      if (unused || !onlyUnused) {
        items.add(
            new Body()
                .put("name", role.name())
                .put("global", role.scope().isGlobal())
                .put("holders", usage.holders())
                .put("heirs", usage.heirs()));
      }
    }
    boolean stopped = usages.size() < roles.items().size();
    return new Page<>(items, stopped ? roles.items().get(usages.size() - 1).name() : roles.next());
  }
}

package io.portcullis.store;

import static io.portcullis.policy.Text.quote;

import io.portcullis.policy.Definitions;
import io.portcullis.policy.Permission;
import io.portcullis.policy.Role;
import io.portcullis.policy.Scope;
import io.portcullis.policy.Text;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.List;

/** Refusals for a tenant or role that does not exist, with the nearest name that does. */
public final class NotFound {
  /** The tenants from which to suggest one. */
  public static final String TENANTS = "SELECT scope FROM scopes WHERE scope > '' LIMIT 20000";

  private NotFound() {}

  public static RefusedException tenant(String id, List<Row> tenants) {
    List<String> others =
        tenants.stream().map(row -> row.getString(0)).filter(other -> !other.equals(id)).toList();
    return refusal("tenant " + quote(id) + " does not exist" + Text.suggestion(id, others));
  }

  /** Fails if a snapshot that has the scope's definitions shows that it does not exist. */
  public static Future<Void> checkScope(Database database, Snapshot snapshot, Scope scope) {
    String id = scope.tenant();
    if (id == null || !Snapshot.ABSENT.equals(snapshot.json().get(new FactKey.TenantKey(id)))) {
      return Future.succeededFuture();
    }
    return database
        .query(TENANTS, Tuple.tuple())
        .compose(
            rows ->
                database.vertx().executeBlocking(() -> tenant(id, rows.stream().toList()), false))
        .compose(Future::failedFuture);
  }

  /** Refuses a role that the scope cannot use. */
  public static void checkUsable(Definitions definitions, String role) {
    if (definitions.role(role) == null && !role.equals(Role.EVERYONE)) {
      throw refusal(definitions.unknownRole(role));
    }
  }

  /** For an entry that is not stored. It suggests only what the entry's scope can use. */
  public static RefusedException entry(EntryKey key, Definitions usable) {
    String name = key.name();
    return refusal(
        switch (key.kind()) {
          case ROLE ->
              usable.role(name) == null
                  ? usable.unknownRole(name)
                  : "role " + quote(name) + " is global, not a role of " + key.scope();
          case CAPABILITY -> usable.unknownCapability(name);
          case FEATURE -> usable.unknownFeature(name);
          case PERMISSION ->
              key
                  + " is not declared"
                  + Text.suggestion(
                      name,
                      usable.catalog().permissions().keySet().stream()
                          .map(Permission::toString)
                          .toList());
          default -> key + " does not exist";
        });
  }

  private static RefusedException refusal(String message) {
    return new RefusedException(RefusedException.Kind.NOT_FOUND, message);
  }
}

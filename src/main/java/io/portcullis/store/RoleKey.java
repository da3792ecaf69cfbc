package io.portcullis.store;

import static io.portcullis.policy.Text.quote;

import io.portcullis.policy.Scope;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.Collection;
import java.util.List;

/** Names a role by the scope that defines it. */
public record RoleKey(Scope scope, String name) {
  /** Two text arrays: the scopes and the names. */
  public static Tuple arguments(Collection<RoleKey> roles) {
    return Columns.of(roles, List.of(role -> KeyColumns.column(role.scope()), RoleKey::name));
  }

  /** Reads a row that starts with a scope and a role. */
  public static RoleKey of(Row row) {
    return new RoleKey(KeyColumns.scopeOf(row.getString(0)), row.getString(1));
  }

  @Override
  public String toString() {
    return "role " + quote(name) + " of " + scope;
  }
}

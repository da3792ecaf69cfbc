package io.portcullis.store.listing;

import io.portcullis.policy.Scope;
import io.portcullis.store.Database;
import io.portcullis.store.FactKey;
import io.portcullis.store.FactLoader;
import io.portcullis.store.NotFound;
import io.portcullis.store.Snapshot;
import io.vertx.core.Future;
import java.util.List;
import java.util.function.Function;

/** Loads facts from one snapshot, refuses a tenant that does not exist, and parses on a worker. */
final class ScopedReads {
  private final Database database;

  ScopedReads(Database database) {
    this.database = database;
  }

  /** The facts have to include the scope's definitions. */
  <T> Future<T> read(List<FactKey> facts, Scope scope, Function<Snapshot, T> reader) {
    return new FactLoader(database)
        .load(facts.stream().distinct().toList())
        .compose(snapshot -> NotFound.checkScope(database, snapshot, scope).map(snapshot))
        .compose(snapshot -> database.vertx().executeBlocking(() -> reader.apply(snapshot), false));
  }
}

package io.portcullis.node;

import io.portcullis.format.PolicyFile;
import io.portcullis.store.ChangeLog;
import io.portcullis.store.Database;
import io.portcullis.store.edit.PolicySync;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.nio.file.Path;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Loads the seed into a store that has never been written to. */
final class Seeding {
  private static final Logger LOG = LoggerFactory.getLogger(Seeding.class);

  private Seeding() {}

  /** Once the store is in use the file is not even read, so it can change or go. */
  static Future<Void> run(
      Vertx vertx, Database database, @Nullable Path seed, InstantSource clock) {
    if (seed == null) {
      return Future.succeededFuture();
    }
    return new ChangeLog(database)
        .since(0, 1)
        .compose(
            log -> log.head() > 0 ? Future.succeededFuture() : load(vertx, database, seed, clock));
  }

  private static Future<Void> load(Vertx vertx, Database database, Path seed, InstantSource clock) {
    return vertx
        .executeBlocking(() -> PolicyFile.read(seed, clock.millis()), false)
        .onSuccess(file -> file.warnings().forEach(warning -> LOG.warn("{}", warning)))
        .compose(file -> new PolicySync(database).seed(file.policy()))
        .mapEmpty();
  }
}

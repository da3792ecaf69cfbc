package io.portcullis.node;

import io.portcullis.config.GatewayConfig;
import io.portcullis.config.PostgresConfig;
import io.portcullis.config.RedisConfig;
import io.portcullis.config.Secret;
import io.portcullis.embedded.EmbeddedStores;
import io.portcullis.identity.IdentitySigner;
import io.portcullis.store.Credentials;
import io.portcullis.store.Database;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * The stores that a node runs on: those that its config names, or embedded ones.
 *
 * @param redis null to run without the shared tier
 * @param exclusive whether it is certain that no other node uses the database
 * @param identityKey the stored key that signs identity tokens
 */
record Stores(
    Database database, @Nullable RedisConfig redis, boolean exclusive, Secret identityKey) {

  private record Addresses(PostgresConfig postgres, @Nullable RedisConfig redis) {}

  static Future<Stores> open(Vertx vertx, GatewayConfig config, Teardown teardown) {
    PostgresConfig external = config.postgres();
    Future<Addresses> running =
        external == null
            ? vertx.executeBlocking(() -> startEmbedded(vertx, config, teardown), false)
            : Future.succeededFuture(new Addresses(external, config.redis()));
    return running.compose(addresses -> connect(vertx, addresses, external == null, teardown));
  }

  private static Addresses startEmbedded(Vertx vertx, GatewayConfig config, Teardown teardown) {
    EmbeddedStores embedded = EmbeddedStores.start(config.dataDir(), config.redis() == null);
    teardown.add(() -> vertx.executeBlocking(Executors.callable(embedded::close), false));
    return new Addresses(
        new PostgresConfig(embedded.postgresUrl(), PostgresConfig.DEFAULT_POOL_SIZE),
        embedded.redisUrl().map(RedisConfig::standalone).orElse(config.redis()));
  }

  private static Future<Stores> connect(
      Vertx vertx, Addresses addresses, boolean exclusive, Teardown teardown) {

    return Database.open(vertx, addresses.postgres().url(), addresses.postgres().poolSize())
        .compose(
            database -> {
              teardown.add(database::close);
              return new Credentials(database)
                  .identityKey(IdentitySigner::newKey)
                  .map(key -> new Stores(database, addresses.redis(), exclusive, key));
            });
  }
}

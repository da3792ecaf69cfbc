package io.portcullis.store;

import static io.portcullis.testing.Futures.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.config.Secret;
import io.portcullis.testing.TestStores;
import io.vertx.core.Future;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

class IdentityKeyTest {
  @Test
  void nodesAgreeOnOneKeyAndLaterStartsGenerateNone() {
    try (TestStore store = new TestStore(TestStores.newDatabaseUrl())) {
      Credentials credentials = new Credentials(store.database);
      Future<Secret> one = credentials.identityKey(() -> new Secret("one"));
      Future<Secret> other = credentials.identityKey(() -> new Secret("other"));
      String key = await(one).reveal();

      assertThat(await(other).reveal()).isEqualTo(key);
      assertThat(await(credentials.identityKey(() -> Assertions.fail("generated again"))).reveal())
          .isEqualTo(key);
    }
  }
}

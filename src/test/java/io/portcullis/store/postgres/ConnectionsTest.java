package io.portcullis.store.postgres;

import static io.portcullis.testing.Futures.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.portcullis.config.Secret;
import io.portcullis.failure.UnavailableException;
import io.portcullis.testing.TestVertx;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ConnectionsTest {
  private static final Duration BRIEF = Duration.ofMillis(400);
  private static final Duration LONG = Duration.ofSeconds(60);

  @Test
  void aLoginThatNeverEndsGivesItsPlaceInThePoolBack() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      String url = "postgresql://me@127.0.0.1:" + silent.getLocalPort();
      Timeouts brief = Timeouts.DEFAULT.forReads(BRIEF);
      Connections pool =
          new Connections(
              TestVertx.shared(),
              PostgresUrl.parse(new Secret(url + "?sslmode=require")),
              1,
              brief,
              BRIEF);
      silent.setSoTimeout((int) LONG.toMillis());
      for (int i = 0; i < 2; i++) {
        Future<?> query = pool.query("SELECT 1", Tuple.tuple());
        try (Socket login = silent.accept()) {
          login.setSoTimeout((int) LONG.toMillis());
          assertThat(login.getInputStream().readAllBytes()).as("the request for TLS").hasSize(8);
        }
        assertThatThrownBy(() -> await(query))
            .isInstanceOf(UnavailableException.class)
            .hasMessageContaining("PostgreSQL");
      }
      await(pool.close());
    }
  }
}

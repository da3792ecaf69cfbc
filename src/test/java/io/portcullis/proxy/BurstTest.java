package io.portcullis.proxy;

import static io.portcullis.testing.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.testing.RawHttp;
import io.vertx.core.net.NetSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BurstTest extends ProxyFixture {
  private static final int REQUESTS = 300;

  private final List<NetSocket> asked = new CopyOnWriteArrayList<>();
  private final List<Long> closedAt = new CopyOnWriteArrayList<>();

  @Test
  void eachRequestOfABurstGetsAConnectionAndThoseAreNotClosedAllAtOnce() {
    Rig rig =
        proxy(
            scripted(
                (socket, count) ->
                    asked.add(socket.closeHandler(closed -> closedAt.add(System.nanoTime())))),
            "");

    List<RawHttp> clients =
        Stream.generate(() -> closing(rig.open("GET", "/"))).limit(REQUESTS).toList();
    eventually(() -> assertThat(asked).hasSize(REQUESTS));
    asked.forEach(socket -> socket.write("HTTP/1.1 204 No Content\r\n\r\n"));

    assertThat(clients).allSatisfy(client -> assertThat(client.read().status()).isEqualTo(204));
    eventually(() -> assertThat(closedAt).hasSize(REQUESTS));
    assertThat(Duration.ofNanos(closedAt.get(REQUESTS - 1) - closedAt.get(0)))
        .isGreaterThan(Duration.ofSeconds(1));
  }
}

package io.portcullis.proxy;

import static io.portcullis.testing.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.testing.EchoUpstream;
import io.portcullis.testing.EchoUpstream.Seen;
import io.portcullis.testing.Ports;
import io.portcullis.testing.RawHttp;
import io.portcullis.testing.RawHttp.Response;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerResponse;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UpstreamFailuresTest extends ProxyFixture {
  private static final String OK = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok";
  private static final String POST = RawHttp.head("POST", "/", "Content-Length: 4") + "body";

  @Test
  void aRefusedConnectionIs502WithoutTheAddress() {
    Response response = proxy("http://127.0.0.1:" + Ports.free(), "").get("/");

    assertThat(response.status()).isEqualTo(502);
    assertThat(response.code()).isEqualTo("upstream_unreachable");
    assertThat(response.body()).doesNotContain("127.0.0.1");
  }

  @Test
  void aServerThatNeverShakesHandsIsUnreachable() {
    String silent = scripted((socket, nth) -> {});
    Rig rig = proxy(silent, "\"http2\": true, \"connectTimeout\": \"100ms\",");

    assertThat(rig.get("/").code()).isEqualTo("upstream_unreachable");
  }

  @Test
  void aSilentUpstreamIs504AndItsRequestIsCancelled() {
    Held held = hold("/slow");
    Rig rig = proxy("\"responseTimeout\": \"300ms\",");
    eventually(() -> assertThat(rig.get("/").status()).isEqualTo(200));
    Response response = rig.get("/slow");

    assertThat(response.status()).isEqualTo(504);
    held.awaitAbandoned(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "not HTTP at all\r\n\r\n",
        "HTTP/1.1 200 OK\r\nContent-Length: 9\r\nX-Inner: 1\r\n\r\n",
        "HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nok",
        "HTTP/1.1 200 OK\r\nTransfer-Encoding: gzip, chunked\r\n\r\n0\r\n\r\n",
        "HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n"
      })
  void aResponseThatIsNotSoundIs502(String answer) {
    Response response = proxy(scripted((s, nth) -> s.end(Buffer.buffer(answer))), "").get("/");

    assertThat(response.code()).isEqualTo("upstream_failed");
    assertThat(response.header("X-Inner")).isNull();
  }

  @Test
  void interimResponsesAreSkipped() {
    String hints =
        "HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 102 Processing\r\n\r\nHTTP/1.1 103 Hints\r\n\r\n";

    assertThat(proxy(scripted((s, nth) -> s.write(hints + OK)), "").get("/").body())
        .isEqualTo("ok");
  }

  @Test
  void aConnectionIsReusedAfterInterimResponses() {
    String hinted = "HTTP/1.1 103 Hints\r\n\r\n" + OK;
    Rig rig = proxy(scripted((s, nth) -> s.write(hinted.replace("ok", "#" + nth))), "");
    RawHttp client = closing(RawHttp.connect(rig.port()));

    assertThat(client.send(RawHttp.head("GET", "/")).read().body()).isEqualTo("#1");
    assertThat(client.send(RawHttp.head("GET", "/")).read().body()).isEqualTo("#2");
  }

  @Test
  void aSecondResponseToOneRequestReachesNoOtherClient() {
    Rig rig = proxy(scripted((s, nth) -> s.write(OK + OK.replace("ok", "no"))), "");
    RawHttp client = closing(RawHttp.connect(rig.port()));
    client.send(RawHttp.head("GET", "/").repeat(3));

    assertThat(List.of(client.read(), client.read(), client.read()))
        .extracting(Response::body)
        .containsOnly("ok");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{}", "HTTP/1.1 302 Found\r\nSet-Cookie: s=1\r\nX: "})
  void excessThatIsNoWholeResponseReachesNoOtherClient(String excess) {
    Rig rig = proxy(scripted((s, nth) -> s.write(OK + excess)), "");

    assertThat(List.of(rig.get("/"), rig.get("/"), rig.get("/")))
        .extracting(Response::status)
        .containsOnly(200);
  }

  @Test
  void aGetIsRepeatedWhenAnIdleConnectionTurnsOutClosed() {
    Rig rig = proxy(closingAtSecondRequest(new AtomicInteger()), "");

    assertThat(List.of(rig.get("/"), rig.get("/"), rig.get("/")))
        .extracting(Response::status)
        .containsOnly(200);
  }

  @Test
  void aPostIsNeverSentTwice() {
    AtomicInteger received = new AtomicInteger();
    Rig rig = proxy(closingAtSecondRequest(received), "");
    rig.get("/");

    assertThat(RawHttp.exchange(rig.port(), POST).status()).isEqualTo(502);
    assertThat(received).hasValue(2);
  }

  @Test
  void aConnectionThatTheUpstreamWillCloseIsNotReused() {
    String closing = OK.replace("OK\r\n", "OK\r\nConnection: close\r\n");
    AtomicInteger most = new AtomicInteger();
    Rig rig = proxy(scripted((s, nth) -> s.write(closing).onComplete(v -> most.set(nth))), "");

    assertThat(List.of(rig.get("/"), rig.get("/"))).extracting(Response::status).containsOnly(200);
    assertThat(most).hasValue(1);
  }

  @Test
  void aDeadUrlIsPassedOverAndBroughtBack() {
    int port = Ports.free();
    Rig rig = proxy(upstream.url() + " http://127.0.0.1:" + port, "");
    for (int i = 0; i < 4; i++) {
      assertThat(RawHttp.exchange(rig.port(), POST).status()).isEqualTo(200);
    }
    assertThat(upstream.seen()).extracting(Seen::body).containsOnly("body").hasSize(4);

    EchoUpstream back = closing(EchoUpstream.start(vertx, new HttpServerOptions().setPort(port)));
    eventually(
        () -> {
          rig.get("/");
          assertThat(back.seen()).hasSizeGreaterThan(3);
        });
  }

  @Test
  void aFullQueueIs503AndAHungUpstreamStallsNoOther() {
    Held held = hold("/hung");
    Rig rig =
        closing(
            new Rig(
                """
                { "upstreams": {
                    "hung": { "urls": ["%1$s"], "maxConnections": 1, "maxQueue": 1 },
                    "well": { "urls": ["%1$s"] } },
                  "routes": [
                    { "path": "/hung", "upstream": "hung", "require": "public" },
                    { "path": "/well", "upstream": "well", "require": "public" } ] }
                """
                    .formatted(upstream.url())));
    RawHttp first = closing(rig.open("GET", "/hung"));
    HttpServerResponse answer = held.next();
    List<RawHttp> rivals =
        List.of(closing(rig.open("GET", "/hung")), closing(rig.open("GET", "/hung")));

    eventually(() -> assertThat(rig.completions()).hasSize(1));
    assertThat(rig.get("/well").status()).isEqualTo(200);
    answer.end();
    held.next().end();
    assertThat(first.read().status()).isEqualTo(200);
    assertThat(rivals.stream().map(RawHttp::read).toList())
        .extracting(
            response -> response.status() + " " + response.headers().contains("Retry-After"))
        .containsExactlyInAnyOrder("200 false", "503 true");
  }

  @Test
  void aClientThatLeavesCancelsItsRequestQueuedOrNot() {
    Held held = hold("/slow");
    Rig rig = proxy("\"maxConnections\": 1,");
    RawHttp sent = rig.open("GET", "/slow");
    held.next();
    rig.open("GET", "/queued").close();
    eventually(() -> assertThat(rig.completions()).hasSize(1));
    sent.close();

    held.awaitAbandoned(1);
    assertThat(rig.get("/after").status()).isEqualTo(200);
    assertThat(upstream.seen()).extracting(Seen::uri).containsExactly("/slow", "/after");
  }

  private String closingAtSecondRequest(AtomicInteger received) {
    return scripted(
        (socket, nth) -> {
          received.incrementAndGet();
          if (nth == 1) {
            socket.write(OK);
          } else {
            socket.close();
          }
        });
  }
}

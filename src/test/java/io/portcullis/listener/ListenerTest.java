package io.portcullis.listener;

import static io.portcullis.testing.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.portcullis.config.ListenerConfig;
import io.portcullis.config.ListenerConfig.Bounds;
import io.portcullis.failure.StartupException;
import io.portcullis.testing.Futures;
import io.portcullis.testing.RawHttp;
import io.portcullis.testing.RawHttp.Response;
import io.portcullis.testing.TestVertx;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ListenerTest {
  private static final Duration SHORT = Duration.ofMillis(300);
  private static final Duration LONG = Duration.ofMinutes(5);
  private static final String GET = RawHttp.head("GET", "/");

  private final Vertx vertx = TestVertx.shared();
  private final AtomicInteger handled = new AtomicInteger();
  private final List<String> refusals = new CopyOnWriteArrayList<>();
  private volatile WeakReference<HttpServerRequest> last = new WeakReference<>(null);
  private Listener listener;

  @AfterEach
  void stop() {
    Futures.await(listener.drain(Duration.ZERO));
  }

  static Stream<String> malformed() {
    String upgrade =
        "Connection: Upgrade, HTTP2-Settings\r\nUpgrade: h2c\r\nHTTP2-Settings: AAMAAABk";
    return Stream.of(
        "nonsense\r\n\r\n",
        "GET / HTTP/1.1\r\n\r\n",
        RawHttp.head("GET", "/", "Host: a", "Host: b"),
        RawHttp.head("GET", "/", "Host: a b"),
        RawHttp.head("GET", "/", "Bad Name: secret"),
        RawHttp.head("GET", "/", "X-Null: sec\0ret"),
        RawHttp.head("POST", "/", "Content-Length: 1", "Content-Length: 2"),
        RawHttp.head("POST", "/", "Content-Length: +1"),
        RawHttp.head("POST", "/", "Content-Length: 5", "Transfer-Encoding: chunked"),
        RawHttp.head("POST", "/", "Content-Length: 5", "Transfer-Encoding: chunked", upgrade),
        RawHttp.head("POST", "/", "Transfer-Encoding: gzip, chunked"),
        RawHttp.head("POST", "/", "Transfer-Encoding: identity"));
  }

  @ParameterizedTest
  @MethodSource("malformed")
  void aMalformedRequestGetsAProblemAndNothingAfterItIsRead(String request) {
    try (RawHttp client = RawHttp.connect(start(Bounds.DEFAULT))) {
      Response response = client.send(request + "0\r\n\r\n" + GET).read();

      assertThat(response.status()).isEqualTo(400);
      assertThat(response.code()).isEqualTo("malformed_request");
      assertThat(response.body()).doesNotContain("secret");
      assertThat(client.readUntilClosed()).isEmpty();
      assertThat(handled).hasValue(0);
    }
  }

  @Test
  void anOpenConnectionDoesNotKeepItsAnsweredRequest() {
    try (RawHttp client = RawHttp.connect(start(Bounds.DEFAULT))) {
      assertThat(client.send(GET).read().status()).isEqualTo(200);

      eventually(
          () -> {
            System.gc();
            assertThat(last.get()).isNull();
          });
      assertThat(client.send(GET).read().status()).isEqualTo(200);
    }
  }

  @Test
  void oversizedHeadsAreRefusedByName() {
    int port = start(new Bounds(10, 1024, LONG, LONG));

    assertThat(RawHttp.get(port, "/", "X: " + "x".repeat(900)).status()).isEqualTo(200);
    assertThat(RawHttp.get(port, "/", "X: " + "x".repeat(1100)).code())
        .isEqualTo("headers_too_large");
    assertThat(RawHttp.get(port, "/" + "x".repeat(17_000)).code()).isEqualTo("uri_too_long");
  }

  @ParameterizedTest
  @CsvSource({"CONNECT, localhost:1", "TRACE, /"})
  void tunnelsAndEchoesAreNotSupported(String method, String target) {
    Response response = RawHttp.exchange(start(Bounds.DEFAULT), RawHttp.head(method, target));

    assertThat(response.status()).isEqualTo(501);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aHeadThatTricklesInIsCutOff(int earlierRequests) {
    try (RawHttp client = RawHttp.connect(start(new Bounds(10, 8192, SHORT, LONG)))) {
      if (earlierRequests > 0) {
        client.send(GET).read();
      }
      client.send("GET / HTTP/1.1\r\nX: ");

      eventually(() -> assertThatThrownBy(() -> client.send("x")).isNotNull());
      assertThat(handled).hasValue(earlierRequests);
    }
  }

  @Test
  void aHeadThatStallsIsToldWhyLikeAnyRefusal() {
    int port = start(new Bounds(10, 8192, SHORT, LONG));

    Response late = RawHttp.exchange(port, "GET / HTTP/1.1\r\n");
    Response usual = RawHttp.exchange(port, RawHttp.head("TRACE", "/"));

    assertThat(late.code()).isEqualTo("request_timeout");
    assertThat(late.json().fieldNames()).containsExactlyElementsOf(usual.json().fieldNames());
    assertThat(late.header("X-Request-ID")).isEqualTo(late.json().getString("requestId"));
    assertThat(late.header("Cache-Control")).isEqualTo(usual.header("Cache-Control"));
    Futures.await(listener.drain(LONG));
    assertThat(refusals).containsExactly("request_timeout", "unsupported_method");
  }

  @Test
  void aConnectionThatSendsNothingIsClosed() {
    try (RawHttp client = RawHttp.connect(start(new Bounds(10, 8192, SHORT, LONG)))) {
      assertThat(client.readUntilClosed()).isEmpty();
    }
  }

  @Test
  void anIdleConnectionIsClosedButABusyOneIsNot() {
    try (RawHttp client = RawHttp.connect(start(new Bounds(10, 8192, LONG, SHORT)))) {
      assertThat(client.send(RawHttp.head("GET", "/slow")).read().status()).isEqualTo(200);
      assertThat(client.readUntilClosed()).isEmpty();
    }
  }

  @Test
  void anIdleHttp2ConnectionIsClosedButABusyOneIsNot() {
    int port = start(new Bounds(10, 8192, LONG, SHORT));
    HttpClient client =
        vertx.createHttpClient(
            new HttpClientOptions()
                .setProtocolVersion(HttpVersion.HTTP_2)
                .setHttp2ClearTextUpgrade(false));
    Promise<Void> closed = Promise.promise();
    Future<HttpClientResponse> response =
        client
            .request(HttpMethod.GET, port, "127.0.0.1", "/slow")
            .onSuccess(request -> request.connection().closeHandler(closed::complete))
            .compose(HttpClientRequest::send);

    assertThat(Futures.await(response).statusCode()).isEqualTo(200);
    Futures.await(closed.future());
    Futures.await(client.close());
  }

  @Test
  void aBodyThatNobodyWantsIsNotReadForEver() {
    try (RawHttp client = RawHttp.connect(start(new Bounds(10, 8192, SHORT, LONG)))) {
      client.send(RawHttp.head("POST", "/", "Content-Length: 999999999")).read();

      eventually(() -> assertThatThrownBy(() -> client.send("x")).isNotNull());
    }
  }

  @Test
  void pastTheConnectionLimitClientsGet503UntilThereIsRoom() {
    int port = start(new Bounds(2, 8192, LONG, LONG));
    try (RawHttp silent = RawHttp.connect(port);
        RawHttp used = RawHttp.connect(port)) {
      assertThat(RawHttp.get(port, "/").code()).isEqualTo("too_many_connections");
      assertThat(used.send(GET).read().status()).isEqualTo(200);
    }

    eventually(() -> assertThat(RawHttp.get(port, "/").status()).isEqualTo(200));
  }

  @Test
  void aTakenPortIsNamed() throws IOException {
    int ours = start(Bounds.DEFAULT);
    try (ServerSocket other = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      for (int port : List.of(ours, other.getLocalPort())) {
        ListenerConfig config = ListenerConfig.plain("127.0.0.1", port);

        assertThatThrownBy(() -> Futures.await(Listener.start(vertx, config, this::answer)))
            .isInstanceOf(StartupException.class)
            .hasMessage("cannot listen on 127.0.0.1:" + port + ": the port is already in use");
      }
    }
    assertThat(RawHttp.get(ours, "/").status()).isEqualTo(200);
  }

  @Test
  void everyLoopServesTheOnePort() {
    Set<Context> serving = ConcurrentHashMap.newKeySet();
    ListenerConfig config = ListenerConfig.plain("127.0.0.1", 0);
    Function<Context, Handler<HttpServerRequest>> handlers =
        context ->
            request -> {
              serving.add(context);
              answer(request);
            };
    listener = Futures.await(Listener.start(vertx, config, 3, handlers, refusals::add));
    IntStream.range(0, 12).forEach(i -> RawHttp.get(listener.port(), "/"));

    assertThat(serving).hasSize(3);
  }

  private int start(Bounds bounds) {
    ListenerConfig config = new ListenerConfig("127.0.0.1", 0, null, bounds);
    listener = Futures.await(Listener.start(vertx, config, 1, loop -> this::answer, refusals::add));
    return listener.port();
  }

  private void answer(HttpServerRequest request) {
    handled.incrementAndGet();
    last = new WeakReference<>(request);
    long delay = request.path().equals("/slow") ? 2 * SHORT.toMillis() : 1;
    vertx.setTimer(delay, late -> request.response().end("ok"));
  }
}

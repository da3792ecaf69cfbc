package io.portcullis.admin.call;

import static java.util.Objects.requireNonNull;

import io.portcullis.failure.UnavailableException;
import io.portcullis.json.Document;
import io.portcullis.json.Node;
import io.portcullis.listener.BoundedBody;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads JSON bodies off the event loop, within a bound on all of them together. */
public final class Bodies {
  private static final String SOURCE = "request body";

  /** The bytes of all the bodies that are being read or parsed on this node. */
  private static final long MOST_BYTES_AT_ONCE = 2L * Document.MOST_BYTES;

  private static final Duration MOST_TIME = Duration.ofMinutes(5);

  private final Vertx vertx;
  private final AtomicLong held = new AtomicLong();

  public Bodies(Vertx vertx) {
    this.vertx = vertx;
  }

  <T> Future<T> read(
      HttpServerRequest request,
      int mostBytes,
      String ifEmpty,
      Function<Node, @Nullable T> reader) {
    AtomicLong own = new AtomicLong();
    return BoundedBody.read(vertx, request, mostBytes, MOST_TIME, bytes -> hold(own, bytes))
        .compose(body -> vertx.executeBlocking(() -> parse(body, ifEmpty, reader), false))
        .andThen(done -> held.addAndGet(-own.get()));
  }

  private void hold(AtomicLong own, int bytes) {
    own.addAndGet(bytes);
    if (held.addAndGet(bytes) > MOST_BYTES_AT_ONCE) {
      throw new UnavailableException("too many large requests are in progress");
    }
  }

  private static <T> T parse(Buffer body, String ifEmpty, Function<Node, @Nullable T> reader) {
    Document document =
        body.length() == 0
            ? Document.parse(SOURCE, ifEmpty)
            : Document.parse(SOURCE, body.getBytes());
    Node root = document.root();
    if (root.isNull()) {
      root.problem("an object in { } is needed here, not null");
    }
    T value = root.attempt(() -> reader.apply(root));
    document.check();
    return requireNonNull(value);
  }
}

package io.portcullis.proxy;

import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import org.jspecify.annotations.Nullable;

/**
 * One request to an upstream, and its response. As a sink it takes the request's body, and as a
 * source it gives the response's.
 */
interface Trip extends Pump.Source, Pump.Sink {
  /** Hears the head, the chunks and the end in that order, or a failure in place of the rest. */
  interface Listener {
    void onHead(ResponseHead head);

    void onChunk(Buffer chunk);

    void onEnd(MultiMap trailers);

    void onFailure(Throwable cause);
  }

  /** Sends a whole request. A body, even an empty one, is announced by its length. */
  void send(RequestHead head, @Nullable Buffer body);

  /** Sends the head of a request whose body follows. */
  void begin(RequestHead head);

  /** Ends the body of a request that has begun. */
  void end();

  /** Whether a failure is certain to have come before the server acted on the request. */
  boolean wasIgnored(Throwable failure);

  /** Gives the request up, on a connection that others go on using. */
  void cancel();
}

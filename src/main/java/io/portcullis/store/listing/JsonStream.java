package io.portcullis.store.listing;

import io.portcullis.failure.UnavailableException;
import io.portcullis.format.JsonText;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.streams.WriteStream;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Writes one indented JSON object to a stream, from a thread that waits for each chunk to leave.
 */
final class JsonStream {
  private static final int CHUNK_CHARS = 64 * 1024;

  private final WriteStream<Buffer> stream;
  private final Context context;
  private final Duration patience;
  private final StringBuilder chunk = new StringBuilder("{");
  private int depth = 1;
  private boolean hasMembers;

  JsonStream(WriteStream<Buffer> stream, Context context, Duration patience) {
    this.stream = stream;
    this.context = context;
    this.patience = patience;
  }

  void member(String key, String json) {
    chunk.append(hasMembers ? "," : "").append(lineBreak());
    chunk.append(JsonText.compact(key)).append(": ").append(json.replace("\n", lineBreak()));
    hasMembers = true;
    if (chunk.length() >= CHUNK_CHARS) {
      send();
    }
  }

  /** Starts a member that is an object. */
  void open(String key) {
    member(key, "{");
    depth++;
    hasMembers = false;
  }

  void close() {
    depth--;
    chunk.append(hasMembers ? lineBreak() : "").append('}');
    hasMembers = true;
  }

  /** Closes the outermost object and sends the rest. */
  void finish() {
    close();
    chunk.append('\n');
    send();
  }

  private String lineBreak() {
    return "\n" + "  ".repeat(depth);
  }

  private void send() {
    Buffer bytes = Buffer.buffer(chunk.toString());
    chunk.setLength(0);
    Promise<Void> onContext = Promise.promise();
    Future<Void> written = onContext.future().compose(now -> stream.write(bytes));
    context.runOnContext(now -> onContext.complete());
    written
        .timeout(patience.toMillis(), TimeUnit.MILLISECONDS)
        .recover(
            cause ->
                Future.failedFuture(
                    new UnavailableException("the reader of the export stalled or left", cause)))
        .await();
  }
}

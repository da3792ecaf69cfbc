package io.portcullis.store.listing;

import io.portcullis.failure.UnavailableException;
import io.portcullis.store.Database;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Lets a long read, on the store's own thread, write no faster than its reader reads. */
public final class PacedWriter {
  private final Context context;
  private final Duration patience;
  private final String what;
  private final Function<String, Future<Void>> destination;

  /**
   * Takes the caller's context, on which the destination will be called.
   *
   * @param what names the text in an error, such as "export"
   */
  public PacedWriter(Database database, String what, Function<String, Future<Void>> destination) {
    this.context = database.vertx().getOrCreateContext();
    this.patience = database.timeouts().idle();
    this.what = what;
    this.destination = destination;
  }

  /** Waits for the chunk to leave, or throws {@link UnavailableException}. */
  public void write(String chunk) {
    Promise<String> onContext = Promise.promise();
    Future<Void> written = onContext.future().compose(destination);
    context.runOnContext(now -> onContext.complete(chunk));
    written.timeout(patience.toMillis(), TimeUnit.MILLISECONDS).recover(this::stalled).await();
  }

  private Future<Void> stalled(Throwable cause) {
    return Future.failedFuture(
        new UnavailableException("the reader of the " + what + " stalled or left", cause));
  }
}

package io.portcullis.gate;

import io.portcullis.failure.UnavailableException;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;

/**
 * Runs the slow part of one kind of request on Vert.x's workers. Their own queue has no bound, a
 * task stays in it after its client has left, and facts are compiled behind it. Thread-safe.
 */
public final class BoundedWorkers {
  static final int MOST_TASKS = 1024;

  private final Vertx vertx;
  private final Semaphore room = new Semaphore(MOST_TASKS);

  public BoundedWorkers(Vertx vertx) {
    this.vertx = vertx;
  }

  /** Fails at once with {@link UnavailableException} if too many tasks are unfinished. */
  public <T> Future<T> run(Callable<T> task) {
    if (!room.tryAcquire()) {
      return Future.failedFuture(
          new UnavailableException("too many calls of this kind are in progress"));
    }
    return vertx.executeBlocking(task, false).andThen(ended -> room.release());
  }
}

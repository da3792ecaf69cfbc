package io.portcullis.cache;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.internal.ContextInternal;
import io.vertx.core.internal.VertxInternal;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * The event loop on which loads, the lease and the writer's wait keep their state, so that none of
 * it needs a lock. It belongs to no caller: work that requests share must not end when one caller's
 * verticle is undeployed, nor stall when one caller's worker blocks.
 *
 * <p>It runs on the thread that accepts connections, the one event loop that serves no requests. On
 * any other, each step of a lease's renewal would wait behind all of an overloaded node's clients.
 */
public final class Home {
  // Vert.x has no public way to make a context that is not tied to a deployment.
  private final ContextInternal context;

  public Home(Vertx vertx) {
    VertxInternal owner = (VertxInternal) vertx;
    this.context =
        owner
            .contextBuilder()
            .withEventLoop(owner.acceptorEventLoopGroup().next())
            .withClassLoader(Thread.currentThread().getContextClassLoader())
            .build();
  }

  public Vertx vertx() {
    return context.owner();
  }

  /** Runs work here, from any thread. The result completes on the caller's context. */
  public <T> Future<T> call(Supplier<Future<T>> work) {
    Promise<T> result = context.owner().promise();
    run(() -> Future.succeededFuture().compose(started -> work.get()).onComplete(result));
    return result.future();
  }

  /** Runs work here, from any thread. */
  public void run(Runnable work) {
    context.runOnContext(started -> work.run());
  }

  /** A future with the same outcome, whose listeners run here. */
  public <T> Future<T> adopt(Future<T> elsewhere) {
    Promise<T> here = context.promise();
    elsewhere.onComplete(here);
    return here.future();
  }

  /** Runs work here after a delay, rounded up to a millisecond. Returns the id of the timer. */
  @CanIgnoreReturnValue
  public long after(Duration delay, Runnable work) {
    return context.setTimer(Math.max(1, delay.plusNanos(999_999).toMillis()), id -> work.run());
  }

  public void cancel(long timer) {
    vertx().cancelTimer(timer);
  }

  /** Computes here if that is quick, and otherwise on a worker. The result completes here. */
  <T> Future<T> compute(boolean slow, Supplier<T> work) {
    return slow
        ? context.executeBlocking(work::get, false)
        : context.succeededFuture().map(started -> work.get());
  }
}

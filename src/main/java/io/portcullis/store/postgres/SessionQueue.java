package io.portcullis.store.postgres;

import io.portcullis.failure.UnavailableException;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * Runs transactions on threads and connections of their own, behind a bounded queue.
 *
 * <p>A write alternates between SQL and work that must stay off the event loops: parsing, compiling
 * conditions, comparing. On its own thread it reads from top to bottom. The counter lock admits one
 * write at a time anyway, and those that wait here hold no connection that a fact load could use.
 */
final class SessionQueue {
  private final Vertx vertx;
  private final String purpose;
  private final Connections connections;
  private final Duration turn;
  private final ThreadPoolExecutor threads;

  SessionQueue(
      Vertx vertx, String purpose, PostgresUrl url, Timeouts timeouts, int width, int mostWaiting) {
    this.vertx = vertx;
    this.purpose = purpose;
    this.connections = new Connections(vertx, url, width, timeouts, timeouts.bulk());
    this.turn = timeouts.turn();
    this.threads =
        new ThreadPoolExecutor(
            width, width, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(mostWaiting), this::thread);
  }

  /** Runs the work in its turn, and completes on the caller's context. */
  <T> Future<T> submit(Function<Session, T> work) {
    Task<T> task = new Task<>(work);
    Future<T> result = Future.fromCompletionStage(task.result, vertx.getOrCreateContext());
    try {
      threads.execute(task);
    } catch (RejectedExecutionException e) {
      task.refuse(threads.isShutdown() ? "the store is closed" : "too many are waiting");
      return result;
    }
    long timer = vertx.setTimer(turn.toMillis(), id -> withdraw(task, "its turn did not come"));
    return result.andThen(done -> vertx.cancelTimer(timer));
  }

  /** Refuses what waits. What runs loses its connection, and so is rolled back. */
  Future<Void> close() {
    threads.shutdown();
    for (Runnable task : List.copyOf(threads.getQueue())) {
      withdraw((Task<?>) task, "the store is closed");
    }
    return connections.close();
  }

  private void withdraw(Task<?> task, String why) {
    if (threads.remove(task)) {
      task.refuse(why);
    }
  }

  private Thread thread(Runnable body) {
    Thread thread = new Thread(body, "portcullis-store-" + purpose);
    thread.setDaemon(true);
    return thread;
  }

  private final class Task<T> implements Runnable {
    final CompletableFuture<T> result = new CompletableFuture<>();
    private final Function<Session, T> work;

    Task(Function<Session, T> work) {
      this.work = work;
    }

    @Override
    public void run() {
      try (Session session = new Session(connections)) {
        result.complete(work.apply(session));
      } catch (RuntimeException | Error e) {
        result.completeExceptionally(e);
      }
    }

    void refuse(String why) {
      result.completeExceptionally(
          new UnavailableException("the " + purpose + " was not started: " + why));
    }
  }
}

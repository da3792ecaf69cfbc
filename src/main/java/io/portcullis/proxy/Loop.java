package io.portcullis.proxy;

import io.portcullis.config.UpstreamConfig;
import io.portcullis.gate.Verdict;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What one event loop has in progress: its exchanges, and its connections to upstreams. None of it
 * is shared with another thread.
 *
 * <p>One periodic sweep stands in for every time-out and every second look at an open stream. A
 * request that is over before the next sweep has cost a place in a list, and no timer.
 */
final class Loop {
  private static final Logger LOG = LoggerFactory.getLogger(Loop.class);
  private static final long SWEEP_MILLIS = 100;
  private static final int SWEEPS_PER_CLEANING = 5;

  private final Context context;
  private final Shared shared;
  private final List<Exchange> exchanges = new ArrayList<>();

  /** A reload makes new records, and so new pools, while requests in progress keep the old. */
  private final IdentityHashMap<UpstreamConfig, Upstream> upstreams = new IdentityHashMap<>();

  private long now = System.nanoTime();
  private long sweeps;

  Loop(Context context, Shared shared) {
    this.context = context;
    this.shared = shared;
    context.owner().setPeriodic(SWEEP_MILLIS, timer -> sweep());
  }

  Context context() {
    return context;
  }

  Shared shared() {
    return shared;
  }

  /** The monotonic clock at the last sweep, in nanoseconds. */
  long now() {
    return now;
  }

  /** This loop's part of a limit that is set for the node, rounded up. */
  int shareOf(int limit) {
    return (limit + shared.loops() - 1) / shared.loops();
  }

  Upstream upstream(UpstreamConfig config) {
    Upstream upstream = upstreams.get(config);
    if (upstream == null) {
      upstream = new Upstream(this, config);
      upstreams.put(config, upstream);
    }
    return upstream;
  }

  /** Runs a task soon. One that is merely queued could run before any socket is read again. */
  void afterNextReads(Runnable task) {
    context.runOnContext(turn -> context.owner().setTimer(1, timer -> task.run()));
  }

  /** Passes a verdict on, on this loop: at once if it is there, which it is when warm. */
  void whenDecided(Future<Verdict> verdict, Consumer<Verdict> next) {
    if (verdict.succeeded()) {
      next.accept(verdict.result());
    } else {
      verdict
          .otherwise(Loop::refuseOnError)
          .onSuccess(decided -> context.runOnContext(turn -> next.accept(decided)));
    }
  }

  private static Verdict refuseOnError(Throwable cause) {
    LOG.error("A request could not be decided", cause);
    return Failures.INTERNAL;
  }

  void add(Exchange exchange) {
    exchange.place = exchanges.size();
    exchanges.add(exchange);
  }

  void remove(Exchange exchange) {
    Exchange last = exchanges.remove(exchanges.size() - 1);
    if (exchange.place < exchanges.size()) {
      exchanges.set(exchange.place, last);
      last.place = exchange.place;
    }
  }

  private void sweep() {
    now = System.nanoTime();
    for (Exchange exchange : List.copyOf(exchanges)) {
      try {
        exchange.review();
      } catch (RuntimeException e) {
        LOG.error("An open request could not be reviewed, and is ended", e);
        exchange.cut(Failures.INTERNAL);
      }
    }
    if (++sweeps % SWEEPS_PER_CLEANING == 0) {
      upstreams.entrySet().removeIf(entry -> closeIfObsolete(entry.getKey(), entry.getValue()));
    }
    upstreams.values().forEach(Upstream::closeExpired);
  }

  @SuppressWarnings("ReferenceEquality") // An equal record from a later load has pools of its own.
  private boolean closeIfObsolete(UpstreamConfig config, Upstream upstream) {
    if (upstream.isInUse() || shared.gate().config().upstreams().get(config.name()) == config) {
      return false;
    }
    upstream.close();
    return true;
  }
}

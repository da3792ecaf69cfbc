package io.portcullis.admin.call;

import io.portcullis.failure.UnavailableException;
import io.portcullis.policy.Scope;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Bounds the long responses of one kind, so that no one scope can take them all. Thread-safe. */
public final class Seats {
  private final String kind;
  private final int inAll;
  private final int perScope;
  private final List<Scope> taken = new ArrayList<>();

  public Seats(String kind, int inAll, int perScope) {
    this.kind = kind;
    this.inAll = inAll;
    this.perScope = perScope;
  }

  /** A reply that holds a seat while it is sent, or fails with {@link UnavailableException}. */
  public Reply during(Scope scope, Reply reply) {
    return response ->
        take(scope)
            ? Future.succeededFuture()
                .compose(now -> reply.send(response))
                .andThen(over -> leave(scope))
            : Future.failedFuture(
                new UnavailableException("too many " + kind + " are open on this node"));
  }

  private synchronized boolean take(Scope scope) {
    return taken.size() < inAll
        && Collections.frequency(taken, scope) < perScope
        && taken.add(scope);
  }

  private synchronized void leave(Scope scope) {
    taken.remove(scope);
  }
}

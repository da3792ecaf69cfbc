package io.portcullis.proxy;

import static java.util.Objects.requireNonNull;

import io.portcullis.config.UpstreamConfig;
import io.vertx.core.Future;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The connections of one event loop to one server, and the requests that wait for one.
 *
 * <p>Vert.x's pool is not used because a request cannot leave its queue, because it does not say
 * whether a connection had been idle, which a safe retry must know, and because it locks and looks
 * the address up for every request.
 */
final class Pool {
  /** A request that needs a connection. It gets one call, unless it withdraws first. */
  interface Borrower {
    void onLink(Link link);

    void onQueueFull();

    void onUnreachable(Throwable cause);
  }

  /** Under the five seconds of common servers, so that it is the gateway that closes. */
  private static final long HTTP1_IDLE_NANOS = TimeUnit.SECONDS.toNanos(4);

  private static final long HTTP2_IDLE_NANOS = TimeUnit.SECONDS.toNanos(55);

  private static final long SPARE_IDLE_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final int NEVER_SPARE = 48;
  private static final int MOST_SPARE_IN_A_SWEEP = 48;

  private final Loop loop;
  private final Supplier<Future<Link>> connector;
  private final int maxConnections;
  private final int maxQueue;
  private final Set<Link> links = new HashSet<>();

  /** The links that have room, the most recently used first. */
  private final ArrayDeque<Link> available = new ArrayDeque<>();

  private final Set<Borrower> waiting = new LinkedHashSet<>();
  private int connecting;
  private int openedInTurn;

  /** How many requests a new connection is expected to take. */
  private int streamsPerLink;

  Pool(
      Loop loop,
      Supplier<Future<Link>> connector,
      UpstreamConfig.Bounds bounds,
      int streamsPerLink) {
    this.loop = loop;
    this.connector = connector;
    this.maxConnections = loop.shareOf(bounds.maxConnections());
    this.maxQueue = loop.shareOf(bounds.maxQueue());
    this.streamsPerLink = streamsPerLink;
  }

  void borrow(Borrower borrower) {
    Link link = waiting.isEmpty() ? take() : null;
    if (link != null) {
      borrower.onLink(link);
      return;
    }
    long soonServed = (long) (maxConnections - links.size()) * streamsPerLink + available.size();
    if (waiting.size() >= soonServed + maxQueue) {
      borrower.onQueueFull();
    } else {
      waiting.add(borrower);
      grow();
    }
  }

  void withdraw(Borrower borrower) {
    waiting.remove(borrower);
  }

  /** Takes a link back. One that is not reusable is closed when its last user has left. */
  void release(Link link, boolean reusable) {
    // A server can change its limit on streams, so a shared link may have room and be unlisted.
    boolean listed = link.isMultiplexed() && available.contains(link);
    link.leave(loop.now());
    if (!reusable || link.isRetired()) {
      retire(link);
    } else if (!listed && (link.hasRoom() || link.isIdle())) {
      available.push(link);
      serveSoon();
    }
  }

  /** Gives a link up without closing it, so that a tunnel does not count against the limit. */
  void forget(Link link) {
    link.retire();
    available.remove(link);
    if (links.remove(link)) {
      serveSoon();
    }
  }

  /** Closes the idle links: when one has proved stale, the others are likely to be. */
  void closeIdle() {
    available.stream().filter(Link::isIdle).toList().forEach(this::retire);
  }

  /** Called at each sweep. */
  void closeExpired() {
    if (!available.isEmpty()) {
      closeSomeSpare();
      available.stream().filter(this::hasExpired).toList().forEach(this::retire);
    }
  }

  /**
   * The many links that a backlog opened go early, a few at a time. If they expired together, the
   * pause to close them would make the next backlog, which would open them again, and so on.
   */
  private void closeSomeSpare() {
    int spare = Math.min(MOST_SPARE_IN_A_SWEEP, available.size() - NEVER_SPARE);
    for (; spare > 0 && isIdleFor(available.getLast(), SPARE_IDLE_NANOS); spare--) {
      retire(available.getLast());
    }
  }

  private boolean hasExpired(Link link) {
    return isIdleFor(link, link.isMultiplexed() ? HTTP2_IDLE_NANOS : HTTP1_IDLE_NANOS);
  }

  private boolean isIdleFor(Link link, long nanos) {
    return link.isIdle() && loop.now() - link.idleSince() > nanos;
  }

  private @Nullable Link take() {
    Link link = available.peek();
    if (link != null) {
      link.enter();
      if (!link.hasRoom()) {
        available.pop();
      }
    }
    return link;
  }

  private void retire(Link link) {
    forget(link);
    if (link.isIdle()) {
      link.close();
    }
  }

  /**
   * Serves in a later turn. If a server sent more than its response, the excess has then closed the
   * connection, and cannot be taken for the answer to another client's request.
   */
  private void serveSoon() {
    if (!waiting.isEmpty()) {
      loop.context().runOnContext(later -> serve());
    }
  }

  private void serve() {
    while (!waiting.isEmpty() && !available.isEmpty()) {
      nextWaiting().onLink(requireNonNull(take()));
    }
    grow();
  }

  private Borrower nextWaiting() {
    Borrower first = waiting.iterator().next();
    waiting.remove(first);
    return first;
  }

  /**
   * A few at a time, since opening a link costs as much as several requests. In between, the links
   * that come back serve the queue, so that a short backlog does not open one for every request.
   */
  private void grow() {
    int mostInTurn = Math.max(8, links.size() / 8);
    while ((long) connecting * streamsPerLink + available.size() < waiting.size()
        && links.size() + connecting < maxConnections
        && openedInTurn < mostInTurn) {
      if (openedInTurn++ == 0) {
        loop.afterNextReads(this::growFurther);
      }
      connecting++;
      connector.get().onComplete(this::onConnected, this::onConnectFailed);
    }
  }

  private void growFurther() {
    openedInTurn = 0;
    grow();
  }

  private void onConnected(Link link) {
    connecting--;
    if (!link.hasRoom() || !link.channel().isOpen()) {
      link.close();
      turnAway(new IOException("the server takes no requests on a new connection"));
      return;
    }
    streamsPerLink = link.maxUsers();
    links.add(link);
    available.push(link);
    link.watch(() -> retire(link), () -> forget(link));
    serve();
    if (link.isIdle()) {
      link.markIdle(loop.now());
    }
  }

  private void onConnectFailed(Throwable cause) {
    connecting--;
    turnAway(cause);
  }

  /** Fails those who waited for the connection, or everyone if there is no other to wait for. */
  private void turnAway(Throwable cause) {
    List<Borrower> unlucky =
        waiting.stream().limit(links.isEmpty() ? Long.MAX_VALUE : streamsPerLink).toList();
    unlucky.forEach(waiting::remove);
    unlucky.forEach(borrower -> borrower.onUnreachable(cause));
    serveSoon();
  }
}

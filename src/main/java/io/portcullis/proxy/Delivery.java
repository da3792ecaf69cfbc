package io.portcullis.proxy;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClosedException;
import io.vertx.core.http.HttpMethod;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gets a request to one of an upstream's servers, up to the head of the response. It tries again
 * only where that cannot make a server act twice.
 */
final class Delivery implements Pool.Borrower, Trip.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Delivery.class);
  private static final Set<HttpMethod> IDEMPOTENT =
      Set.of(
          HttpMethod.GET, HttpMethod.HEAD, HttpMethod.OPTIONS, HttpMethod.PUT, HttpMethod.DELETE);
  private static final int MOST_REPEATS = 3;

  private final Exchange exchange;
  private final Visit visit;
  private final Pass pass;
  private final Upstream upstream;
  private Endpoint endpoint;
  private @Nullable Link link;
  private @Nullable Trip outgoing;
  private @Nullable Download download;
  private boolean answered;
  private boolean linkWasIdle;
  private int unreachable;
  private int repeats;
  private boolean over;

  Delivery(Exchange exchange, Visit visit, Pass pass, Upstream upstream) {
    this.exchange = exchange;
    this.visit = visit;
    this.pass = pass;
    this.upstream = upstream;
    this.endpoint = upstream.enter();
  }

  void start() {
    pool().borrow(this);
  }

  @Override
  public void onLink(Link lent) {
    link = lent;
    linkWasIdle = lent.wasIdle();
    lent.startTrip(this).onComplete(this::send, this::onFailure);
  }

  @Override
  public void onQueueFull() {
    exchange.cut(Failures.QUEUE_FULL);
  }

  @Override
  public void onUnreachable(Throwable cause) {
    if (++unreachable < upstream.size()) {
      endpoint = upstream.after(endpoint);
      start();
    } else {
      exchange.cut(Failures.UNREACHABLE);
    }
  }

  @Override
  public void onHead(ResponseHead head) {
    if (!over) {
      answered = true;
      endpoint.onAnswered();
      exchange.onResponse(requireNonNull(outgoing), head);
    }
  }

  @Override
  public void onChunk(Buffer chunk) {
    if (download != null) {
      download.onChunk(chunk);
    }
  }

  @Override
  public void onEnd(MultiMap trailers) {
    if (download != null) {
      download.onEnd(trailers);
    }
  }

  @Override
  public void onFailure(Throwable cause) {
    if (over) {
      return;
    }
    if (answered || !mayRepeat(cause)) {
      exchange.onBroken(cause);
      return;
    }
    repeats++;
    release(false);
    pool().closeIdle();
    start();
  }

  void carry(Download download) {
    this.download = download;
    requireNonNull(link).carry(download);
  }

  /** Gives the connection up to a tunnel. */
  Channel surrender() {
    Link surrendered = requireNonNull(link);
    link = null;
    pool().forget(surrendered);
    return surrendered.channel();
  }

  /** Counts a failure against the server. */
  void report(Throwable cause) {
    endpoint.onFailed(cause);
  }

  /** Counts a time-out against the server, and sends nothing new on what may be a dead link. */
  void blameForSilence() {
    if (link != null) {
      report(new TimeoutException("it was silent for longer than responseTimeout"));
      pool().forget(link);
    }
  }

  /** Whether the connection is fit for another request, now that this response has ended. */
  boolean isCleanAfter(ResponseHead head) {
    Upload upload = visit.upload();
    if (link == null || visit.wantsWebSocket() || (upload != null && !upload.isComplete())) {
      return false;
    }
    return link.isMultiplexed() || (head.keepsAlive() && link.channel().isWritable());
  }

  /** Lets go of everything. Unless the end is clean, the server sees the request cancelled. */
  void end(boolean clean) {
    over = true;
    upstream.leave();
    if (link == null) {
      pool().withdraw(this);
    } else if (!clean && link.isMultiplexed() && outgoing != null) {
      outgoing.cancel();
      release(true);
    } else {
      release(clean);
    }
  }

  private Pool pool() {
    return endpoint.pool(visit.wantsWebSocket());
  }

  private void release(boolean reusable) {
    Link released = requireNonNull(link);
    link = null;
    outgoing = null;
    pool().release(released, reusable);
  }

  private void send(Trip trip) {
    if (over) {
      return;
    }
    outgoing = trip;
    try {
      send(trip, RequestHead.of(visit, pass, endpoint, requireNonNull(link).isMultiplexed()));
    } catch (RuntimeException e) {
      LOG.error("The head of request {} could not be written", visit.call().requestId(), e);
      exchange.cut(Failures.INTERNAL);
    }
  }

  private void send(Trip trip, RequestHead head) {
    visit.inviteBody();
    Upload upload = visit.upload();
    if (visit.wantsWebSocket()) {
      ((VertxTrip) trip).askToUpgrade(head);
    } else if (upload == null) {
      trip.send(head, null);
    } else {
      upload.sendTo(trip, head);
    }
  }

  private boolean mayRepeat(Throwable cause) {
    Upload upload = visit.upload();
    if (repeats == MOST_REPEATS || (upload != null && !upload.isRepeatable())) {
      return false;
    }
    boolean closed = cause instanceof HttpClosedException || cause instanceof IOException;
    return wasNotProcessed(cause)
        || (closed && linkWasIdle && IDEMPOTENT.contains(visit.request().method()));
  }

  /** Whether the request was never sent, or an HTTP/2 server has said that it ignored it. */
  private boolean wasNotProcessed(Throwable cause) {
    return outgoing == null || outgoing.wasIgnored(cause);
  }
}

package io.portcullis.proxy;

import io.portcullis.config.UpstreamConfig;
import io.portcullis.gate.Refusal;
import io.portcullis.gate.Verdict;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetSocket;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** An admitted request from its verdict to its end, which comes exactly once. */
final class Exchange {
  /** A response that is younger is not decided again. */
  private static final long STREAM_AGE_NANOS = TimeUnit.MILLISECONDS.toNanos(300);

  /** Where the loop keeps it. */
  int place;

  private final Loop loop;
  private final Visit visit;
  private final Pass pass;
  private final Delivery delivery;
  private final long started;
  private @Nullable Relay relay;
  private boolean moved = true;
  private long lastMove;
  private boolean over;

  Exchange(Loop loop, Visit visit, Pass pass) {
    this.loop = loop;
    this.visit = visit;
    this.pass = pass;
    this.started = loop.now();
    this.delivery = new Delivery(this, visit, pass, loop.upstream(pass.upstream()));
  }

  void start() {
    loop.add(this);
    visit.response().closeHandler(closed -> onClientGone());
    delivery.start();
  }

  void onResponse(Trip trip, ResponseHead head) {
    moved = true;
    if (visit.wantsWebSocket() && Tunnel.isGrantedBy(head)) {
      openTunnel(((VertxTrip) trip).socket(), head);
    } else if (head.isSound()) {
      Download download = new Download(this, visit, trip, head);
      relay = download;
      delivery.carry(download);
      download.start(loop.context());
    } else {
      onBroken(new IOException("a " + head.status() + " response cannot be relayed"));
    }
  }

  /** The upstream's response has arrived whole, and {@code last} is what is left to send. */
  void onComplete(ResponseHead head, @Nullable Buffer last) {
    boolean clean = delivery.isCleanAfter(head);
    if (claimEnd()) {
      try {
        visit.end(last);
      } finally {
        delivery.end(clean);
      }
    }
  }

  void onBroken(Throwable cause) {
    if (!over) {
      delivery.report(cause);
      cut(Failures.BROKEN);
    }
  }

  /** Ends early, in a way that the client cannot take for the upstream's complete answer. */
  void cut(Refusal why) {
    if (claimEnd()) {
      delivery.end(false);
      visit.refuse(why);
      if (relay instanceof Tunnel tunnel) {
        tunnel.cut(why);
      }
    }
  }

  /** Called at each sweep: applies the time-outs, and decides an open stream again. */
  void review() {
    if (over) {
      return;
    }
    if (hasMoved()) {
      lastMove = loop.now();
    }
    boolean stream = relay != null && relay.isStream();
    boolean call = pass.upstream().http2() && Grpc.isCall(visit.request());
    if (loop.now() - lastMove > longestSilence(stream || call).toNanos()) {
      timeOut(stream || call);
    } else if (stream && loop.shared().isEndingStreams()) {
      cut(Failures.STOPPING);
    } else if ((relay != null || call)
        && loop.now() - started >= STREAM_AGE_NANOS
        && pass.isInDoubt()) {
      decideAgain();
    }
  }

  private void openTunnel(NetSocket upstream, ResponseHead head) {
    head.copyTo(visit);
    Tunnel.open(loop.context().owner(), visit, upstream, delivery.surrender())
        .onComplete(
            tunnel -> {
              relay = tunnel;
              tunnel.start(this::onClientGone);
            },
            this::onBroken);
  }

  private void onClientGone() {
    if (claimEnd()) {
      delivery.end(false);
      visit.conclude();
    }
  }

  private boolean claimEnd() {
    if (over) {
      return false;
    }
    over = true;
    loop.remove(this);
    if (relay != null) {
      relay.stop();
    }
    return true;
  }

  private boolean hasMoved() {
    Upload upload = visit.upload();
    boolean sent = upload != null && upload.hasMoved();
    boolean received = relay != null && relay.hasMoved();
    boolean answer = moved || sent || received;
    moved = false;
    return answer;
  }

  private boolean awaitsClient() {
    Upload upload = visit.upload();
    return relay != null ? relay.awaitsClient() : upload != null && upload.awaitsClient();
  }

  private Duration longestSilence(boolean stream) {
    UpstreamConfig.Bounds bounds = pass.upstream().bounds();
    if (stream) {
      return bounds.streamIdleTimeout();
    }
    return awaitsClient() ? loop.shared().clientTimeout() : bounds.responseTimeout();
  }

  private void timeOut(boolean stream) {
    if (stream) {
      cut(Failures.IDLE);
    } else if (awaitsClient()) {
      cut(Failures.SLOW_CLIENT);
    } else {
      delivery.blameForSilence();
      cut(Failures.TIMED_OUT);
    }
  }

  /** Nothing passes while the verdict is awaited, however long the facts take to load. */
  private void decideAgain() {
    Future<Verdict> verdict = pass.decideAgain();
    boolean waits = !verdict.isComplete();
    if (waits) {
      hold(true);
    }
    loop.whenDecided(
        verdict,
        decided -> {
          if (!over && pass.isOverturnedBy(decided)) {
            visit.noteOverturned(decided);
          }
          if (decided instanceof Verdict.Admitted renewed) {
            pass.renew(renewed);
            if (waits) {
              hold(false);
            }
          } else {
            cut((Refusal) decided);
          }
        });
  }

  private void hold(boolean hold) {
    Upload upload = visit.upload();
    if (!over && upload != null) {
      upload.hold(hold);
    }
    if (!over && relay != null) {
      relay.hold(hold);
    }
  }
}

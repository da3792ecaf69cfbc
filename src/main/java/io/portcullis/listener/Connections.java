package io.portcullis.listener;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.portcullis.config.ListenerConfig;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.http.HttpConnection;
import java.net.BindException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** A listener's open connections: counts each as it is accepted, and gives it a guard. */
final class Connections extends ChannelInboundHandlerAdapter {
  /** How many connections past the limit may be waiting to hear so. Any more are just closed. */
  private static final int MOST_SURPLUS = 256;

  private final ListenerConfig config;
  private final Consumer<String> refusals;
  private final Set<Channel> open = ConcurrentHashMap.newKeySet();
  private final AtomicInteger admitted = new AtomicInteger();
  private final Promise<Void> allClosed = Promise.promise();
  private volatile boolean draining;

  Connections(ListenerConfig config, Consumer<String> refusals) {
    this.config = config;
    this.refusals = refusals;
  }

  void noteRefusal(String code) {
    refusals.accept(code);
  }

  /** Counts what a channel accepts from now on. Fails if it belongs to another listener. */
  Future<Void> countAt(Channel accepting) {
    Promise<Void> counting = Promise.promise();
    accepting.eventLoop().execute(() -> install(accepting.pipeline(), counting));
    return counting.future();
  }

  private void install(ChannelPipeline accepting, Promise<Void> counting) {
    if (accepting.get(Connections.class) == null) {
      accepting.addFirst(this);
    }
    if (equals(accepting.get(Connections.class))) {
      counting.complete();
    } else {
      // Vert.x lets two of its servers share a port, and deals the connections out between them.
      counting.fail(new BindException("Address already in use"));
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object accepted) {
    Channel channel = (Channel) accepted;
    if (open.size() >= config.bounds().maxConnections() + MOST_SURPLUS) {
      // The channel has no event loop yet, so it cannot be closed in the usual way.
      channel.unsafe().closeForcibly();
      return;
    }
    if (config.tls() == null) {
      channel.pipeline().addFirst(new UpgradeFilter());
    }
    enrol(channel);
    context.fireChannelRead(channel);
  }

  /** The guard of a connection, even of one that came in the moment before counting began. */
  ConnectionGuard guardOf(HttpConnection connection) {
    Channel channel = Channels.of(connection);
    ConnectionGuard guard = ConnectionGuard.of(channel);
    return guard != null ? guard : enrol(channel);
  }

  /** Winds every connection down, and completes when none is left. Accepting must have ended. */
  Future<Void> drain() {
    draining = true;
    for (Channel channel : open) {
      ConnectionGuard guard = requireNonNull(ConnectionGuard.of(channel));
      channel.eventLoop().execute(guard::drain);
    }
    noteIfAllClosed();
    return allClosed.future();
  }

  void abortAll() {
    open.forEach(Channels::abort);
  }

  @CanIgnoreReturnValue
  private ConnectionGuard enrol(Channel channel) {
    boolean surplus = admitted.get() >= config.bounds().maxConnections();
    int places = surplus ? 0 : 1;
    ConnectionGuard guard = ConnectionGuard.attach(channel, config.bounds(), surplus, refusals);
    Channels.sendInBatches(channel);
    admitted.addAndGet(places);
    open.add(channel);
    Channels.onClose(
        channel,
        () -> {
          admitted.addAndGet(-places);
          open.remove(channel);
          noteIfAllClosed();
        });
    return guard;
  }

  private void noteIfAllClosed() {
    if (draining && open.isEmpty()) {
      allClosed.tryComplete();
    }
  }
}

package io.portcullis.scale;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.Supplier;

/**
 * Sends requests from the calling thread. It is written on bare sockets because it has to offer
 * twice what a node can serve from half of a core, which no HTTP client of the JVM can; and wrk
 * cannot keep to a rate.
 */
final class Load implements AutoCloseable {
  /** Under the listener's limit, so that what is refused is requests and not connections. */
  private static final int MOST_CONNECTIONS = 9000;

  private static final int CONNECTS_AT_ONCE = 50;
  private static final int MOST_SENDS_BETWEEN_READS = 256;
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Selector selector = Selector.open();
  private final byte[] scratch = new byte[4096];
  private final Deque<Wire> idle = new ArrayDeque<>();
  private final int port;
  private final Supplier<byte[]> requests;
  private int busy;

  Load(Node node, Supplier<byte[]> requests) throws IOException {
    this.port = node.port;
    this.requests = requests;
  }

  /** A closed loop: keeps this many requests in progress, and waits for the last. */
  Tally atOnce(int width, Duration duration) throws IOException {
    long end = System.nanoTime() + duration.toNanos();
    return atOnce(width, sent -> System.nanoTime() - end < 0);
  }

  Tally atOnce(int width, int count) throws IOException {
    return atOnce(width, sent -> sent < count);
  }

  private Tally atOnce(int width, LongPredicate goesOn) throws IOException {
    Tally tally = new Tally();
    for (long sent = 0; goesOn.test(sent); sent++) {
      send(System.nanoTime(), tally);
      awaitBusyAtMost(width - 1);
    }
    settle();
    return tally;
  }

  /**
   * An open loop: sends each request when it is due, on a new connection if none is free, and times
   * it from then. The tally is complete only after {@link #settle}.
   */
  Tally atRate(int perSecond, Duration duration) throws IOException {
    return atRate(perSecond, duration, Integer.MAX_VALUE);
  }

  /** The same through a pool: while this many are in progress, a request waits for its turn. */
  Tally atRate(int perSecond, Duration duration, int width) throws IOException {
    Tally tally = new Tally();
    long start = System.nanoTime();
    for (long sent = 0; sent < perSecond * duration.toSeconds(); sent++) {
      long due = start + (long) (sent * 1e9 / perSecond);
      while (due - System.nanoTime() > 0) {
        selector.select(1);
        receive();
      }
      if (sent % MOST_SENDS_BETWEEN_READS == 0) {
        selector.selectNow();
        receive();
      }
      awaitBusyAtMost(width - 1);
      send(due, tally);
    }
    return tally;
  }

  /** Opens connections a few at a time, each with a request, as a load balancer fills its pool. */
  Tally connect(int connections) throws IOException {
    Tally tally = new Tally();
    List<Wire> opened = new ArrayList<>();
    while (opened.size() < connections) {
      for (int i = 0; i < CONNECTS_AT_ONCE; i++) {
        send(System.nanoTime(), tally);
      }
      settle();
      opened.addAll(idle);
      idle.clear();
    }
    opened.stream().filter(Wire::isOpen).forEach(idle::add);
    return tally;
  }

  void settle() throws IOException {
    awaitBusyAtMost(0);
  }

  @Override
  public void close() throws IOException {
    for (SelectionKey key : selector.keys()) {
      key.channel().close();
    }
    selector.close();
  }

  private void awaitBusyAtMost(int most) throws IOException {
    while (busy > most) {
      if (selector.select(PATIENCE.toMillis()) == 0) {
        throw new IOException(busy + " requests got no answer within " + PATIENCE);
      }
      receive();
    }
  }

  private void send(long dueNanos, Tally tally) throws IOException {
    if (busy == MOST_CONNECTIONS) {
      tally.add(Tally.UNSENT, dueNanos);
      return;
    }
    Wire wire = idle.isEmpty() ? new Wire(selector, port) : idle.pop();
    try {
      wire.send(new Wire.Request(ByteBuffer.wrap(requests.get()), dueNanos, tally));
      busy++;
    } catch (IOException lost) {
      wire.close();
    }
  }

  private void receive() throws IOException {
    for (SelectionKey key : selector.selectedKeys()) {
      receive((Wire) key.attachment());
    }
    selector.selectedKeys().clear();
  }

  private void receive(Wire wire) throws IOException {
    boolean wasBusy = wire.isBusy();
    try {
      wire.onReady(scratch);
    } catch (IOException lost) {
      wire.close();
      idle.remove(wire);
    }
    if (wasBusy && !wire.isBusy()) {
      busy--;
      if (wire.isOpen()) {
        idle.push(wire);
      }
    }
  }
}

package io.portcullis.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * The loads of {@code scripts/bench} that wrk cannot make: a fixed rate, and each request exactly
 * once. A request that has to wait for a connection is timed from when it fell due.
 */
public final class Load {
  private static final int CONNECTIONS = 64;
  private static final int SETTLING_SECONDS = 2;
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);
  private static final long LONGEST_SILENCE = 30 * SECOND;

  private final Selector selector = Selector.open();
  private final ArrayDeque<Wire> idle = new ArrayDeque<>();
  private final Consumer<SelectionKey> reader = this::read;
  private final List<ByteBuffer> requests;

  /** For each request, when it fell due, and once it is answered how long it took. */
  private long[] nanos = {};

  private int answered;
  private long lastAnswer;

  private Load(int port, Path file) throws IOException {
    requests = Files.readAllLines(file).stream().map(Wire::encode).toList();
    for (int i = 0; i < CONNECTIONS; i++) {
      idle.add(new Wire(port, selector));
    }
  }

  /**
   * {@code PORT FILE} sends each line once and prints the rate. {@code PORT FILE RATE SECONDS}
   * prints the median and the 99th percentile, in microseconds.
   */
  public static void main(String[] args) throws IOException {
    Load load = new Load(Integer.parseInt(args[0]), Path.of(args[1]));
    System.out.println(
        args.length == 2
            ? load.eachOnce()
            : load.atRate(Integer.parseInt(args[2]), Integer.parseInt(args[3])));
  }

  private String eachOnce() throws IOException {
    long start = System.nanoTime();
    run(requests.size(), Integer.MAX_VALUE);
    return Long.toString(requests.size() * SECOND / (System.nanoTime() - start));
  }

  private String atRate(int rate, int seconds) throws IOException {
    run(rate * (SETTLING_SECONDS + seconds), rate);
    long[] sorted = Arrays.stream(nanos).skip((long) rate * SETTLING_SECONDS).sorted().toArray();
    return sorted[sorted.length / 2] / 1000 + " " + sorted[sorted.length / 100 * 99] / 1000;
  }

  private void run(int count, int rate) throws IOException {
    nanos = new long[count];
    long start = System.nanoTime();
    lastAnswer = start;
    int due = 0;
    int sent = 0;
    while (answered < count) {
      long now = System.nanoTime();
      while (due < count && due * SECOND / rate <= now - start) {
        nanos[due++] = now;
      }
      for (; sent < due && !idle.isEmpty(); sent++) {
        idle.remove().send(sent, requests.get(sent % requests.size()));
      }
      if (answered == due) {
        // A selector sleeps for whole milliseconds, which would bunch the requests.
        LockSupport.parkNanos(start + due * SECOND / rate - now);
      } else {
        selector.select(reader, 1);
      }
      if (now - lastAnswer > LONGEST_SILENCE) {
        throw new IOException("the proxy has stopped answering");
      }
    }
  }

  private void read(SelectionKey key) {
    Wire wire = (Wire) key.attachment();
    try {
      if (wire.receive()) {
        lastAnswer = System.nanoTime();
        nanos[wire.request()] = lastAnswer - nanos[wire.request()];
        answered++;
        idle.add(wire);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

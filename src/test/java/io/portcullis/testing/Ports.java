package io.portcullis.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.security.SecureRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** Loopback ports for tests. */
public final class Ports {
  /** Below the range from which systems pick for port 0 and for outgoing connections. */
  private static final int LOWEST = 10_000;

  private static final int COUNT = 5_000;

  /** Up to four of the build's JVMs have ranges of their own, so that none takes another's pick. */
  private static final int FIRST = LOWEST + Integer.getInteger("test.fork", 0) % 4 * COUNT;

  private static final AtomicInteger NEXT = new AtomicInteger(new SecureRandom().nextInt(COUNT));

  private Ports() {}

  /** A port that is free now, and that this JVM has not handed out before. */
  public static int free() {
    for (int attempt = 0; attempt < COUNT; attempt++) {
      int port = FIRST + NEXT.getAndIncrement() % COUNT;
      if (isFree(port)) {
        return port;
      }
    }
    throw new IllegalStateException("no free port");
  }

  /** Whether nothing listens on a port. */
  public static boolean isFree(int port) {
    try (ServerSocket ignored = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return true;
    } catch (IOException taken) {
      return false;
    }
  }

  /** Whether the machine has an address. On macOS, loopback is 127.0.0.1 alone. */
  public static boolean canBind(String host) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(host, 0));
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}

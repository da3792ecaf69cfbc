package io.portcullis.listener;

import static io.portcullis.policy.Text.quote;

import io.portcullis.failure.StartupException;
import io.vertx.core.transport.Transport;
import org.jspecify.annotations.Nullable;

/** Chooses how Vert.x waits for sockets. */
public final class Transports {
  private static final String PROPERTY = "portcullis.transport";

  static {
    // Otherwise Linux shows each idle event loop as a core in iowait. Netty reads this once.
    System.getProperties().putIfAbsent("io.netty.iouring.enterNoIoWaitEnabled", "true");
  }

  private Transports() {}

  /**
   * The one that the system property names, or else the cheapest that this machine allows.
   *
   * @throws StartupException if the named one is unknown or cannot be used
   */
  public static Transport chosen() {
    String name = System.getProperty(PROPERTY);
    return name == null ? cheapest() : named(name);
  }

  static Transport named(String name) {
    Transport named =
        switch (name) {
          case "io_uring" -> Transport.IO_URING;
          case "epoll" -> Transport.EPOLL;
          case "nio" -> Transport.NIO;
          default ->
              throw new StartupException(
                  PROPERTY + " is " + quote(name) + ", and must be io_uring, epoll or nio");
        };
    if (!isUsable(named)) {
      throw new StartupException(PROPERTY + " is " + name + ", which this machine does not allow");
    }
    return named;
  }

  private static Transport cheapest() {
    if (isRecent(System.getProperty("os.version", "")) && isUsable(Transport.IO_URING)) {
      return Transport.IO_URING;
    }
    return isUsable(Transport.EPOLL) ? Transport.EPOLL : Transport.NIO;
  }

  /** Before Linux 6, io_uring can pass Netty's probe and then run into a limit on locked memory. */
  static boolean isRecent(String kernel) {
    return kernel.matches("([6-9]|[1-9][0-9]+)\\..*");
  }

  private static boolean isUsable(@Nullable Transport transport) {
    return transport != null && transport.available();
  }
}

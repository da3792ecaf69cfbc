package io.portcullis.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;

/**
 * One connection of {@link Load}. It knows only the upstream's one answer, and allocates nothing,
 * so that the generator's own pauses stay out of the latencies.
 */
final class Wire {
  private static final int BODY_BYTES = 200;
  private static final int BLANK_LINE = 0x0d0a0d0a;
  private static final int STATUS_AT = "HTTP/1.1 ".length();
  private static final int OK = ByteBuffer.wrap("200 ".getBytes(US_ASCII)).getInt();

  private final SocketChannel channel;
  private final ByteBuffer answer = ByteBuffer.allocateDirect(4096);
  private int request;

  Wire(int port, Selector selector) throws IOException {
    channel = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
    channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, this);
  }

  /** The bytes for a line of the form "path tenant token". */
  static ByteBuffer encode(String line) {
    String[] parts = line.split(" ", -1);
    byte[] bytes =
        "GET %s HTTP/1.1\r\nHost: 127.0.0.1\r\nX-Tenant-ID: %s\r\nAuthorization: Bearer %s\r\n\r\n"
            .formatted(parts[0], parts[1], parts[2])
            .getBytes(US_ASCII);
    return ByteBuffer.wrap(bytes);
  }

  void send(int number, ByteBuffer bytes) throws IOException {
    request = number;
    answer.clear();
    channel.write(bytes.rewind());
    if (bytes.hasRemaining()) {
      throw new IOException("a request did not fit the socket's buffer");
    }
  }

  /** The number of the request that was sent last. */
  int request() {
    return request;
  }

  /** Reads, and tells whether the answer is now whole. Fails unless it is a 200. */
  boolean receive() throws IOException {
    if (channel.read(answer) < 0) {
      throw new IOException("the proxy closed a connection");
    }
    if (answer.position() >= STATUS_AT + Integer.BYTES && answer.getInt(STATUS_AT) != OK) {
      throw new IOException("a request failed: " + US_ASCII.decode(answer.flip()));
    }
    int endOfHead = answer.position() - BODY_BYTES - Integer.BYTES;
    return endOfHead > 0 && answer.getInt(endOfHead) == BLANK_LINE;
  }
}

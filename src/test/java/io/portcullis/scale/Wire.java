package io.portcullis.scale;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One HTTP/1.1 connection of a {@link Load}, which carries one request at a time. */
final class Wire {
  record Request(ByteBuffer bytes, long dueNanos, Tally tally) {}

  private static final String LENGTH = "\r\ncontent-length: ";
  private static final Pattern CODE = Pattern.compile("\"code\":\"(\\w+)\"");

  private final SocketChannel channel = SocketChannel.open();
  private final SelectionKey key;
  private @Nullable Request request;
  private String received = "";

  Wire(Selector selector, int port) throws IOException {
    channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
    boolean connected =
        channel.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    key =
        channel.register(
            selector, connected ? SelectionKey.OP_READ : SelectionKey.OP_CONNECT, this);
  }

  boolean isBusy() {
    return request != null;
  }

  boolean isOpen() {
    return channel.isOpen();
  }

  void send(Request next) throws IOException {
    request = next;
    if (channel.isConnected()) {
      write();
    }
  }

  void onReady(byte[] scratch) throws IOException {
    if (!channel.isConnectionPending()) {
      read(scratch);
    } else if (channel.finishConnect()) {
      key.interestOps(SelectionKey.OP_READ);
      write();
    }
  }

  void close() throws IOException {
    channel.close();
    end(Tally.BROKEN);
  }

  /** The socket's buffer is empty, so it takes a whole request. */
  private void write() throws IOException {
    channel.write(requireNonNull(request).bytes());
  }

  private void read(byte[] scratch) throws IOException {
    int size = channel.read(ByteBuffer.wrap(scratch));
    if (size < 0) {
      throw new EOFException();
    }
    received += new String(scratch, 0, size, ISO_8859_1);
    int bodyAt = received.indexOf("\r\n\r\n") + 4;
    if (bodyAt < 4) {
      return;
    }
    String head = received.substring(0, bodyAt).toLowerCase(Locale.ROOT);
    int lengthAt = head.indexOf(LENGTH) + LENGTH.length();
    int length = Integer.parseInt(head, lengthAt, head.indexOf('\r', lengthAt), 10);
    if (received.length() >= bodyAt + length) {
      end(outcome(head, bodyAt));
      if (head.contains("\r\nconnection: close")) {
        close();
      }
    }
  }

  private String outcome(String head, int bodyAt) {
    String status = head.substring("http/1.1 ".length(), "http/1.1 200".length());
    if (status.equals(Tally.ALLOWED)) {
      return Tally.ALLOWED;
    }
    Matcher code = CODE.matcher(received);
    return code.find(bodyAt) ? status + " " + code.group(1) : status;
  }

  private void end(String outcome) {
    if (request != null) {
      request.tally().add(outcome, request.dueNanos());
    }
    request = null;
    received = "";
  }
}

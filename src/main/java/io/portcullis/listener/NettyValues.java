package io.portcullis.listener;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpHeaders;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.impl.buffer.VertxByteBufAllocator;
import io.vertx.core.internal.buffer.BufferInternal;
import io.vertx.core.internal.http.HttpHeadersInternal;

/** Vert.x's buffers and headers as Netty's, and the reverse. This uses Vert.x's internals. */
public final class NettyValues {
  private NettyValues() {}

  /** The same bytes, which need not be released. */
  public static ByteBuf bytesOf(Buffer buffer) {
    return ((BufferInternal) buffer).getByteBuf();
  }

  /** A copy on the heap. The caller still releases the original. */
  public static Buffer copyOf(ByteBuf bytes) {
    ByteBuf copy = VertxByteBufAllocator.DEFAULT.heapBuffer(bytes.readableBytes());
    return BufferInternal.buffer(copy.writeBytes(bytes));
  }

  /** The same headers, which must have come from Vert.x's {@code HttpHeaders.headers()}. */
  public static HttpHeaders headersOf(MultiMap headers) {
    return (HttpHeaders) headers;
  }

  public static MultiMap viewOf(HttpHeaders headers) {
    return HttpHeadersInternal.headers(headers);
  }
}

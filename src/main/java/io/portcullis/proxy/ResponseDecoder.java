package io.portcullis.proxy;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseDecoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decodes an upstream's responses, and fails at the first byte that nobody asked for. Netty's own
 * client codec would keep such bytes, as the start of the response to the next client's request.
 */
final class ResponseDecoder extends HttpResponseDecoder {
  private @Nullable HttpMethod awaited;

  ResponseDecoder() {
    super(
        new HttpDecoderConfig()
            .setMaxHeaderSize(ClientOptions.MOST_HEADER_BYTES)
            .setMaxChunkSize(ClientOptions.CHUNK_BYTES));
  }

  /** Names the method of the request that has been sent, or none once its response has ended. */
  void await(@Nullable HttpMethod method) {
    awaited = method;
  }

  /** Netty passes on what one call has decoded before it makes the next. */
  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf bytes, List<Object> decoded)
      throws Exception {
    if (awaited == null) {
      bytes.skipBytes(bytes.readableBytes());
      throw new IllegalStateException("the server sent more than its response");
    }
    super.decode(context, bytes, decoded);
  }

  @Override
  protected boolean isContentAlwaysEmpty(HttpMessage response) {
    return HttpMethod.HEAD.equals(awaited) || super.isContentAlwaysEmpty(response);
  }
}

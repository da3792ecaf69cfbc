package io.portcullis.proxy;

import io.portcullis.config.TlsConfig;
import io.portcullis.config.UpstreamConfig;
import io.portcullis.policy.AddressRanges;
import io.vertx.core.http.Http2Settings;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.core.net.PemTrustOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Vert.x's client settings for an upstream. */
final class ClientOptions {
  static final int MOST_HEADER_BYTES = 64 * 1024;
  private static final int MOST_STREAMS = 1000;
  private static final int STREAM_WINDOW_BYTES = 256 * 1024;

  /** Room for every stream, or one slow client would stall the others on its connection. */
  static final int CONNECTION_WINDOW_BYTES = MOST_STREAMS * STREAM_WINDOW_BYTES;

  /** Vert.x queues a fixed number of chunks for a paused body, so this bounds their memory. */
  static final int CHUNK_BYTES = 16 * 1024;

  private ClientOptions() {}

  static HttpClientOptions of(UpstreamConfig upstream) {
    UpstreamConfig.Bounds bounds = upstream.bounds();
    HttpClientOptions options =
        new HttpClientOptions()
            .setConnectTimeout((int) bounds.connectTimeout().toMillis())
            .setSslHandshakeTimeout(bounds.connectTimeout().toMillis())
            .setSslHandshakeTimeoutUnit(TimeUnit.MILLISECONDS)
            .setVerifyHost(true)
            // The JDK leaves out a server name that has no dot, as in a container network.
            .setForceSni(upstream.urls().stream().noneMatch(u -> AddressRanges.isAddress(u.host())))
            .setMaxHeaderSize(MOST_HEADER_BYTES)
            .setMaxChunkSize(CHUNK_BYTES);
    if (upstream.http2()) {
      useHttp2(options, bounds);
    }
    useFiles(options, upstream.tls());
    return options;
  }

  private static void useHttp2(HttpClientOptions options, UpstreamConfig.Bounds bounds) {
    Duration pastEveryTimeout =
        bounds.streamIdleTimeout().plus(bounds.responseTimeout()).plusMinutes(1);
    options
        .setProtocolVersion(HttpVersion.HTTP_2)
        .setUseAlpn(true)
        .setHttp2ClearTextUpgrade(false)
        .setHttp2MultiplexingLimit(MOST_STREAMS)
        .setInitialSettings(
            new Http2Settings()
                .setPushEnabled(false)
                .setInitialWindowSize(STREAM_WINDOW_BYTES)
                .setMaxHeaderListSize(MOST_HEADER_BYTES))

        // Nothing else can close the socket of a server that accepts and then never speaks.
        .setIdleTimeout((int) pastEveryTimeout.toSeconds());
  }

  private static void useFiles(HttpClientOptions options, UpstreamConfig.Tls tls) {
    if (tls.caFile() != null) {
      options.setTrustOptions(new PemTrustOptions().addCertPath(absolute(tls.caFile())));
    }
    TlsConfig certificate = tls.clientCertificate();
    if (certificate != null) {
      options.setKeyCertOptions(
          new PemKeyCertOptions()
              .setCertPath(absolute(certificate.certFile()))
              .setKeyPath(absolute(certificate.keyFile())));
    }
  }

  private static String absolute(Path file) {
    return file.toAbsolutePath().toString();
  }
}

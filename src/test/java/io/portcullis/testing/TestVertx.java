package io.portcullis.testing;

import io.portcullis.listener.Transports;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;

/** One Vert.x for all tests of a JVM. Tests close what they open on it, but never Vert.x itself. */
public final class TestVertx {
  private static final Vertx SHARED =
      Vertx.builder()
          .with(new VertxOptions().setUseDaemonThread(true))
          .withTransport(Transports.chosen())
          .build();

  private TestVertx() {}

  public static Vertx shared() {
    return SHARED;
  }
}

package io.portcullis.cli.terminal;

import io.portcullis.config.ListenerConfig;

/** The addresses at which a local client reaches a listener. */
public final class Urls {
  private Urls() {}

  public static String of(ListenerConfig listener, int port) {
    String host =
        switch (listener.host()) {
          case "0.0.0.0" -> "127.0.0.1";
          case "::" -> "::1";
          default -> listener.host();
        };
    String scheme = listener.tls() == null ? "http://" : "https://";
    return scheme + (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}

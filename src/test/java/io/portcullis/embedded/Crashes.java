package io.portcullis.embedded;

/** Ends servers as a crash would. */
public final class Crashes {
  private Crashes() {}

  public static void kill(Server server) {
    server.process().ifPresent(ServerProcess::kill);
  }
}

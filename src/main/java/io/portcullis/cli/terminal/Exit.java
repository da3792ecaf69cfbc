package io.portcullis.cli.terminal;

import io.portcullis.failure.StartupException;
import io.portcullis.failure.UnavailableException;
import io.portcullis.json.InvalidDocumentException;
import io.portcullis.policy.InvalidValueException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import org.jspecify.annotations.Nullable;

/** The exit codes, and how a failure is put to the user. */
public final class Exit {
  public static final int DONE = 0;
  public static final int DENIED = 1;
  public static final int BAD_INPUT = 2;
  public static final int UNREACHABLE = 3;

  private Exit() {}

  public static int report(Throwable cause, Terminal terminal) {
    PrintWriter err = terminal.err();
    if (cause instanceof InvalidDocumentException) {
      err.println(cause.getMessage());
      return BAD_INPUT;
    }
    if (cause instanceof InvalidValueException
        || cause instanceof StartupException
        || cause instanceof UnavailableException) {
      err.println("portcullis: " + cause.getMessage());
      return isUnreachable(cause) ? UNREACHABLE : BAD_INPUT;
    }
    if (cause instanceof IOException || cause instanceof UncheckedIOException) {
      err.println("portcullis: a file could not be read or written: " + cause);
      return BAD_INPUT;
    }
    err.println("portcullis: this is a fault in Portcullis itself:");
    cause.printStackTrace(err);
    return BAD_INPUT;
  }

  private static boolean isUnreachable(@Nullable Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof UnavailableException
          || cause instanceof ConnectException
          || cause instanceof UnknownHostException
          || cause instanceof NoRouteToHostException
          || cause instanceof SocketTimeoutException) {
        return true;
      }
    }
    return false;
  }
}

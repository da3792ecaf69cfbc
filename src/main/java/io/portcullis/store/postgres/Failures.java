package io.portcullis.store.postgres;

import static io.portcullis.policy.Text.quote;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.failure.StartupException;
import io.portcullis.failure.UnavailableException;
import io.portcullis.policy.Text;
import io.vertx.core.http.ConnectionPoolTooBusyException;
import io.vertx.pgclient.PgException;
import java.net.UnknownHostException;
import java.sql.SQLException;
import java.util.concurrent.TimeoutException;

/** Words the failures of PostgreSQL and its drivers for a user. */
final class Failures {
  static final String INSUFFICIENT_PRIVILEGE = "42501";
  private static final String LOCK_NOT_AVAILABLE = "55P03";

  private Failures() {}

  static UnavailableException atRuntime(Throwable cause) {
    if (cause instanceof UnavailableException known) {
      return known;
    }
    if (cause instanceof PgException error) {
      return new UnavailableException(
          LOCK_NOT_AVAILABLE.equals(error.getSqlState())
              ? "another write has held the store for too long; try again"
              : "PostgreSQL refused a statement: " + firstLine(error.getErrorMessage()),
          cause);
    }
    if (cause instanceof ConnectionPoolTooBusyException) {
      return new UnavailableException("too many calls are waiting for PostgreSQL", cause);
    }
    if (cause instanceof TimeoutException) {
      return new UnavailableException("PostgreSQL did not answer in time", cause);
    }
    return new UnavailableException("cannot reach PostgreSQL: " + innermost(cause), cause);
  }

  static StartupException atStartup(PostgresUrl url, Throwable cause) {
    String server = "PostgreSQL at " + url.address();
    String user = quote(url.user());
    String database = quote(url.database());
    String state = sqlState(cause);
    String message =
        switch (state) {
          case "28P01" -> server + " refused the password of the user " + user;
          case "28000" -> server + " refused the user " + user + ": " + innermost(cause);
          case "3D000" -> server + " has no database " + database + "; create it first";
          case INSUFFICIENT_PRIVILEGE ->
              "the user %s lacks a privilege in the database %s (%s); it needs CREATE on the database, or to own the schema %s"
                  .formatted(user, database, innermost(cause), Migrations.SCHEMA);
          default ->
              (state.startsWith("08") ? "cannot connect to " : "cannot use ")
                  + server
                  + ": "
                  + innermost(cause);
        };
    return new StartupException(message, cause);
  }

  private static String sqlState(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SQLException error && error.getSQLState() != null) {
        return error.getSQLState();
      }
      if (cause instanceof PgException error) {
        return error.getSqlState();
      }
    }
    return "";
  }

  private static String innermost(Throwable failure) {
    Throwable cause = failure.getCause();
    if (cause != null) {
      return innermost(cause);
    }
    if (failure instanceof UnknownHostException) {
      return "the host name is not known";
    }
    return firstLine(requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName()));
  }

  private static String firstLine(String message) {
    return Text.oneLine(message.strip().lines().findFirst().orElse(""));
  }
}

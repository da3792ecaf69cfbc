package io.portcullis.store.postgres;

import io.portcullis.config.Secret;
import io.portcullis.failure.StartupException;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.postgresql.ds.PGSimpleDataSource;

/** Another application's PostgreSQL database, named by a URL of the same form as the store's. */
public final class ForeignDatabase {
  private static final int CONNECT_SECONDS = 10;
  private static final int ANSWER_SECONDS = 600;

  private ForeignDatabase() {}

  /**
   * Connects. All that is read comes from one snapshot, and the server refuses any write.
   *
   * @param password used if the URL has none
   * @throws StartupException in words that hold no part of the password
   */
  public static Connection readOnly(Secret url, @Nullable Secret password) {
    PostgresUrl parsed = PostgresUrl.parse(url);
    PGSimpleDataSource source = parsed.toJdbc();
    if (password != null && parsed.password().reveal().isEmpty()) {
      source.setPassword(password.reveal());
    }
    source.setConnectTimeout(CONNECT_SECONDS);
    source.setLoginTimeout(CONNECT_SECONDS);
    source.setSocketTimeout(ANSWER_SECONDS);
    try {
      Connection connection = source.getConnection();
      connection.setAutoCommit(false);
      connection.setReadOnly(true);
      connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
      return connection;
    } catch (SQLException e) {
      throw Failures.atStartup(parsed, e);
    }
  }
}

package io.portcullis.store.postgres;

import static io.portcullis.policy.Text.quote;

import io.portcullis.config.Secret;
import io.portcullis.failure.StartupException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationVersion;
import org.postgresql.ds.PGSimpleDataSource;

/** Brings the schema up to this release. Everything here blocks. */
public final class Migrations {
  /** The version of the schema after migrating, and how many migrations that took. */
  public record Outcome(String version, int applied) {}

  static final String SCHEMA = "portcullis";

  private static final String LOCATION = "classpath:io/portcullis/store/migration";
  private static final int OLDEST_SERVER = 13;
  private static final Duration LONGEST_MIGRATION = Duration.ofMinutes(10);

  private Migrations() {}

  /**
   * Applies the migrations that are missing. Nodes that call this together take turns.
   *
   * @throws StartupException if the database cannot be used, or its schema is from a newer release
   */
  public static Outcome migrate(Secret url) {
    return migrate(PostgresUrl.parse(url), Timeouts.DEFAULT);
  }

  static Outcome migrate(PostgresUrl url, Timeouts timeouts) {
    PGSimpleDataSource source = url.toJdbc();
    source.setLoginTimeout((int) Math.max(1, timeouts.connect().toSeconds() * 2));
    source.setSocketTimeout((int) LONGEST_MIGRATION.toSeconds());
    try (Connection connection = source.getConnection();
        Statement statement = connection.createStatement()) {
      checkServer(statement, url);
      checkPrivilege(statement);
      // Flyway's own lock does not cover creating the schema. Closing the connection frees this.
      statement.execute("SELECT pg_advisory_lock(hashtext('portcullis.migrations'))");
      return apply(flyway(source), url);
    } catch (SQLException | FlywayException e) {
      throw Failures.atStartup(url, e);
    }
  }

  private static void checkServer(Statement statement, PostgresUrl url) throws SQLException {
    String sql =
        """
        SELECT current_setting('server_version_num')::integer / 10000,
               current_setting('server_encoding'),
               current_setting('transaction_read_only')::boolean
        """;
    try (ResultSet server = statement.executeQuery(sql)) {
      server.next();
      if (server.getInt(1) < OLDEST_SERVER) {
        String why = "runs on PostgreSQL %d, and %d or newer is needed";
        throw unusable(url, why.formatted(server.getInt(1), OLDEST_SERVER));
      }
      if (!server.getString(2).equals("UTF8")) {
        String why = "has the encoding %s; create it with ENCODING 'UTF8'";
        throw unusable(url, why.formatted(server.getString(2)));
      }
      if (server.getBoolean(3)) {
        throw unusable(url, "is read-only; give the URL of the primary server");
      }
    }
  }

  /** Flyway would try for ten seconds to create its schema or its table before it said so. */
  private static void checkPrivilege(Statement statement) throws SQLException {
    String sql =
        """
        SELECT coalesce(
          (SELECT has_schema_privilege(n.oid, 'CREATE')
                  OR EXISTS (SELECT FROM pg_class WHERE relnamespace = n.oid)
           FROM pg_namespace n WHERE nspname = '%s'),
          has_database_privilege(current_database(), 'CREATE'))
        """;
    try (ResultSet allowed = statement.executeQuery(sql.formatted(SCHEMA))) {
      allowed.next();
      if (!allowed.getBoolean(1)) {
        throw new SQLException("it may not create the tables", Failures.INSUFFICIENT_PRIVILEGE);
      }
    }
  }

  private static Flyway flyway(PGSimpleDataSource source) {
    return Flyway.configure(Migrations.class.getClassLoader())
        .loggers(FlywayLog.class.getName())
        .dataSource(source)
        .schemas(SCHEMA)
        .locations(LOCATION)
        .failOnMissingLocations(true)
        .placeholderReplacement(false)
        .load();
  }

  private static Outcome apply(Flyway flyway, PostgresUrl url) {
    List<MigrationInfo> all = List.of(flyway.info().all());
    MigrationVersion known = newest(all, info -> info.getState().isResolved());
    MigrationVersion stored = newest(all, info -> info.getState().isApplied());
    if (stored.compareTo(known) > 0) {
      String why = "has schema version %s, and this release knows up to %s; run a newer Portcullis";
      throw unusable(url, why.formatted(stored, known));
    }
    return new Outcome(known.toString(), flyway.migrate().migrationsExecuted);
  }

  private static MigrationVersion newest(List<MigrationInfo> all, Predicate<MigrationInfo> among) {
    return all.stream()
        .filter(among)
        .map(MigrationInfo::getVersion)
        .filter(Objects::nonNull)
        .max(Comparator.naturalOrder())
        .orElse(MigrationVersion.EMPTY);
  }

  private static StartupException unusable(PostgresUrl url, String why) {
    return new StartupException(
        "the database " + quote(url.database()) + " at " + url.address() + " " + why);
  }
}

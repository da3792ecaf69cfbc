package io.portcullis.store.postgres;

import static io.portcullis.testing.Futures.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.config.Secret;
import io.portcullis.store.TestStore;
import io.portcullis.testing.TestCertificate;
import io.portcullis.testing.TestServer;
import io.portcullis.testing.TestVertx;
import io.vertx.sqlclient.Tuple;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each URL goes to both drivers, which have to agree. */
class PostgresTlsTest {
  private static final String USES_TLS = "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()";
  private static final TestCertificate SERVER = TestCertificate.named("server");
  private static final TestCertificate CLIENT = TestCertificate.named("client");

  private static TestServer postgres;
  @TempDir private static Path folder;

  @BeforeAll
  static void startWithTls() throws IOException {
    postgres = TestServer.postgres();
    Path data = postgres.folder().resolve("data");
    copyPrivately(SERVER.certFile(), data.resolve("server.crt"));
    copyPrivately(SERVER.keyFile(), data.resolve("server.key"));
    copyPrivately(CLIENT.certFile(), data.resolve("clients.crt"));
    copyPrivately(CLIENT.keyFile(), folder.resolve("client.key"));
    Path rules = data.resolve("pg_hba.conf");
    Files.writeString(rules, "hostssl all client 127.0.0.1/32 cert\n" + Files.readString(rules));
    TestStore.sql(
        postgres.url(),
        "CREATE USER client",
        "ALTER SYSTEM SET ssl = on",
        "ALTER SYSTEM SET ssl_ca_file = 'clients.crt'");
    postgres.restart();
  }

  @AfterAll
  static void stop() {
    postgres.close();
  }

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1, sslmode=disable, plain",
    "127.0.0.1, sslmode=allow, plain",
    "127.0.0.1, '', tls",
    "127.0.0.1, sslmode=prefer&sslrootcert=OTHER, tls",
    "127.0.0.1, sslmode=require&channel_binding=require, tls",
    "127.0.0.1, sslmode=disable&channel_binding=require, refused",
    "127.0.0.1, sslmode=require&sslrootcert=OTHER, refused",
    "localhost, sslmode=verify-ca&sslrootcert=ROOT, tls",
    "127.0.0.1, sslmode=verify-ca&sslrootcert=OTHER, refused",
    "127.0.0.1, sslmode=verify-full&sslrootcert=ROOT, tls",
    "localhost, sslmode=verify-full&sslrootcert=ROOT, refused",
    "127.0.0.1, sslmode=verify-full, refused",
    "127.0.0.1, sslrootcert=system, refused",
    "127.0.0.1, user=client&sslmode=require, refused",
    "127.0.0.1, user=client&sslmode=verify-full&sslrootcert=ROOT&sslcert=OTHER&sslkey=KEY, tls"
  })
  void theModesMeanWhatTheyDoInLibpq(String host, String options, String expected) {
    String query =
        options
            .replace("ROOT", SERVER.certFile().toString())
            .replace("OTHER", CLIENT.certFile().toString())
            .replace("KEY", folder.resolve("client.key").toString());
    PostgresUrl url =
        PostgresUrl.parse(
            new Secret(postgres.url().reveal().replace("127.0.0.1", host) + "?" + query));
    assertThat(overJdbc(url)).as("JDBC").startsWith(expected);
    assertThat(overVertx(url)).as("Vert.x").startsWith(expected);
  }

  private static String overJdbc(PostgresUrl url) {
    try (Connection connection = url.toJdbc().getConnection();
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(USES_TLS)) {
      return rows.next() && rows.getBoolean(1) ? "tls" : "plain";
    } catch (SQLException e) {
      return "refused: " + e;
    }
  }

  private static String overVertx(PostgresUrl url) {
    Timeouts timeouts = Timeouts.DEFAULT;
    Connections pool = new Connections(TestVertx.shared(), url, 1, timeouts, timeouts.read());
    return await(
        pool.query(USES_TLS, Tuple.tuple())
            .map(rows -> rows.iterator().next().getBoolean(0) ? "tls" : "plain")
            .otherwise(cause -> "refused: " + cause)
            .eventually(pool::close));
  }

  private static void copyPrivately(Path from, Path to) throws IOException {
    Files.copy(from, to);
    Files.setOwner(to, Files.getOwner(to.getParent()));
    Files.setPosixFilePermissions(to, PosixFilePermissions.fromString("rw-------"));
  }
}

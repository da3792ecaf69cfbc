package io.portcullis.store;

import static io.portcullis.testing.Futures.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.portcullis.config.Secret;
import io.portcullis.failure.StartupException;
import io.portcullis.store.postgres.Migrations;
import io.portcullis.store.postgres.Timeouts;
import io.portcullis.testing.Ports;
import io.portcullis.testing.TcpRelay;
import io.portcullis.testing.TestStores;
import io.portcullis.testing.TestVertx;
import java.net.URI;
import java.time.Duration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class DatabaseStartupTest {
  private static final String PASSWORD = "hunter2 é@/+";
  private static final String LOGIN = "stranger:hunter2%20%C3%A9%40%2F+";

  private static Secret server;

  @BeforeAll
  static void addAUserWithoutPrivileges() {
    server = TestStores.newDatabaseUrl();
    TestStore.sql(server, "CREATE USER stranger PASSWORD '" + PASSWORD + "'");
  }

  @Test
  void anUnreachableServerIsNamed() {
    String address = "127.0.0.1:" + Ports.free();
    assertFails(
        new Secret("postgresql://" + LOGIN + "@" + address + "/x"), "cannot connect", address);
  }

  @Test
  void aServerThatNeverAnswersIsGivenUpOn() {
    try (TcpRelay relay = TcpRelay.to(server)) {
      relay.hang();
      Timeouts brief = Timeouts.DEFAULT.forReads(Duration.ofMillis(100));
      assertThatThrownBy(() -> await(Database.open(TestVertx.shared(), relay.url(), 1, brief)))
          .isInstanceOf(StartupException.class)
          .hasMessageContainingAll("cannot connect", "timed out");
    }
  }

  @Test
  void aWrongPasswordIsNamed() {
    assertFails(as("stranger:hunter2", server), "refused the password of the user \"stranger\"");
  }

  @Test
  void aMissingDatabaseIsNamed() {
    assertFails(in("nowhere"), "has no database \"nowhere\"");
  }

  @Test
  void aDatabaseThatIsNotUtf8IsRefused() {
    TestStore.sql(
        server,
        "CREATE DATABASE latin ENCODING 'LATIN1' LOCALE 'C' LOCALE_PROVIDER libc TEMPLATE template0");
    assertFails(in("latin"), "encoding LATIN1", "UTF8");
  }

  @Test
  void aReadOnlyDatabaseIsRefused() {
    TestStore.sql(
        server,
        "CREATE DATABASE frozen",
        "ALTER DATABASE frozen SET default_transaction_read_only = on");
    assertFails(in("frozen"), "read-only");
  }

  @Test
  void aMissingPrivilegeIsNamedAndOwningTheSchemaIsEnough() {
    assertFails(as(LOGIN, server), "\"stranger\" lacks a privilege", "CREATE");
    TestStore.sql(server, "CREATE SCHEMA portcullis");
    assertFails(as(LOGIN, server), "\"stranger\" lacks a privilege");
    TestStore.sql(server, "ALTER SCHEMA portcullis OWNER TO stranger");
    try (TestStore store = new TestStore(as(LOGIN, server))) {
      assertThat(store.sync("{'roles': {'a': {}}}").revision()).isEqualTo(1);
    }
  }

  @Test
  void aSchemaFromANewerReleaseIsRefusedByVersion() {
    Secret url = TestStores.newDatabaseUrl();
    Migrations.Outcome first = Migrations.migrate(url);
    assertThat(first.applied()).isPositive();
    assertThat(Migrations.migrate(url)).isEqualTo(new Migrations.Outcome(first.version(), 0));
    TestStore.sql(
        url,
        """
        INSERT INTO portcullis.flyway_schema_history
        VALUES (900, '900', 'later', 'SQL', 'V900__later.sql', 1, 'me', now(), 1, true)
        """);
    assertFails(url, "schema version 900", "knows up to " + first.version());
  }

  private static Secret as(String login, Secret url) {
    return new Secret("postgresql://" + login + url.reveal().substring(url.reveal().indexOf('@')));
  }

  private static Secret in(String database) {
    return new Secret(URI.create(server.reveal()).resolve(database).toString());
  }

  private static void assertFails(Secret url, String... words) {
    assertThatThrownBy(() -> await(Database.open(TestVertx.shared(), url, 1)))
        .isInstanceOf(StartupException.class)
        .hasMessageContainingAll(words)
        .hasMessageNotContainingAny("hunter2", "\n", "Exception", "jdbc");
  }
}

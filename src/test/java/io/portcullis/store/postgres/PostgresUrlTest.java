package io.portcullis.store.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.portcullis.config.Secret;
import io.portcullis.failure.StartupException;
import io.vertx.pgclient.SslMode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PostgresUrlTest {
  @Test
  void escapesAreDecodedAndAPlusIsKept() {
    PostgresUrl url = parse("postgres://a%40b:p+%2F%3F%25%C3%A9:#?@db_1.example.com/my%20db");
    assertThat(List.of(url.user(), url.password().reveal(), url.address(), url.database()))
        .containsExactly("a@b", "p+/?%é:#?", "db_1.example.com:5432", "my db");
    assertThat(url.tls().mode()).isEqualTo(SslMode.PREFER);
    assertThat(url.toString()).doesNotContain("é");
  }

  @Test
  void anIpv6AddressIsGivenToEachDriverInItsOwnForm() {
    PostgresUrl url = parse("postgresql://[::1]:6543?user=me&password=x");
    assertThat(url.toVertx().getHost()).isEqualTo("::1");
    assertThat(url.toJdbc().getUrl()).startsWith("jdbc:postgresql://[::1]:6543/me?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "jdbc:postgresql://me:hunter2@db/x | must look like",
        "postgresql://me:a@hunter2@db/x | %40",
        "postgresql://me:12/hunter2@db/x | %2F",
        "postgresql://me:hunter2@a,b/x | one host",
        "postgresql://me:%hunter2@db/x | percent-escape",
        "postgresql://me:hunter2%-0@db/x | broken percent-escape",
        "postgresql://me:hunter2%@db/x | broken percent-escape",
        "postgresql://me:hunter2%E9@db/x | not UTF-8",
        "postgresql://me@db/x?password=hunter2%C3 | not UTF-8",
        "postgresql://me:hunter2@db/%FF | not UTF-8",
        "postgresql://me:hunter2@db:99999/x | port",
        "postgresql://db/x | names no user",
        "postgresql://me:hunter2@db/x?ssl=true | \"ssl\"",
        "postgresql://me@db/x?password=a&hunter2 | unknown or empty option",
        "postgresql://me:hunter2@db/x?sslmode=on | verify-full",
        "postgresql://me:hunter2@db/x?sslmode=require&sslmode=disable | twice",
        "postgresql://me:hunter2@db/x?sslmode=verify-ca | needs a file as sslrootcert",
        "postgresql://me:hunter2@db/x?sslmode=require&sslrootcert=system | needs sslmode=verify-full",
        "postgresql://me:hunter2@db/x?sslrootcert=missing.pem | \"missing.pem\"",
        "postgresql://me:hunter2@db/x?sslcert=pom.xml | both sslcert and sslkey"
      })
  void aBadUrlIsRefusedWithoutItsPassword(String url, String words) {
    assertThatThrownBy(() -> parse(url))
        .isInstanceOf(StartupException.class)
        .hasMessageContaining(words)
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }

  private static PostgresUrl parse(String url) {
    return PostgresUrl.parse(new Secret(url));
  }
}

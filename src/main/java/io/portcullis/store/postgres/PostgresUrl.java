package io.portcullis.store.postgres;

import static io.portcullis.policy.Text.quote;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.config.PercentEscapes;
import io.portcullis.config.Secret;
import io.portcullis.failure.StartupException;
import io.vertx.pgclient.PgConnectOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * A libpq connection URL, read once so that JDBC and the Vert.x client give it the same meaning.
 * Neither one's parser is used: their defaults differ, and their errors repeat the password.
 */
record PostgresUrl(
    String host, int port, String database, String user, Secret password, PostgresTls tls) {
  private static final int DEFAULT_PORT = 5432;
  private static final int MOST_PORT = 65_535;
  private static final List<String> OPTIONS =
      List.of("user", "password", "sslmode", "sslrootcert", "sslcert", "sslkey", "channel_binding");
  private static final Pattern SHAPE =
      Pattern.compile(
          """
          postgres(?:ql)?://
          (?: (?<user>[^:@/]*) (?: :(?<password>[^@/]*) )? @ )?
          (?: \\[ (?<address>[0-9A-Fa-f:.]+) \\] | (?<host>[\\w.-]+) )
          (?: :(?<port>[0-9]{1,5}) )?
          (?: /(?<database>[^?@]*) )?
          (?: \\?(?<query>[^@]*) )?
          """,
          Pattern.COMMENTS);

  /** Reads a URL, or throws a {@link StartupException} that holds no part of the password. */
  static PostgresUrl parse(Secret url) {
    Matcher parts = SHAPE.matcher(url.reveal().strip());
    if (!parts.matches()) {
      throw refused(
          "must look like postgresql://user:password@host:5432/database, with one host, and with"
              + " @ / ? and % in the user or password written as %40 %2F %3F and %25");
    }
    Map<String, String> options = options(requireNonNullElse(parts.group("query"), ""));
    String user = options.getOrDefault("user", decode(parts.group("user")));
    if (user.isEmpty()) {
      throw refused("names no user; write postgresql://user:password@host/database");
    }
    String database = decode(parts.group("database"));
    return new PostgresUrl(
        requireNonNullElse(parts.group("address"), parts.group("host")),
        port(parts.group("port")),
        database.isEmpty() ? user : database,
        user,
        new Secret(options.getOrDefault("password", decode(parts.group("password")))),
        PostgresTls.of(options));
  }

  static StartupException refused(String why) {
    return new StartupException("the PostgreSQL URL " + why);
  }

  /** The host and port, for messages. */
  String address() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }

  PgConnectOptions toVertx() {
    PgConnectOptions options =
        new PgConnectOptions()
            .setHost(host)
            .setPort(port)
            .setDatabase(database)
            .setUser(user)
            .setPassword(password.reveal())
            .addProperty("application_name", Migrations.SCHEMA);
    tls.applyTo(options);
    return options;
  }

  PGSimpleDataSource toJdbc() {
    PGSimpleDataSource source = new PGSimpleDataSource();
    source.setServerNames(new String[] {host.contains(":") ? "[" + host + "]" : host});
    source.setPortNumbers(new int[] {port});
    source.setDatabaseName(database);
    source.setUser(user);
    source.setPassword(password.reveal());
    source.setApplicationName(Migrations.SCHEMA);
    tls.applyTo(source);
    return source;
  }

  private static int port(@Nullable String digits) {
    int port = digits == null ? DEFAULT_PORT : Integer.parseInt(digits);
    if (port < 1 || port > MOST_PORT) {
      throw refused("has a port that is not between 1 and " + MOST_PORT);
    }
    return port;
  }

  private static Map<String, String> options(String query) {
    Map<String, String> options = new HashMap<>();
    for (String pair : query.isEmpty() ? new String[0] : query.split("&", -1)) {
      String[] sides = pair.split("=", 2);
      if (sides.length < 2 || !OPTIONS.contains(sides[0])) {
        // After a password, what looks like an option may be the rest of that password.
        String name = options.containsKey("password") ? "" : " " + quote(sides[0]);
        throw refused(
            "has an unknown or empty option%s; the options are %s"
                .formatted(name, String.join(", ", OPTIONS)));
      }
      if (options.put(sides[0], decode(sides[1])) != null) {
        throw refused("sets " + sides[0] + " twice");
      }
    }
    return options;
  }

  private static String decode(@Nullable String text) {
    if (text == null) {
      return "";
    }
    if (text.contains("%00")) {
      throw refused("holds a NUL character");
    }
    return PercentEscapes.decode(text, PostgresUrl::refused);
  }
}

package io.portcullis.config;

import io.portcullis.json.Node;
import io.portcullis.policy.InvalidValueException;
import org.jspecify.annotations.Nullable;

/** An external PostgreSQL server. */
public record PostgresConfig(Secret url, int poolSize) {
  /** The size of the pool unless the file sets one, and for the embedded server. */
  public static final int DEFAULT_POOL_SIZE = 16;

  private static final int MOST_CONNECTIONS = 1000;

  static @Nullable PostgresConfig read(Node node) {
    node.withKeys("url", "poolSize");
    Secret url = node.isObject() ? node.require("url").text(PostgresConfig::parseUrl) : null;
    int poolSize = node.get("poolSize").integer(1, MOST_CONNECTIONS, DEFAULT_POOL_SIZE);
    return url == null ? null : new PostgresConfig(url, poolSize);
  }

  private static Secret parseUrl(String text) {
    if (!text.matches("postgres(ql)?://\\S+")) {
      throw new InvalidValueException(
          "this is not a PostgreSQL URL; write postgresql://user:password@host:5432/database,"
              + " with special characters percent-encoded");
    }
    PercentEscapes.decode(text, why -> new InvalidValueException("the PostgreSQL URL " + why));
    return new Secret(text);
  }
}

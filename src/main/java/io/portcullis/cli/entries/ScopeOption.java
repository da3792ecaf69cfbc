package io.portcullis.cli.entries;

import io.portcullis.cli.client.AdminClient;
import io.portcullis.policy.InvalidValueException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The scope that a command addresses. */
final class ScopeOption {
  @Option(
      names = "--tenant",
      paramLabel = "T",
      description = "The tenant (default: the global scope).")
  private @Nullable String tenant;

  /** The admin API's path for something in the scope. */
  String path(String collection) {
    return tenant == null ? "/v1/" + collection : entry("/v1/tenants", tenant) + "/" + collection;
  }

  /** An empty name would make the path that of something larger. */
  static String entry(String collection, String name) {
    if (name.isEmpty()) {
      throw new InvalidValueException("a name is empty");
    }
    return collection + "/" + AdminClient.escape(name);
  }

  @Nullable String tenant() {
    return tenant;
  }
}

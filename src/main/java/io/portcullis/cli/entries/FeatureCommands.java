package io.portcullis.cli.entries;

import static io.portcullis.policy.Text.quote;

import io.portcullis.cli.terminal.Terminal;
import io.portcullis.policy.InvalidValueException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "feature", description = "Manages features and their flags.")
public final class FeatureCommands extends EntryCommands.WithLists {
  FeatureCommands(Terminal terminal) {
    super(
        terminal,
        "features",
        "name",
        "value.enabled",
        "value.permissions",
        "value.roles",
        "value.when");
  }

  @Command(
      name = "switch",
      description = "Sets the flag of a subject or a tenant, or with neither, the default.")
  int flip(
      @Mixin WriteOptions write,
      @Mixin ScopeOption scope,
      @Option(names = "--subject", paramLabel = "S", description = "Such as user:alice.")
          @Nullable String subject,
      @Parameters(index = "0", paramLabel = "NAME") String name,
      @Parameters(index = "1", paramLabel = "on|off|unset") String position) {
    if (!List.of("on", "off", "unset").contains(position)) {
      throw new InvalidValueException(quote(position) + " is not on, off or unset");
    }
    Boolean state = position.equals("unset") ? null : position.equals("on");
    Map<String, ?> flag = Map.of("flags", Collections.singletonMap(name, state));
    if (subject != null) {
      return write.send(
          terminal, "PATCH", ScopeOption.entry(scope.path("subjects"), subject), flag);
    }
    String tenant = scope.tenant();
    return tenant == null
        ? patch(write, scope, name, Collections.singletonMap("enabled", state))
        : write.send(terminal, "PATCH", ScopeOption.entry("/v1/tenants", tenant), flag);
  }
}

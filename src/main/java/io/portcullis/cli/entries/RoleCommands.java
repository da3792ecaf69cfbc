package io.portcullis.cli.entries;

import io.portcullis.cli.client.QueryString;
import io.portcullis.cli.terminal.Terminal;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "role", description = "Manages roles.")
public final class RoleCommands extends EntryCommands.WithLists {
  RoleCommands(Terminal terminal) {
    super(
        terminal, "roles", "name", "global", "value.label", "value.inherits", "value.capabilities");
  }

  @Command(name = "rename", description = "Renames a role, for its holders and heirs too.")
  int rename(
      @Mixin WriteOptions write,
      @Mixin ScopeOption scope,
      @Parameters(index = "0", paramLabel = "NAME") String name,
      @Parameters(index = "1", paramLabel = "NEW_NAME") String newName) {
    return write.send(terminal, "POST", path(scope, name) + "/rename", Map.of("name", newName));
  }

  @Command(name = "holders", description = "Lists who holds a role, directly or by inheritance.")
  int holdersOf(
      @Mixin ListOptions list,
      @Mixin ScopeOption scope,
      @Option(names = "--lacks", description = "Lists who does not.") boolean lacks,
      @Parameters(paramLabel = "NAME") String name) {
    return holders(list, scope, "role", name, lacks);
  }

  @Command(name = "usage", description = "Counts each role's holders and heirs.")
  int usage(
      @Mixin ListOptions list,
      @Mixin ScopeOption scope,
      @Option(names = "--unused", description = "Only roles that have neither.") boolean unused) {
    return list.print(
        terminal,
        scope.path("role-usage"),
        new QueryString().with("unused", unused),
        List.of("name", "global", "holders", "heirs"));
  }
}

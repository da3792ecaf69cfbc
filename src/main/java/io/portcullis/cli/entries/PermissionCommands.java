package io.portcullis.cli.entries;

import io.portcullis.cli.terminal.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "permission", description = "Manages declared permissions.")
public final class PermissionCommands extends EntryCommands.Plain {
  PermissionCommands(Terminal terminal) {
    super(terminal, "permissions", "name", "value.label", "value.description");
  }

  @Command(name = "holders", description = "Lists who is allowed a permission.")
  int holdersOf(
      @Mixin ListOptions list,
      @Mixin ScopeOption scope,
      @Option(names = "--lacks", description = "Lists who is not.") boolean lacks,
      @Parameters(paramLabel = "NAME") String name) {
    return holders(list, scope, "permission", name, lacks);
  }
}

package io.portcullis.cli.entries;

import io.portcullis.cli.terminal.Terminal;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "tenant", description = "Manages tenants.")
public final class TenantCommands extends EntryCommands.Plain {
  TenantCommands(Terminal terminal) {
    super(terminal, "tenants", "name", "value.label", "value.disabled", "value.flags");
  }

  @Command(name = "disable", description = "Refuses everything in a tenant, and keeps its entries.")
  int disable(@Mixin WriteOptions write, @Parameters(paramLabel = "NAME") String name) {
    return patch(write, new ScopeOption(), name, Map.of("disabled", true));
  }

  @Command(name = "enable", description = "Undoes disable.")
  int enable(@Mixin WriteOptions write, @Parameters(paramLabel = "NAME") String name) {
    return patch(write, new ScopeOption(), name, Map.of("disabled", false));
  }
}

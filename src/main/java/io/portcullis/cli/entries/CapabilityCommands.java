package io.portcullis.cli.entries;

import io.portcullis.cli.terminal.Terminal;
import picocli.CommandLine.Command;

@Command(name = "capability", description = "Manages capabilities: named bundles of allows.")
public final class CapabilityCommands extends EntryCommands.WithLists {
  CapabilityCommands(Terminal terminal) {
    super(terminal, "capabilities", "name", "value.label", "value.allow");
  }
}

package io.portcullis.cli;

import static java.util.Objects.requireNonNull;

import io.portcullis.cli.terminal.Terminal;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "completion",
    description = "Prints completion for bash and zsh: source <(portcullis completion)")
final class CompletionCommand implements Runnable {
  private final Terminal terminal;
  @Spec private @Nullable CommandSpec spec;

  CompletionCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    terminal
        .out()
        .print(AutoComplete.bash("portcullis", requireNonNull(spec).root().commandLine()));
  }
}

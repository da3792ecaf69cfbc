package io.portcullis.cli;

import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.policy.InvalidValueException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "export", description = "Prints the stored policy as a policy file.")
final class ExportCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private final NodeOptions node = new NodeOptions();

  ExportCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    PrintWriter out = terminal.out();
    node.connect(terminal).copy("/v1/policy", out);
    if (out.checkError()) {
      throw new InvalidValueException("the policy could not be written whole; is the disk full?");
    }
    return Exit.DONE;
  }
}

package io.portcullis.cli;

import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.suite.SuiteRunner;
import io.portcullis.suite.Tally;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "test", description = "Runs policy tests, with no server or database.")
final class TestCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Files of test suites.")
  private List<Path> files = List.of();

  TestCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Tally tally = SuiteRunner.run(files, terminal.out());
    return tally.failed() == 0 ? Exit.DONE : Exit.DENIED;
  }
}

package io.portcullis.cli;

import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "init", description = "Writes a starter config, policy and policy test.")
final class InitCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(arity = "0..1", paramLabel = "DIR", description = "Where (default: here).")
  private Path folder = Path.of(".");

  InitCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    PrintWriter out = terminal.out();
    Starter.writeTo(folder).forEach(file -> out.println("Wrote " + file.normalize()));
    out.print(
        """

        Point "upstreams" in gateway.json at your service. Then, in that folder:

          portcullis test policy.test.json
          portcullis serve
          curl -H "Authorization: Bearer $(portcullis token user:alice)" -H "X-Tenant-ID: acme" \\
            http://127.0.0.1:8080/posts/7
        """);
    return Exit.DONE;
  }
}

package io.portcullis.cli;

import io.portcullis.cli.terminal.ConfigOption;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.config.GatewayConfig;
import io.portcullis.policy.SubjectId;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "token",
    description = "Prints an hour's token for trying a gateway whose authenticator has a secret.")
final class TokenCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private final ConfigOption configOption = new ConfigOption();

  @Parameters(paramLabel = "SUBJECT", description = "Such as user:alice.")
  private String subject = "";

  TokenCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    GatewayConfig config = configOption.read(terminal);
    terminal.out().println(TrialTokens.mint(config, SubjectId.parse(subject), Duration.ofHours(1)));
    return Exit.DONE;
  }
}

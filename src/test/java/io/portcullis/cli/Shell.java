package io.portcullis.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.testing.TestGateway;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the command line in this process. */
public record Shell(Map<String, String> environment) {
  record Result(int exit, String out, String err) {}

  public static final Shell BARE = new Shell(Map.of());

  /** One that talks to a gateway with its admin token. */
  public static Shell to(TestGateway gateway) {
    return new Shell(
        Map.of("PORTCULLIS_URL", gateway.adminUrl(), "PORTCULLIS_TOKEN", TestGateway.ADMIN_TOKEN));
  }

  Result run(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Terminal terminal = new Terminal(new PrintWriter(out), new PrintWriter(err), environment);
    int exit = Main.run(Stream.of(args).map(Object::toString).toArray(String[]::new), terminal);
    return new Result(exit, out.toString(), err.toString());
  }

  /** Runs a command that has to succeed, and gives what it printed. */
  @CanIgnoreReturnValue
  public String ok(Object... args) {
    Result result = run(args);
    assertThat(result.exit()).as(result.err()).isZero();
    return result.out();
  }

  /** Runs a command that has to end with a code, and gives its complaint. */
  public String fails(int exit, Object... args) {
    Result result = run(args);
    assertThat(result.exit()).as(result.out() + result.err()).isEqualTo(exit);
    assertThat(result.err()).doesNotContain("\tat ");
    return result.err();
  }
}

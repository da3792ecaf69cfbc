package io.portcullis.cli;

import io.portcullis.cli.client.AdminClient;
import io.portcullis.cli.client.NodeOptions;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Terminal;
import io.portcullis.format.PolicyReader;
import io.portcullis.json.Document;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Policy;
import io.portcullis.transfer.JavaConstants;
import io.portcullis.transfer.PolicyNames;
import io.portcullis.transfer.TypeScriptConstants;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "generate", description = "Prints typed constants, or the matrix of roles.")
final class GenerateCommands {
  private static final String POLICY_FILE = "A policy file to read instead of a node.";

  private final Terminal terminal;

  GenerateCommands(Terminal terminal) {
    this.terminal = terminal;
  }

  @Command(name = "typescript", description = "Prints the policy's names as a TypeScript module.")
  int typescript(
      @Mixin NodeOptions node,
      @Parameters(arity = "0..1", paramLabel = "FILE", description = POLICY_FILE)
          @Nullable Path file) {
    terminal.out().print(TypeScriptConstants.of(names(node, file)));
    return written();
  }

  @Command(name = "java", description = "Prints the policy's names as a Java class.")
  int java(
      @Mixin NodeOptions node,
      @Parameters(arity = "0..1", paramLabel = "FILE", description = POLICY_FILE)
          @Nullable Path file,
      @Option(
              names = "--class",
              paramLabel = "NAME",
              defaultValue = "Access",
              description = "The class, with its package (default: Access).")
          String className) {
    terminal.out().print(JavaConstants.of(names(node, file), className));
    return written();
  }

  @Command(name = "matrix", description = "Prints who is assigned which role, as CSV.")
  int matrix(
      @Mixin NodeOptions node,
      @Option(
              names = "--tenant",
              paramLabel = "T",
              description = "This tenant, not the global scope.")
          @Nullable String tenant) {
    node.connect(terminal).copy(AdminClient.path(tenant, "/matrix"), terminal.out());
    return written();
  }

  private PolicyNames names(NodeOptions node, @Nullable Path file) {
    PolicyNames names =
        file != null
            ? read(Document.read(file))
            : node.connect(terminal).stream(
                "GET", "/v1/policy", new byte[0], "", PolicyNames::ofExport);
    if (!names.declaresPermissions()) {
      terminal.warn("the policy declares no \"permissions\", so there are no constants for them");
    }
    return names;
  }

  private static PolicyNames read(Document document) {
    Policy policy = PolicyReader.read(document.root());
    document.check();
    return PolicyNames.of(policy);
  }

  private int written() {
    if (terminal.out().checkError()) {
      throw new InvalidValueException("the output could not be written whole; is the disk full?");
    }
    return Exit.DONE;
  }
}

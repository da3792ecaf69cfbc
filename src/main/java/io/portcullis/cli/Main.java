package io.portcullis.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.cli.audit.AuditCommands;
import io.portcullis.cli.entries.CapabilityCommands;
import io.portcullis.cli.entries.FeatureCommands;
import io.portcullis.cli.entries.PermissionCommands;
import io.portcullis.cli.entries.RoleCommands;
import io.portcullis.cli.entries.SubjectCommands;
import io.portcullis.cli.entries.TenantCommands;
import io.portcullis.cli.imports.ImportCommands;
import io.portcullis.cli.terminal.Exit;
import io.portcullis.cli.terminal.Terminal;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.lang.reflect.Constructor;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The {@code portcullis} command. */
@Command(
    name = "portcullis",
    description = "A multi-tenant authorization gateway.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class)
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          InitCommand.class,
          ServeCommand.class,
          ValidateCommand.class,
          TestCommand.class,
          RoutesCommand.class,
          TokenCommand.class,
          SyncCommand.class,
          ExportCommand.class,
          CheckCommand.class,
          RoleCommands.class,
          PermissionCommands.class,
          CapabilityCommands.class,
          FeatureCommands.class,
          TenantCommands.class,
          SubjectCommands.class,
          KeyCommands.class,
          AuditCommands.class,
          ImportCommands.class,
          GenerateCommands.class,
          CacheCommands.class,
          ClusterCommands.class,
          MigrateCommand.class,
          CompletionCommand.class);

  private Main() {}

  public static void main(String[] args) {
    Logging.configure();
    int code = run(args, new Terminal(writerOn(System.out), writerOn(System.err), System.getenv()));
    System.exit(code);
  }

  static int run(String[] args, Terminal terminal) {
    CommandLine root = new CommandLine(new Main(), new TerminalFactory(terminal));
    commandsFor(args).forEach(root::addSubcommand);
    try {
      return root.setOut(terminal.out())
          .setErr(terminal.err())
          // A subject or a token may start with "@".
          .setExpandAtFiles(false)
          .setExecutionExceptionHandler((cause, line, parsed) -> Exit.report(cause, terminal))
          .execute(args);
    } finally {
      terminal.out().flush();
      terminal.err().flush();
    }
  }

  /** Reading a command's options takes time, so only help and completion read them all. */
  private static List<Class<?>> commandsFor(String[] args) {
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(it -> args.length > 0 && it.getAnnotation(Command.class).name().equals(args[0]))
            .toList();
    return named.isEmpty() || named.contains(CompletionCommand.class) ? COMMANDS : named;
  }

  private static PrintWriter writerOn(PrintStream stream) {
    return new PrintWriter(stream, true, UTF_8);
  }

  /** Hands the terminal to each command that takes one. */
  private record TerminalFactory(Terminal terminal) implements CommandLine.IFactory {
    @Override
    public <K> K create(Class<K> type) throws Exception {
      try {
        Constructor<K> constructor = type.getDeclaredConstructor(Terminal.class);
        constructor.setAccessible(true);
        return constructor.newInstance(terminal);
      } catch (NoSuchMethodException e) {
        return CommandLine.defaultFactory().create(type);
      }
    }
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"portcullis " + requireNonNullElse(version, "(not packaged)")};
    }
  }
}

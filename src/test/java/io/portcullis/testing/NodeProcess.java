package io.portcullis.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.cli.Main;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The command line in a JVM of its own, on the classes under test. */
public final class NodeProcess implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Process process;
  private final Path log;

  private NodeProcess(Process process, Path log) {
    this.process = process;
    this.log = log;
  }

  /** Starts {@code portcullis ARGS} in a folder, where its output is kept too. */
  public static NodeProcess start(Path folder, Map<String, String> environment, String... args) {
    return launch(folder, environment, classPath(), args);
  }

  /** Starts it with the classes in {@code shadows} in place of those of the same names. */
  public static NodeProcess startShadowed(Path folder, Path shadows, String... args) {
    return launch(folder, Map.of(), shadows + File.pathSeparator + classPath(), args);
  }

  private static NodeProcess launch(
      Path folder, Map<String, String> environment, String classPath, String[] args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx256m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(List.of("-cp", classPath, Main.class.getName()));
    command.addAll(List.of(args));
    return startCommand(folder, environment, command);
  }

  /** Starts it by a whole command, such as one that names {@code scripts/portcullis}. */
  public static NodeProcess startCommand(
      Path folder, Map<String, String> environment, List<String> command) {
    try {
      Path log = Files.createTempFile(folder, "output", ".log");
      ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
      builder.environment().keySet().removeIf(name -> name.startsWith("PORTCULLIS_"));
      builder.environment().putAll(environment);
      return new NodeProcess(
          builder.redirectErrorStream(true).redirectOutput(log.toFile()).start(), log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String classPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .map(entry -> Path.of(entry).toAbsolutePath().toString())
        .collect(joining(File.pathSeparator));
  }

  public long pid() {
    return process.pid();
  }

  public String output() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits until the process has printed a text, and fails if it ends without. */
  @CanIgnoreReturnValue
  public NodeProcess awaitOutput(String text) {
    assertThat(prints(text)).as("%s in the output:%n%s", text, output()).isTrue();
    return this;
  }

  /** Waits until the process has printed a text or ended, and tells which. */
  public boolean prints(String text) {
    await().atMost(PATIENCE).until(() -> !process.isAlive() || output().contains(text));
    return output().contains(text);
  }

  public int awaitExit() {
    return process.onExit().orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join().exitValue();
  }

  /** Sends SIGTERM, and gives the exit code. */
  @CanIgnoreReturnValue
  public int terminate() {
    process.destroy();
    return awaitExit();
  }

  /** Sends SIGKILL. */
  public void kill() {
    process.destroyForcibly();
    awaitExit();
  }

  @Override
  public void close() {
    terminate();
  }
}

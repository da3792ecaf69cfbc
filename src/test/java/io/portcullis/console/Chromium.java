package io.portcullis.console;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The installed browser and its driver. Nothing is ever downloaded. */
record Chromium(Path browser, Path driver) {
  /** Skips a test class, and says so, where there is no browser and none is required. */
  static final class OrSkip implements ExecutionCondition {
    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
      if (find().isPresent()) {
        return ConditionEvaluationResult.enabled("Chromium is installed");
      }
      String why =
          "install chromium and chromedriver, or set CHROMIUM and CHROMEDRIVER to their paths";
      if (Boolean.getBoolean("browser.required")) {
        throw new IllegalStateException("The console's browser tests are required: " + why);
      }
      System.out.println("SKIPPED the console's browser tests: " + why);
      return ConditionEvaluationResult.disabled(why);
    }
  }

  static Optional<Chromium> find() {
    return program("CHROMIUM", "chromium", "chromium-browser", "google-chrome")
        .flatMap(
            browser ->
                program("CHROMEDRIVER", "chromedriver")
                    .map(driver -> new Chromium(browser, driver)));
  }

  /** No name resolves, so the browser reaches nothing but loopback. */
  static List<String> flags(Path profile) {
    Stream<String> always =
        Stream.of(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--disable-dev-shm-usage",
            "--no-first-run",
            "--no-proxy-server",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--window-size=1400,1000",
            "--lang=en-US",
            "--user-data-dir=" + profile);
    // Chromium refuses to start its sandbox as root.
    boolean root = "root".equals(System.getProperty("user.name"));
    return Stream.concat(always, root ? Stream.of("--no-sandbox") : Stream.empty()).toList();
  }

  private static Optional<Path> program(String variable, String... names) {
    String set = System.getenv(variable);
    Stream<Path> candidates =
        set != null
            ? Stream.of(Path.of(set))
            : Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)));
    return candidates.filter(Files::isRegularFile).filter(Files::isExecutable).findFirst();
  }
}

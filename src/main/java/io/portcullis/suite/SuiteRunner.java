package io.portcullis.suite;

import io.portcullis.json.InvalidDocumentException;
import io.portcullis.policy.Text;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;

/** Runs files of policy tests. This blocks. */
public final class SuiteRunner {
  private SuiteRunner() {}

  /** Runs with the process's environment and clock. */
  public static Tally run(List<Path> files, PrintWriter out) {
    return run(files, System.getenv(), InstantSource.system(), out);
  }

  /**
   * Prints each failure with its explanation, and then the tally as the last line.
   *
   * @param environment fills in the variables of the config files that suites name
   * @param clock gives the instant of the cases that state none
   * @throws InvalidDocumentException with the mistakes of all the files, before any case is run
   */
  static Tally run(
      List<Path> files, Map<String, String> environment, InstantSource clock, PrintWriter out) {
    Sources sources = new Sources(environment);
    SuiteReader reader = new SuiteReader(sources, clock.instant());
    List<Case> cases = files.stream().flatMap(file -> reader.read(file).stream()).toList();
    sources.check();

    int failed = 0;
    for (Case testCase : cases) {
      List<String> failure = testCase.run();
      if (!failure.isEmpty()) {
        failed++;
        failure.forEach(line -> out.println(Text.oneLine(line)));
        out.println();
      }
    }
    Tally tally = new Tally(cases.size() - failed, failed);
    out.println(tally);
    out.flush();
    return tally;
  }
}

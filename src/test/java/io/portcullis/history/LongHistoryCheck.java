package io.portcullis.history;

import io.portcullis.history.History.Count;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** The long form, which {@code scripts/history-check} runs. Its name keeps it out of the build. */
class LongHistoryCheck {
  private final long seed = Long.getLong("history.seed", 1);
  private final int rounds = Integer.getInteger("history.rounds", 1);
  private final int writes = Integer.getInteger("history.writes", 10_000);
  private final long requests = Long.getLong("history.requests", 1_000_000);
  private final long startedNanos = System.nanoTime();

  @Test
  void noAnswerIsStaleAndNoWriteIsLost(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder)
      throws Exception {
    // A fault has two or three steps, so about half of the writes fall in or just after one.
    int step = Math.max(10, writes / (6 * rounds * Fault.values().length));
    Plan plan = Plan.thorough(seed, step);
    System.out.printf(
        "Seed %d. The nodes' logs are in %s, and stay if the check fails.%n", seed, folder);
    try (Run run = new Run(new Rig(folder, Rig.MOST_NODES, true, plan.lease()), plan)) {
      run.startNodes();
      run.startLoad();
      for (int round = 0; round < rounds; round++) {
        surviveEveryFault(run);
      }
      NodeFaults.restartInTurn(run, Rig.MOST_NODES);
      report(run, "rolling restart, without a failure");
      fillUp(run);
      run.audit();
      report(run, "no stale answer and no lost write");
    }
  }

  private void surviveEveryFault(Run run) throws Exception {
    List<Fault> faults = new ArrayList<>(List.of(Fault.values()));
    Collections.shuffle(faults, run.random);
    for (Fault fault : faults) {
      run.survive(fault);
      report(run, fault.toString());
    }
  }

  private void fillUp(Run run) {
    while (run.history.count(Count.WRITES) < writes
        || run.history.count(Count.ANSWERS) < requests) {
      run.awaitHealth();
      report(run, "no fault");
    }
  }

  private void report(Run run, String step) {
    long seconds = Duration.ofNanos(System.nanoTime() - startedNanos).toSeconds();
    System.out.printf("%4d s  %s: %s%n", seconds, step, run.history);
  }
}

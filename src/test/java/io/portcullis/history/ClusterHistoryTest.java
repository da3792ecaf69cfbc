package io.portcullis.history;

import static java.util.Objects.requireNonNull;

import io.portcullis.testing.Ports;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The short form of the history check: three nodes go through every fault once, under load. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterHistoryTest {
  private static final Plan PLAN = Plan.brief(1);

  private @Nullable Run run;
  private boolean intact = true;

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    Assumptions.assumeTrue(Ports.canBind(Member.BEHIND_RELAYS), "a second loopback address");
    run = new Run(new Rig(folder, Rig.MOST_NODES, true, PLAN.lease()), PLAN);
    run.startNodes();
    run.startLoad();
  }

  @AfterAll
  void stop() {
    if (run != null) {
      run.close();
    }
  }

  @Order(1)
  @ParameterizedTest
  @EnumSource
  void noAnswerIsStaleAndEveryNodeHeals(Fault fault) throws Exception {
    step(
        started -> {
          // The last three faults replace a node each, ready for the restart without failures.
          started.rig.useLease(NodeFaults.LONG_LEASE);
          started.survive(fault);
        });
  }

  @Order(2)
  @Test
  void aRestartFailsNoRequestToAReadyNode() throws Exception {
    step(started -> NodeFaults.restartInTurn(started, 1));
  }

  @Order(3)
  @Test
  void noAcknowledgedWriteWasLost() throws Exception {
    step(Run::audit);
  }

  /** After one failure the cluster is in no known state, and later steps would only time out. */
  private void step(Step step) throws Exception {
    Assumptions.assumeTrue(intact, "an earlier step failed");
    intact = false;
    step.on(requireNonNull(run));
    intact = true;
  }

  private interface Step {
    void on(Run run) throws Exception;
  }
}

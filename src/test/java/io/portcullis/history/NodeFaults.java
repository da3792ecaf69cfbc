package io.portcullis.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.history.History.Count;
import io.vertx.core.Future;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.Lock;

/** Faults of a node's process. */
final class NodeFaults {
  /** Longer than a loaded machine stalls, so that no node loses its lease without a fault. */
  static final Duration LONG_LEASE = Duration.ofMinutes(2);

  /** A lease that nobody confirms, which keeps every writer between its commit and its answer. */
  private static final String ADD_SILENT_NODE =
      """
      INSERT INTO portcullis.leases (node, name, expires_at, identity, revision,
        memory_hits, memory_misses, redis_hits, redis_misses, database_loads)
      VALUES (gen_random_uuid(), 'silent', now() + interval '1 hour', gen_random_uuid(), 0,
        0, 0, 0, 0, 0)
      """;

  interface Step {
    void run() throws Exception;
  }

  private NodeFaults() {}

  static void freeze(Run run, Member victim) throws Exception {
    silence(run, victim, () -> victim.signal("STOP"));
    run.awaitProgress(run.rig.others(victim));
    // These wait in the node's sockets, and race its renewal when it wakes.
    Future<?> waiting = run.readers.askAboutLatest(victim);
    run.awaitProgress(run.rig.others(victim));
    victim.signal("CONT");
    run.await("the thawed node's answers", waiting::isComplete);
  }

  static void kill(Run run, Member victim) throws IOException {
    victim.process().kill();
    goOnAndRestart(run, victim);
  }

  static void killWriter(Run run, Member victim) throws IOException, SQLException {
    run.rig.sql(ADD_SILENT_NODE);
    Write write = run.writers.begin(Run.SPARE, run.random);
    CompletableFuture<Boolean> attempt = CompletableFuture.completedFuture(false);
    while (!isCommitted(run, write)) {
      CompletableFuture<Boolean> next =
          CompletableFuture.supplyAsync(() -> write.attemptThrough(victim));
      run.await("the commit", () -> next.isDone() || isCommitted(run, write));
      attempt = next;
    }
    victim.process().kill();
    assertThat(attempt.join()).as("acknowledged before the kill").isFalse();
    run.rig.sql("DELETE FROM portcullis.leases WHERE name = 'silent'");
    run.writers.complete(write, victim.index + 1);
    goOnAndRestart(run, victim);
  }

  static void leaveAndJoin(Run run, Member victim) throws IOException {
    assertThat(victim.process().terminate()).isZero();
    goOnAndRestart(run, victim);
  }

  /** Restarts nodes in turn behind a load balancer, and lets no request or write fail. */
  static void restartInTurn(Run run, int nodes) throws IOException {
    run.readers.askOnlyReadyNodes(true);
    run.rig.useLease(LONG_LEASE);
    for (Member node : run.rig.members) {
      if (!node.lease().equals(LONG_LEASE)) {
        leaveAndJoin(run, node);
      }
    }
    run.awaitHealth();
    long before = failures(run);
    for (Member node : run.rig.members.subList(0, nodes)) {
      assertThat(node.process().terminate()).isZero();
      run.rig.start(node);
      run.awaitHealth();
    }
    assertThat(failures(run) - before)
        .as("failures, the last %s", run.history.lastFailure())
        .isZero();
  }

  /** Makes a node fall silent: at any moment if the plan says so, and otherwise between writes. */
  static void silence(Run run, Member victim, Step how) throws Exception {
    if (run.plan.interruptsWrites()) {
      how.run();
    } else {
      withoutWritesThrough(
          victim,
          () -> {
            how.run();
            run.await("a node that is not ready", () -> !victim.isReady());
          });
    }
  }

  static void withoutWritesThrough(Member node, Step step) throws Exception {
    Lock closed = node.writes.writeLock();
    closed.lock();
    try {
      step.run();
    } finally {
      closed.unlock();
    }
  }

  private static void goOnAndRestart(Run run, Member victim) throws IOException {
    run.awaitProgress(run.rig.others(victim));
    run.rig.start(victim);
  }

  private static boolean isCommitted(Run run, Write write) throws SQLException {
    return run.rig.sql("SELECT FROM portcullis.changes WHERE reason = ?", write.reason());
  }

  private static long failures(Run run) {
    return run.history.count(Count.FAILED_REQUESTS) + run.history.count(Count.FAILED_WRITES);
  }
}

package io.portcullis.scale;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "soak",
    description = "Soaks a node on one core, and then offers it twice its capacity. Needs taskset.",
    showDefaultValues = true)
final class Soak extends Check {
  private static final Users USERS = new Users(100_000, 100);
  private static final int ACTIVE = 1000;
  private static final int WIDTH = 64;
  private static final Duration BETWEEN_NEW_TOKENS = Duration.ofMillis(1);
  private static final int WARMING_REQUESTS = 300_000;
  private static final int SAMPLES = 20;
  private static final Duration BRIEFLY = Duration.ofSeconds(5);
  private static final int MOST_REFUSAL_MILLIS = 2000;
  private static final Duration MOST_RECOVERY = Duration.ofSeconds(2);
  private static final Duration STEP_DOWN = Duration.ofSeconds(20);

  @Option(names = "--seconds", description = "How long the soak lasts.")
  int seconds = 600;

  @Option(names = "--overload-seconds", description = "How long the overload lasts.")
  int overloadSeconds = 30;

  @Option(names = "--overload-only", description = "Leaves the soak out.")
  boolean skipsSoak;

  @Option(names = "--connections", description = "How many are open before the overload.")
  int connections = 8000;

  private long newTokens;
  private long lastNewTokenNanos = System.nanoTime();

  public static void main(String[] args) {
    new Soak().exitWith(args);
  }

  @Override
  void run() throws Exception {
    Process pin =
        new ProcessBuilder("taskset", "-acp", "1", "" + ProcessHandle.current().pid()).start();
    assertThat(pin.waitFor()).as("the exit code of taskset, which needs cores 0 and 1").isZero();
    try (Site site = new Site(USERS)) {
      Node node = site.startNode("taskset", "-c", "0");
      if (!skipsSoak) {
        soak(node);
      }
      overload(node);
      require(!node.output().contains("ERROR"), "the node logged an error:\n" + node.output());
    }
  }

  private void soak(Node node) throws Exception {
    Duration stretch = Duration.ofSeconds(seconds).dividedBy(SAMPLES);
    Churn churn = new Churn(node, USERS);
    List<Map<Vital, Double>> samples = new ArrayList<>();
    long requests = 0;
    Supplier<byte[]> regulars = USERS.regulars(ACTIVE);
    try (Load load = new Load(node, () -> withNewTokens(regulars))) {
      for (int i = 1; i <= SAMPLES; i++) {
        reload(node, i);
        Tally tally = load.atOnce(WIDTH, stretch);
        requireAllowed(tally, "in the soak");
        requests += tally.count();
        Map<Vital, Double> sample = Vital.sample(node);
        samples.add(sample);
        System.out.printf("%2d of %d: %,d a second; ", i, SAMPLES, tally.allowedPerSecond());
        sample.forEach((vital, value) -> System.out.printf("%s %.1f  ", vital.label, value));
        System.out.println();
      }
    }
    long reloads = node.metric("config_reloads_total{result=\"applied\"");
    System.out.printf(
        "%n%d s of soak: %,d requests, %,d new tokens, %,d writes, %d reloads.%n",
        seconds, requests, newTokens, churn.stop(), reloads);
    require(reloads >= SAMPLES, "not every reload was applied; is the soak too short?");
    requireFlat(samples);
  }

  /** A route comes and goes each time, and is asked for, so that its metrics do too. */
  private static void reload(Node node, int number) throws IOException {
    node.statusOf("/extra" + (number - 1), Map.of());
    JsonObject route =
        JsonObject.of("path", "/extra" + number, "upstream", "app", "require", "permission:extra");
    node.reconfigure("routes", Users.routes().add(route));
  }

  /** By the clock, so that the cache of tokens is as full at each sample whatever the rate. */
  private byte[] withNewTokens(Supplier<byte[]> regulars) {
    if (System.nanoTime() - lastNewTokenNanos < BETWEEN_NEW_TOKENS.toNanos()) {
      return regulars.get();
    }
    lastNewTokenNanos = System.nanoTime();
    return USERS.request((int) (newTokens++ % ACTIVE));
  }

  /** The first quarter is left out, since caches and pools fill in it. */
  private void requireFlat(List<Map<Vital, Double>> samples) {
    table("Median of", "the second quarter", "the last quarter", "May rise by");
    for (Vital vital : Vital.values()) {
      double early = vital.medianOf(samples.subList(SAMPLES / 4, SAMPLES / 2));
      double late = vital.medianOf(samples.subList(SAMPLES * 3 / 4, SAMPLES));
      row(vital.label, "%.1f".formatted(early), "%.1f".formatted(late), vital.slack);
      require(late <= early + vital.slack, vital.label + " did not stay flat");
    }
  }

  private void overload(Node node) throws IOException {
    try (Load load = new Load(node, USERS.regulars(ACTIVE))) {
      requireAllowed(load.connect(connections), "while connecting");
      requireAllowed(load.atOnce(WIDTH, WARMING_REQUESTS), "while warming up");
      System.err.println("Warmed up.");
      int capacity = load.atOnce(WIDTH, BRIEFLY).allowedPerSecond();
      Tally over = load.atRate(2 * capacity, Duration.ofSeconds(overloadSeconds));
      Tally half = load.atRate(capacity / 2, STEP_DOWN);
      Tally quarter = load.atRate(capacity / 4, STEP_DOWN);
      load.settle();
      int regained = load.atOnce(WIDTH, BRIEFLY).allowedPerSecond();

      table("Overload", "Result");
      row("capacity before and after, a second", "%,d and %,d".formatted(capacity, regained));
      row("twice the capacity for %d s".formatted(overloadSeconds), over);
      row("served meanwhile, a second", "%,d".formatted(over.allowedPerSecond()));
      row("then half the capacity", half);
      row("its last refusal, which is not judged", half.failedFor().toMillis() + " ms");
      row("then a quarter of the capacity", quarter);
      row("its last refusal", quarter.failedFor().toMillis() + " ms");
      over.outcomes().forEach(this::requireServedOrShed);
      require(quarter.failedFor().compareTo(MOST_RECOVERY) <= 0, "the recovery is slow");
      require(node.isReady() && !node.output().contains("lease"), "the lease was in trouble");
    }
  }

  /** A request is not sent while every connection is waiting for an answer. */
  private void requireServedOrShed(String outcome, Times times) {
    if (outcome.startsWith("503 ")) {
      require(times.millisAt(99) <= MOST_REFUSAL_MILLIS, outcome + " came slowly");
    } else {
      require(
          List.of(Tally.ALLOWED, Tally.UNSENT).contains(outcome), "in the overload: " + outcome);
    }
  }
}

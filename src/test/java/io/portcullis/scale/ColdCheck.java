package io.portcullis.scale;

import io.portcullis.testing.TestStores;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "cold-check",
    description = "Checks plans, round trips, the heap and a full flush on a large store.",
    showDefaultValues = true)
final class ColdCheck extends Check {
  private static final int WIDTH = 64;
  private static final int SINGLES = 1000;
  private static final int MOST_PAGES = 500;
  private static final int SWEEP_STEPS = 4;
  private static final int MOST_LIVE_MIB = 192;
  private static final int ACTIVE = 5000;
  private static final int POOL = 1000;
  private static final Duration AROUND_FLUSH = Duration.ofSeconds(8);
  private static final String LOADS = "cache_database_loads_total";

  @Option(names = "--subjects", description = "Stored subjects.")
  int subjects = 1_000_000;

  @Option(names = "--tenants", description = "Stored tenants.")
  int tenants = 10_000;

  @Option(names = "--sweep", description = "Subjects that make a request each, to fill the cache.")
  int sweep = 200_000;

  @Option(names = "--plans", description = "Prints the plans in full.")
  boolean printsPlans;

  public static void main(String[] args) {
    new ColdCheck().exitWith(args);
  }

  @Override
  void run() throws Exception {
    Users users = new Users(subjects, tenants);
    require(subjects > ACTIVE + 2 * SINGLES, "--subjects is too low for any to stay cold");
    System.out.printf("Storing %,d subjects in %,d tenants%n", subjects, tenants);
    try (Site site = new Site(users)) {
      checkPlans(site, users);
      Node node = site.startNode();
      checkHeap(node, users);
      checkRoundTrips(site, node, users);
      checkFlush(node, users);
    }
  }

  private void checkPlans(Site site, Users users) throws IOException, SQLException {
    Plans plans = Plans.during(site, node -> loadAndRevoke(node, users));
    System.out.println(printsPlans ? plans.log() : String.join("\n", plans.scans()));
    System.out.printf("No statement touched more than %d pages.%n", plans.mostPages());
    require(plans.log().contains("subject_roles_pkey"), "no plan of a load was logged");
    require(plans.sequentialScans().isEmpty(), "sequential scans: " + plans.sequentialScans());
    require(plans.mostPages() <= MOST_PAGES, "a statement touched too many pages");
  }

  /** Goes past the five executions after which PostgreSQL would change to a generic plan. */
  private void loadAndRevoke(Node node, Users users) throws IOException {
    try (Load load = new Load(node, users.inTurnFrom(0))) {
      requireAllowed(load.atOnce(1, 20), "while plans were logged");
    }
    node.admin("DELETE", users.assignment(0));
    node.admin("PUT", users.assignment(0));
  }

  private void checkHeap(Node node, Users users) throws IOException {
    table("Subjects swept", "A second", "Live heap, MiB", "Cache by its own estimate, MiB");
    try (Load load = new Load(node, users.inTurnFrom(0))) {
      for (int step = 1; step <= SWEEP_STEPS; step++) {
        Tally tally = load.atOnce(WIDTH, Math.max(1, sweep / SWEEP_STEPS));
        double live = node.liveHeapMiB();
        row(
            "%,d".formatted(step * tally.count()),
            "%,d".formatted(tally.allowedPerSecond()),
            "%.0f".formatted(live),
            node.metric("cache_memory_bytes") >> 20);
        requireAllowed(tally, "in the sweep");
        require(live <= MOST_LIVE_MIB, "the live heap is over " + MOST_LIVE_MIB + " MiB");
      }
    }
  }

  /** Asks about subjects one at a time, with each tier in turn as the nearest that has them. */
  private void checkRoundTrips(Site site, Node node, Users users) throws IOException {
    table("A subject is in", "Redis reads", "SQL statements", "The request, with a new token");
    flush(node);
    measureSingles(site, node, users, 0, "PostgreSQL", 1, 1);
    try (Load load = new Load(node, users.regulars(SINGLES))) {
      // A full cache takes a subject in only once it has been asked for more often than another.
      requireAllowed(load.atOnce(WIDTH, 20 * SINGLES), "while memory filled");
    }
    measureSingles(site, node, users, 0, "memory", 0, 0);
    Node other = site.startNode();
    try (Load load = new Load(other, users.inTurnFrom(SINGLES))) {
      requireAllowed(load.atOnce(WIDTH, SINGLES), "on the node that fills Redis");
    }
    other.stop();
    measureSingles(site, node, users, SINGLES, "Redis", 1, 0);
  }

  private void measureSingles(
      Site site, Node node, Users users, int first, String tier, int mostReads, int mostLoads)
      throws IOException {
    TestStores.redis(site.redis.url(), "CONFIG", "RESETSTAT");
    long before = node.metric(LOADS);
    try (Load load = new Load(node, users.inTurnFrom(first))) {
      Tally tally = load.atOnce(1, SINGLES);
      double reads = (double) redisReads(site) / SINGLES;
      double loads = (double) (node.metric(LOADS) - before) / SINGLES;
      row(tier, reads, loads, tally.allowed());
      requireAllowed(tally, "from " + tier);
      require(reads <= mostReads && loads <= mostLoads, "too many round trips from " + tier);
    }
  }

  private static int redisReads(Site site) {
    String statistics = TestStores.redis(site.redis.url(), "INFO", "commandstats");
    Matcher calls = Pattern.compile("mget:calls=(\\d+)").matcher(statistics);
    return calls.find() ? Integer.parseInt(calls.group(1)) : 0;
  }

  /** Each active subject makes a request a second, so no recovery can take less than that. */
  private void checkFlush(Node node, Users users) throws Exception {
    table("%,d requests a second from as many subjects".formatted(ACTIVE), "Result");
    flush(node);
    try (Load load = new Load(node, users.regulars(ACTIVE))) {
      requireAllowed(load.connect(POOL), "while connecting");
      requireAllowed(load.atOnce(POOL, 10 * ACTIVE), "while warming up");
      requireAllowed(load.atOnce(WIDTH, 20 * ACTIVE), "while warming up");
      Tally before = load.atRate(ACTIVE, AROUND_FLUSH, POOL);
      FutureTask<String> recovery = new FutureTask<>(() -> flushAndWatch(node));
      new Thread(recovery).start();
      Tally after = load.atRate(ACTIVE, AROUND_FLUSH, POOL);
      load.settle();
      row("the %d s before a full flush".formatted(AROUND_FLUSH.toSeconds()), before);
      row("the %d s after it".formatted(AROUND_FLUSH.toSeconds()), after);
      row("reading everything again", recovery.get());
      requireAllowed(before, "before the flush");
      requireAllowed(after, "after the flush");
    }
  }

  private String flushAndWatch(Node node) throws IOException, InterruptedException {
    long before = node.metric(LOADS);
    long start = System.nanoTime();
    flush(node);
    long loads = before;
    long lastRise = start;
    while (System.nanoTime() - start < AROUND_FLUSH.toNanos()) {
      Thread.sleep(100);
      long now = node.metric(LOADS);
      lastRise = now > loads ? System.nanoTime() : lastRise;
      loads = now;
    }
    require(lastRise - start < AROUND_FLUSH.toNanos() / 2, "the recovery from a flush is slow");
    return "%.1f s, %,d statements".formatted((lastRise - start) / 1e9, loads - before);
  }

  private static void flush(Node node) throws IOException {
    node.admin("POST", "/v1/cache/flush");
  }
}

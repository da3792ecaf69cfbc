package io.portcullis.scale;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "revoke-check",
    description = "Times revokes on three nodes, in turn with a bare committed UPDATE.",
    showDefaultValues = true)
final class RevokeCheck extends Check {
  private static final Users USERS = new Users(10_000, 100);
  private static final int NODES = 3;
  private static final int FIRST_REVOKES = 50;
  private static final int WIDTH = 16;
  private static final int WARMING_REQUESTS = 20_000;
  private static final Duration PAUSE = Duration.ofMillis(10);
  private static final double MOST_TIMES_UPDATE = 5;
  private static final double ALWAYS_ENOUGH_MILLIS = 10;

  @Option(names = "--warm-up", description = "Untimed revokes before the warm ones.")
  int warmUp = 3000;

  @Option(names = "--revokes", description = "Warm revokes.")
  int revokes = 300;

  private int turn;

  private record Round(Times revokes, Times updates) {}

  public static void main(String[] args) {
    new RevokeCheck().exitWith(args);
  }

  @Override
  void run() throws IOException, SQLException {
    try (Site site = new Site(USERS)) {
      site.execute("CREATE TABLE public.bare AS SELECT 0 AS number");
      List<Node> nodes = site.startCluster(NODES);
      table("Nodes", "Revoke", "Bare UPDATE", "Ratio of medians");
      report("just started", measure(site, nodes, FIRST_REVOKES));
      warmUp(nodes);
      Round warm = measure(site, nodes, revokes);
      report("warm", warm);
      double most =
          Math.max(ALWAYS_ENOUGH_MILLIS, MOST_TIMES_UPDATE * warm.updates().medianMillis());
      require(
          warm.revokes().medianMillis() <= most, "the warm median is over %.1f ms".formatted(most));
    }
  }

  private void warmUp(List<Node> nodes) throws IOException {
    for (Node node : nodes) {
      try (Load load = new Load(node, USERS.regulars(WIDTH))) {
        requireAllowed(load.atOnce(WIDTH, WARMING_REQUESTS), "while warming up");
      }
    }
    for (int i = 0; i < warmUp; i++) {
      Node writer = nodes.get(i % NODES);
      writer.admin("DELETE", USERS.assignment(i % USERS.count()));
      writer.admin("PUT", USERS.assignment(i % USERS.count()));
    }
    System.err.println("Warmed up.");
  }

  private Round measure(Site site, List<Node> nodes, int count) throws IOException, SQLException {
    Round round = new Round(new Times(), new Times());
    try (PreparedStatement bare =
        site.sql.prepareStatement("UPDATE public.bare SET number = number + 1")) {
      for (int i = 0; i < count; i++) {
        revokeAndRestore(nodes, round.revokes());
        pause();
        long start = System.nanoTime();
        bare.executeUpdate();
        round.updates().addSince(start);
      }
    }
    return round;
  }

  /** Every node has the grant in memory when it is revoked. */
  private void revokeAndRestore(List<Node> nodes, Times times) throws IOException {
    int user = turn++ % USERS.count();
    Node writer = nodes.get(user % NODES);
    Map<String, String> headers = USERS.headers(user);
    expectEverywhere(nodes, user, headers, 200);
    pause();
    long start = System.nanoTime();
    String answer = writer.admin("DELETE", USERS.assignment(user));
    times.addSince(start);
    expectEverywhere(nodes, user, headers, 403);
    assertThat(new JsonObject(answer).getJsonArray("confirmed")).hasSize(NODES);
    writer.admin("PUT", USERS.assignment(user));
  }

  /** Lets the work that the last step left behind end, since every process is on one machine. */
  private static void pause() {
    LockSupport.parkNanos(PAUSE.toNanos());
  }

  private static void expectEverywhere(
      List<Node> nodes, int user, Map<String, String> headers, int status) throws IOException {
    for (Node node : nodes) {
      assertThat(node.statusOf(USERS.path(user), headers))
          .as("the answer to user %d on port %d", user, node.port)
          .isEqualTo(status);
    }
  }

  private static void report(String nodes, Round round) {
    row(
        "%s, %,d revokes".formatted(nodes, round.revokes().count()),
        round.revokes(),
        round.updates(),
        "%.1f".formatted(round.revokes().medianMillis() / round.updates().medianMillis()));
  }
}

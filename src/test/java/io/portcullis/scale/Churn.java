package io.portcullis.scale;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Revokes and grants beside the load, on a thread of its own. */
final class Churn {
  private static final int WRITTEN_USERS = 200;
  private static final Duration PAUSE = Duration.ofMillis(100);

  private final Node node;
  private final Users users;
  private final FutureTask<Integer> task = new FutureTask<>(this::run);
  private volatile boolean stopped;

  /** Starts on the last users, whom the load must leave alone. */
  Churn(Node node, Users users) {
    this.node = node;
    this.users = users;
    new Thread(task).start();
  }

  /** Tells how many writes were made, or throws what went wrong. */
  int stop() throws ExecutionException, InterruptedException {
    stopped = true;
    return task.get();
  }

  private int run() throws IOException, InterruptedException {
    int revokes = 0;
    while (!stopped) {
      revokeAndRestore(users.count() - 1 - revokes++ % WRITTEN_USERS);
      Thread.sleep(PAUSE.toMillis());
    }
    return 2 * revokes;
  }

  private void revokeAndRestore(int user) throws IOException {
    node.admin("DELETE", users.assignment(user));
    assertThat(node.statusOf(users.path(user), users.headers(user))).isEqualTo(403);
    node.admin("PUT", users.assignment(user));
  }
}

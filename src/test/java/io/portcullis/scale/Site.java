package io.portcullis.scale;

import io.portcullis.store.Database;
import io.portcullis.testing.Futures;
import io.portcullis.testing.Ports;
import io.portcullis.testing.TestServer;
import io.portcullis.testing.TestStores;
import io.portcullis.testing.Tokens;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServer;
import io.vertx.core.json.JsonObject;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** A durable PostgreSQL with users in it, a Redis, an upstream, and the nodes before them. */
final class Site implements AutoCloseable {
  final TestServer postgres = TestServer.postgres("fsync=on", "full_page_writes=on");
  final TestServer redis = TestServer.redis();
  final Connection sql = TestStores.connect(postgres.url());

  private final Vertx vertx =
      Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1).setPreferNativeTransport(true));
  private final Path folder = Files.createTempDirectory("portcullis-scale-");
  private final List<Node> nodes = new CopyOnWriteArrayList<>();
  private final int upstreamPort;

  Site(Users users) throws IOException, SQLException {
    Runtime.getRuntime().addShutdownHook(new Thread(this::cleanUp));
    Futures.await(Database.open(vertx, postgres.url(), 1).compose(Database::close));
    users.store(sql);
    Buffer body = Buffer.buffer("0".repeat(200));
    HttpServer upstream = vertx.createHttpServer().requestHandler(it -> it.response().end(body));
    upstreamPort = Futures.await(upstream.listen(0, "127.0.0.1")).actualPort();
  }

  /** Starts a node without Hazelcast. The prefix goes before the launcher, as taskset does. */
  Node startNode(String... prefix) throws IOException {
    return launch(config(), List.of(prefix)).awaitOutput(Node.READY);
  }

  /** Returns once each node reaches all the others. */
  List<Node> startCluster(int size) throws IOException {
    List<Integer> ports = Stream.generate(Ports::free).limit(size).toList();
    List<String> members = ports.stream().map(port -> "127.0.0.1:" + port).toList();
    List<Node> cluster = new ArrayList<>();
    for (int port : ports) {
      JsonObject settings = JsonObject.of("port", port, "members", members);
      cluster.add(launch(config().put("cluster", settings), List.of()).awaitOutput(Node.READY));
    }
    cluster.forEach(node -> node.awaitOutput("with this one: " + size));
    return cluster;
  }

  void execute(String text) throws SQLException {
    try (Statement statement = sql.createStatement()) {
      statement.execute(text);
    }
  }

  @Override
  public void close() throws SQLException {
    nodes.forEach(Node::kill);
    sql.close();
    redis.close();
    postgres.close();
  }

  private Node launch(JsonObject config, List<String> prefix) throws IOException {
    Node node = new Node(folder, config, prefix);
    nodes.add(node);
    return node;
  }

  private JsonObject config() {
    String text =
        """
        {
          "postgres": { "url": "%s" },
          "redis": { "url": "%s" },
          "authenticators": {
            "login": { "type": "jwt", "issuer": "%s", "audience": "%s", "secret": "%s" }
          },
          "tenancy": {},
          "upstreams": { "app": { "urls": ["http://127.0.0.1:%d"] } }
        }
        """
            .formatted(
                postgres.url().reveal(),
                redis.url().reveal(),
                Tokens.ISSUER,
                Tokens.AUDIENCE,
                Tokens.SECRET,
                upstreamPort);
    return new JsonObject(text).put("routes", Users.routes());
  }

  /** Runs when the JVM ends, also on Ctrl-C. The stores have watchdogs of their own. */
  private void cleanUp() {
    nodes.forEach(Node::kill);
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

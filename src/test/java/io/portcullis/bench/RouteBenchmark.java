package io.portcullis.bench;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.config.ConfigReader;
import io.portcullis.routing.RouteTable;
import io.portcullis.routing.Routing;
import io.portcullis.testing.Configs;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** From a request's target and headers to its route and the requirement that it has to meet. */
@State(org.openjdk.jmh.annotations.Scope.Thread)
public class RouteBenchmark {
  private static final int REQUESTS = 16_384;

  /** A kind of route. In each text, {@code #} is the route's number and {@code @} an id. */
  private record Shape(String path, String require, String uri, String required) {}

  private static final List<Shape> SHAPES =
      List.of(
          new Shape(
              "/api/items#/{id:int}",
              "{'permission': 'items#.{action}', 'object': 'item:{id}'}",
              "/api/items#/@",
              "permission items#.view on item:@"),
          new Shape(
              "/api/reports#/latest",
              "'permission:reports#.view'",
              "/api/reports#/latest?page=@&sort=name",
              "permission reports#.view"),
          new Shape("/files#/**", "'role:reader'", "/files#/docs/@.pdf", "role reader"));

  @Param("1000")
  public int routes;

  /** How many of the routes get requests. */
  @Param("10")
  public int busy;

  private final MultiMap headers =
      HttpHeaders.headers()
          .add("Host", "app.example.com")
          .add("User-Agent", "benchmark")
          .add("Accept", "application/json")
          .add("Accept-Encoding", "gzip")
          .add("Authorization", "Bearer token")
          .add("X-Tenant-ID", "acme");

  private RouteTable table;
  private Rota<String> uris;

  @Setup
  public void setUp() {
    table = RouteTable.of(ConfigReader.parse(config()));
    assertThat(resolve("/api/items0")).isEqualTo(Routing.Unroutable.NOT_FOUND);
    Random random = new Random(REQUESTS);
    List<String> requests = new ArrayList<>();
    for (int i = 0; i < REQUESTS; i++) {
      int route = busyRoute(random.nextInt(busy));
      int id = 10_000 + random.nextInt(90_000);
      String uri = fill(shapeOf(route).uri(), route, id);
      assertThat(((Routing.Matched) resolve(uri)).requirement())
          .hasToString(fill(shapeOf(route).required(), route, id));
      requests.add(uri);
    }
    uris = new Rota<>(requests);
  }

  @Benchmark
  public void match(Blackhole sink) {
    Routing.Matched matched = (Routing.Matched) resolve(uris.next());
    sink.consume(matched);
    sink.consume(matched.requirement());
  }

  private Routing resolve(String uri) {
    return table.resolve("GET", "app.example.com", uri, headers::get);
  }

  /** Spreads the busy routes over the table, with the same mix of shapes at every size. */
  private int busyRoute(int index) {
    int route = index * (routes / busy);
    return route + Math.floorMod(index - route, SHAPES.size());
  }

  private String config() {
    String list = IntStream.range(0, routes).mapToObj(RouteBenchmark::route).collect(joining(","));
    return "{'authenticators': {'login': %s}, 'upstreams': {'app': {'urls': ['http://127.0.0.1:1']}}, 'routes': [%s]}"
        .formatted(Configs.HMAC, list)
        .replace('\'', '"');
  }

  private static String route(int number) {
    Shape shape = shapeOf(number);
    String route = "{'path': '%s', 'upstream': 'app', 'require': %s}";
    return fill(route.formatted(shape.path(), shape.require()), number, 0);
  }

  private static Shape shapeOf(int route) {
    return SHAPES.get(route % SHAPES.size());
  }

  /** Numbers are padded, so that paths are as long in a small table as in a large one. */
  private static String fill(String text, int route, int id) {
    return text.replace("#", "%05d".formatted(route)).replace("@", Integer.toString(id));
  }
}

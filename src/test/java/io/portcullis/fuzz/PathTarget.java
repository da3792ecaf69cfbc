package io.portcullis.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.config.Ambiguity;
import io.portcullis.config.ConfigReader;
import io.portcullis.config.GatewayConfig;
import io.portcullis.format.JsonText;
import io.portcullis.routing.RouteTable;
import io.portcullis.routing.Routing;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Request targets, each perhaps with a Host header on a second line. */
final class PathTarget implements FuzzTarget {
  private static final List<String> PATHS =
      List.of("/**", "/admin/**", "/Docs/{name}", "/posts/{id:int}", "/files/{id:uuid}/{name}");
  private static final Pattern FORWARDED = Pattern.compile("/(?:[!-$&-~]|%[0-9A-F]{2})*+");
  private static final Pattern SEPARATOR_TRICK = Pattern.compile("[/\\\\;\\p{Cc}]");

  private final RouteTable strict = table(List.of());
  private final RouteTable tolerant =
      table(Stream.of(Ambiguity.values()).map(Ambiguity::key).toList());

  @Override
  public boolean accepts(byte[] input) {
    String[] lines = new String(input, ISO_8859_1).split("\n", 2);
    String host = lines.length > 1 ? lines[1] : null;
    if (resolve(tolerant, host, lines[0]) instanceof Routing.Matched matched) {
      checkCanonical(tolerant, host, lines[0], matched);
    }
    if (resolve(strict, host, lines[0]) instanceof Routing.Matched matched) {
      checkCanonical(strict, host, lines[0], matched);
      checkUnambiguous(matched);
      return true;
    }
    return false;
  }

  private static void checkCanonical(
      RouteTable table, String host, String sent, Routing.Matched matched) {
    assertThat(matched.path()).matches(FORWARDED).doesNotContain("//", "?", "#", "%2E");
    assertThat(matched.path() + "/")
        .doesNotContain("/./", "/../")
        .doesNotStartWith("/.portcullis/");
    assertThat(matched.uri()).doesNotContain(" ", "\r", "\n", "\0", "#");
    int mark = sent.indexOf('?');
    assertThat(matched.query()).isEqualTo(mark < 0 ? null : sent.substring(mark + 1));
    Routing.Matched unchanged =
        new Routing.Matched(
            matched.route(), "GET", matched.path(), matched.query(), matched.params(), false);
    assertThat(resolve(table, host, matched.uri())).isEqualTo(unchanged);
  }

  /** An upstream that decodes once or twice, or ignores case, has to see the same segments. */
  private static void checkUnambiguous(Routing.Matched matched) {
    String[] segments = matched.path().substring(1).split("/", -1);
    for (String segment : segments) {
      String once = decode(segment);
      assertThat(once).doesNotContainPattern(SEPARATOR_TRICK).isNotIn(".", "..");
      String twice = once.replaceAll("%(?![0-7]\\p{XDigit})", "%25");
      assertThat(decode(twice)).doesNotContainPattern(SEPARATOR_TRICK).isNotIn(".", "..");
    }
    if (decode(segments[0]).equalsIgnoreCase("admin")) {
      assertThat(matched.route().name()).isEqualTo("/admin/**");
    }
    if (matched.route().name().startsWith("/posts")) {
      assertThat(segments[1]).matches("0|-?[1-9][0-9]*").isEqualTo(matched.params().get("id"));
    }
  }

  private static String decode(String segment) {
    return URLDecoder.decode(segment.replace("+", "%2B"), UTF_8);
  }

  static Routing resolve(RouteTable table, String host, String target) {
    return table.resolve("GET", host, target, name -> null);
  }

  private static RouteTable table(List<String> tolerated) {
    List<Map<String, String>> routes = new ArrayList<>();
    PATHS.forEach(path -> routes.add(Map.of("path", path)));
    routes.add(Map.of("path", "/status", "host", "*.example.org"));
    return RouteTable.of(config(tolerated, routes));
  }

  /** A config of public routes, whose upstream is never called. */
  static GatewayConfig config(List<String> tolerated, List<Map<String, String>> routes) {
    List<Map<String, String>> whole = new ArrayList<>();
    for (Map<String, String> route : routes) {
      Map<String, String> members = new HashMap<>(route);
      members.putAll(Map.of("upstream", "app", "require", "public"));
      whole.add(members);
    }
    Map<String, Object> app = Map.of("urls", List.of("http://127.0.0.1:1"), "tolerate", tolerated);
    return ConfigReader.parse(
        JsonText.compact(Map.of("upstreams", Map.of("app", app), "routes", whole)));
  }

  @Override
  public List<byte[]> seeds() {
    return Corpus.bytes(
        Corpus.all(
            Corpus.texts("conf/gateway.json", "path"),
            Corpus.words(
                "/posts/7?a=1&b=2 /posts/007 /a/../admin//x/. /Docs/caf%c3%a9 /%61dmin/..;/x"
                    + " /status\na.example.org:80 http://example.com/a%252e?_method=PUT"
                    + " /files/123e4567-e89b-12d3-a456-426614174000/a%20b")));
  }

  @Override
  public List<String> words() {
    return Corpus.words(
        "/ // /./ /../ %2e %2E%2e %2f %5c %25 %32 %00 %0d%0a %c0%af %c4%b0 %c4%b1 %c2%85 %ef%bc%8f"
            + " ; \\ ? # & admin ADMIN posts .portcullis _method http:// [::1] \n");
  }
}

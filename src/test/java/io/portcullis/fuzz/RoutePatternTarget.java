package io.portcullis.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.config.Ambiguity;
import io.portcullis.config.PathPattern;
import io.portcullis.routing.RouteTable;
import io.portcullis.routing.Routing;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** A route's path. One that is accepted has to be reached by the request that spells it out. */
final class RoutePatternTarget implements FuzzTarget {
  private static final List<String> TOLERATED =
      Stream.of(Ambiguity.values()).map(Ambiguity::key).toList();
  private static final String VALUE_OF_ANY_TYPE = "123e4567-e89b-12d3-a456-426614174000";

  @Override
  public boolean accepts(byte[] input) {
    Optional<PathPattern> parsed =
        Refusals.ofValue(() -> PathPattern.parse(new String(input, UTF_8)));
    parsed.ifPresent(RoutePatternTarget::check);
    return parsed.isPresent();
  }

  private static void check(PathPattern pattern) {
    assertThat(PathPattern.parse(pattern.toString())).isEqualTo(pattern);
    Map<String, String> route = Map.of("name", "it", "path", pattern.text());
    RouteTable table = RouteTable.of(PathTarget.config(TOLERATED, List.of(route)));
    Routing routing = PathTarget.resolve(table, null, RouteTable.asSent(requestFor(pattern)));
    assertThat(routing).isInstanceOf(Routing.Matched.class);
    assertThat(((Routing.Matched) routing).params().keySet())
        .containsExactlyInAnyOrderElementsOf(pattern.parameterNames());
  }

  /** Literal segments are sent as they were written, escapes and all. */
  private static String requestFor(PathPattern pattern) {
    String[] written = pattern.text().substring(1).split("/", -1);
    StringJoiner request = new StringJoiner("/", "/", "");
    for (int i = 0; i < pattern.segments().size(); i++) {
      if (pattern.segments().get(i) instanceof PathPattern.Parameter parameter) {
        request.add(parameter.type() == PathPattern.Type.INT ? "7" : VALUE_OF_ANY_TYPE);
      } else {
        request.add(written[i]);
      }
    }
    return request.toString();
  }

  @Override
  public List<byte[]> seeds() {
    return Corpus.bytes(
        Corpus.all(
            Corpus.texts("conf/gateway.json", "path"),
            Corpus.words("/ /a%2Fb/{x}/{y:uuid}/ /caf%C3%A9/\u00e9+ /posts/:id")));
  }

  @Override
  public List<String> words() {
    return Corpus.words("/ /** {a} {b:int} :uuid} %2e %2f %25 %7b %2a %ff %c3 %+1 %-0 .portcullis");
  }
}

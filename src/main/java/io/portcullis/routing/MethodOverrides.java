package io.portcullis.routing;

import io.portcullis.config.Ambiguity;
import io.vertx.core.http.HttpHeaders;
import java.util.EnumSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the ways in which frameworks let a request be treated as another method. */
final class MethodOverrides {
  /**
   * CGI-style servers read an underscore in a header's name as a hyphen. The names keep their hash
   * codes, or each request would compute all sixteen.
   */
  private static final CharSequence[] HEADERS =
      Stream.of("x-http-method-override", "x-http-method", "x-method-override")
          .flatMap(MethodOverrides::spellings)
          .map(HttpHeaders::createOptimized)
          .toArray(CharSequence[]::new);

  /** PHP reads a dot in a parameter's name as an underscore, and drops spaces before it. */
  private static final Pattern PARAMETER = Pattern.compile("(?i)[ +]*[_.]method([\\[\\x00].*)?");

  private MethodOverrides() {}

  static boolean arePresent(
      @Nullable String query, Function<CharSequence, @Nullable String> header) {
    for (CharSequence name : HEADERS) {
      if (header.apply(name) != null) {
        return true;
      }
    }
    return query != null && inQuery(query);
  }

  private static boolean inQuery(String query) {
    int start = 0;
    boolean inName = true;
    for (int i = 0; i <= query.length(); i++) {
      char c = i < query.length() ? query.charAt(i) : '&';
      boolean endsPair = c == '&' || c == ';';
      if (inName && (endsPair || c == '=')) {
        if (i > start && isOverride(query, start, i)) {
          return true;
        }
        inName = false;
      }
      if (endsPair) {
        start = i + 1;
        inName = true;
      }
    }
    return false;
  }

  private static boolean isOverride(String query, int start, int end) {
    if (Character.isLetterOrDigit(query.charAt(start))) {
      return false;
    }
    PathSegment name =
        PathSegment.read(query.substring(start, end), EnumSet.noneOf(Ambiguity.class));
    return PARAMETER.matcher(name.decoded()).matches();
  }

  private static Stream<String> spellings(String name) {
    int hyphen = name.indexOf('-');
    if (hyphen < 0) {
      return Stream.of(name);
    }
    String head = name.substring(0, hyphen);
    return spellings(name.substring(hyphen + 1))
        .flatMap(tail -> Stream.of(head + "-" + tail, head + "_" + tail));
  }
}

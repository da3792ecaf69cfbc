package io.portcullis.routing;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The target of a request line, in its parts.
 *
 * @param authority the host and port of a target in absolute form
 */
record RequestTarget(@Nullable String authority, String path, @Nullable String query) {
  private static final Pattern ABSOLUTE = Pattern.compile("(?is)https?://([^/?]+)(.*)");

  /** Returns null for {@code *}, for a bare authority, and for what no client may send. */
  static @Nullable RequestTarget parse(String raw) {
    if (raw.startsWith("/")) {
      return split(null, raw);
    }
    Matcher absolute = ABSOLUTE.matcher(raw);
    if (!absolute.matches()) {
      return null;
    }
    String rest = absolute.group(2);
    return split(absolute.group(1), rest.startsWith("/") ? rest : "/" + rest);
  }

  /*
   * Servers disagree on whether a fragment belongs to the path. The query is forwarded as it is, so
   * a space or a line break in it would alter the request line that the upstream reads.
   */
  private static @Nullable RequestTarget split(@Nullable String authority, String target) {
    int mark = target.indexOf('?');
    for (int i = 0; i < target.length(); i++) {
      char c = target.charAt(i);
      if (c == '#' || c > 0xff || ((c <= ' ' || c == 0x7f) && mark >= 0 && i > mark)) {
        return null;
      }
    }
    return mark < 0
        ? new RequestTarget(authority, target, null)
        : new RequestTarget(authority, target.substring(0, mark), target.substring(mark + 1));
  }
}

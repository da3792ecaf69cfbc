package io.portcullis.config;

import static io.portcullis.policy.Text.quote;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.policy.AddressRanges;
import io.portcullis.policy.InvalidValueException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One server of an upstream.
 *
 * @param host a name or an address, without brackets
 * @param basePath empty, or a path without a trailing slash that goes before every forwarded path
 */
public record UpstreamUrl(boolean secure, String host, int port, String basePath) {
  /** URI knows no host name with an underscore, which container networks hand out. */
  private static final Pattern FORM =
      Pattern.compile(
          "(?<scheme>(?i:https?))://(?:(?<name>[A-Za-z0-9._-]{1,253})|\\[(?<v6>[0-9A-Fa-f:.]+)])"
              + "(?::(?<port>[0-9]{1,5}))?(?<path>/.*)?");

  private static final Pattern SEGMENT = Pattern.compile("[A-Za-z0-9._~!$&'()*+,=:-]+");

  static UpstreamUrl parse(String text) {
    if (text.contains("@")) {
      // Not quoted: it would put the password in a log.
      throw new InvalidValueException("a URL cannot hold credentials; send them in \"headers\"");
    }
    if (text.contains("?") || text.contains("#")) {
      throw new InvalidValueException("a URL cannot have a query or a fragment here");
    }
    Matcher url = FORM.matcher(text);
    if (!url.matches() || (url.group("v6") != null && !AddressRanges.isAddress(url.group("v6")))) {
      throw new InvalidValueException(
          quote(text) + " is not an http or https URL, such as \"http://127.0.0.1:9000\"");
    }
    boolean secure = url.group("scheme").equalsIgnoreCase("https");
    int port = url.group("port") == null ? usualPort(secure) : Integer.parseInt(url.group("port"));
    if (port < 1 || port > 65_535) {
      throw new InvalidValueException(quote(text) + " needs a port between 1 and 65535");
    }
    String host = url.group("name") != null ? url.group("name") : url.group("v6");
    return new UpstreamUrl(
        secure, host, port, plainPath(requireNonNullElse(url.group("path"), "")));
  }

  /** Checks a path of plain segments, and drops its trailing slash. */
  static String plainPath(String text) {
    String path = text.endsWith("/") ? text.substring(0, text.length() - 1) : text;
    boolean plain =
        path.isEmpty()
            || (path.startsWith("/")
                && Stream.of(path.substring(1).split("/", -1)).allMatch(UpstreamUrl::isPlain));
    if (!plain) {
      throw new InvalidValueException(
          quote(text) + " is not a path of plain segments, such as \"/api/v1\"");
    }
    return path;
  }

  private static boolean isPlain(String segment) {
    return SEGMENT.matcher(segment).matches() && !segment.equals(".") && !segment.equals("..");
  }

  private static int usualPort(boolean secure) {
    return secure ? 443 : 80;
  }

  /** The value of a Host header for this server. */
  public String authority() {
    String name = host.contains(":") ? "[" + host + "]" : host;
    return port == usualPort(secure) ? name : name + ":" + port;
  }

  @Override
  public String toString() {
    return (secure ? "https://" : "http://") + authority() + basePath;
  }
}

package io.portcullis.admin.authzen;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Names;
import java.util.Base64;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a search goes on, and for how many results.
 *
 * @param search tells this search's tokens from those of others; it is no secret and grants nothing
 * @param after the last candidate that was looked at; empty for the beginning
 */
record AuthZenPage(int search, int limit, String after) {
  private static final int USUAL_LIMIT = 100;
  private static final int MOST_LIMIT = 1000;
  private static final Pattern TOKEN = Pattern.compile("(?s)(-?[0-9]+) ([1-9][0-9]{0,3}) (.+)");

  static AuthZenPage read(AuthZenObject page, AuthZenQuery query) {
    int search =
        Objects.hash(
            query.subject().toString(),
            query.action(),
            query.resource().toString(),
            query.scope().tenant());
    String token = requireNonNullElse(page.textOrNull("token"), "");
    AuthZenPage earlier =
        token.isEmpty() ? new AuthZenPage(search, USUAL_LIMIT, "") : parse(token, search);
    long limit = page.has("limit") ? page.number("limit") : 0;
    if (limit < 0) {
      throw new InvalidValueException("page.limit cannot be negative");
    }
    return new AuthZenPage(
        search, (int) Math.min(limit == 0 ? earlier.limit() : limit, MOST_LIMIT), earlier.after());
  }

  String tokenAfter(String candidate) {
    String text = search + " " + limit + " " + candidate;
    return Base64.getUrlEncoder().withoutPadding().encodeToString(text.getBytes(UTF_8));
  }

  private static AuthZenPage parse(String token, int search) {
    try {
      Matcher parts = TOKEN.matcher(new String(Base64.getUrlDecoder().decode(token), UTF_8));
      if (parts.matches() && parts.group(1).equals(String.valueOf(search))) {
        return new AuthZenPage(
            search, Integer.parseInt(parts.group(2)), Names.text("token", parts.group(3)));
      }
    } catch (IllegalArgumentException e) {
      // Refused below, as one from another search is.
    }
    throw new InvalidValueException("page.token is not a next_token of this same search");
  }
}

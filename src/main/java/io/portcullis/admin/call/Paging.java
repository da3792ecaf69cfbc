package io.portcullis.admin.call;

import static io.portcullis.policy.Text.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Names;
import io.portcullis.store.Page;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code search}, {@code cursor} and {@code limit} of a list, and the answer to it. */
public final class Paging {
  private static final int DEFAULT_LIMIT = 100;
  private static final int MOST_LIMIT = 1000;

  private Paging() {}

  public static Page.Request of(AdminRequest request) {
    String limit = requireNonNullElse(request.query("limit"), String.valueOf(DEFAULT_LIMIT));
    if (!limit.matches("[1-9][0-9]{0,3}") || Integer.parseInt(limit) > MOST_LIMIT) {
      throw new InvalidValueException("limit is from 1 to " + MOST_LIMIT + ", not " + quote(limit));
    }
    return new Page.Request(
        Names.text("search", requireNonNullElse(request.query("search"), "")),
        after(requireNonNullElse(request.query("cursor"), "")),
        Integer.parseInt(limit));
  }

  public static Reply reply(Page<Body> page) {
    return Reply.json(new Body().put("items", items(page)).put("next", cursor(page)).map());
  }

  static List<Map<String, Object>> items(Page<Body> page) {
    return page.items().stream().map(Body::map).toList();
  }

  public static @Nullable String cursor(Page<?> page) {
    String next = page.next();
    return next == null
        ? null
        : Base64.getUrlEncoder().withoutPadding().encodeToString(next.getBytes(UTF_8));
  }

  private static String after(String cursor) {
    try {
      return Names.text("cursor", new String(Base64.getUrlDecoder().decode(cursor), UTF_8));
    } catch (IllegalArgumentException e) {
      throw new InvalidValueException("the cursor is not the \"next\" of an earlier page");
    }
  }
}

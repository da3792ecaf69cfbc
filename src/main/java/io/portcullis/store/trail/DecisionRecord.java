package io.portcullis.store.trail;

import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Text;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the decision log. Its texts are cut and mended so that PostgreSQL takes any of them:
 * one request must not be able to spoil the batch that it travels in.
 *
 * @param id tells apart the entries of one instant
 * @param permissions those that the requirement names, as they are written there
 * @param object the first that the requirement names
 */
public record DecisionRecord(
    Instant at,
    long id,
    String node,
    String requestId,
    String subject,
    @Nullable String impersonator,
    @Nullable String tenant,
    @Nullable String route,
    String method,
    String path,
    String requirement,
    List<String> permissions,
    @Nullable String object,
    Outcome outcome,
    String reason,
    @Nullable String address) {

  /** At three bytes each, this many still fit into an index entry. */
  private static final int MOST_CHARS = 800;

  private static final char REPLACEMENT = '\uFFFD';

  /** What came of a decision. */
  public enum Outcome {
    ALLOW,
    DENY,
    /** Denied, and forwarded all the same because the route is in shadow mode. */
    SHADOW_DENY;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }

    public static Outcome parse(String word) {
      for (Outcome outcome : values()) {
        if (outcome.word().equals(word)) {
          return outcome;
        }
      }
      throw new InvalidValueException(
          "an outcome is allow, deny or shadow_deny, not " + Text.quote(word));
    }
  }

  public DecisionRecord {
    at = at.truncatedTo(ChronoUnit.MICROS);
    node = storable(node);
    requestId = storable(requestId);
    subject = storable(subject);
    impersonator = storableOrNull(impersonator);
    tenant = storableOrNull(tenant);
    route = storableOrNull(route);
    method = storable(method);
    path = storable(path);
    requirement = storable(requirement);
    permissions = permissions.stream().map(DecisionRecord::storable).toList();
    object = storableOrNull(object);
    address = storableOrNull(address);
  }

  static @Nullable String storableOrNull(@Nullable String text) {
    return text == null ? null : storable(text);
  }

  private static String storable(String text) {
    String cut = text.length() > MOST_CHARS ? text.substring(0, MOST_CHARS - 1) + '…' : text;
    for (int i = 0; i < cut.length(); i++) {
      if (isUnstorable(cut.charAt(i))) {
        int[] mended = cut.codePoints().map(it -> isUnstorable(it) ? REPLACEMENT : it).toArray();
        return new String(mended, 0, mended.length);
      }
    }
    return cut;
  }

  private static boolean isUnstorable(int point) {
    return point == 0 || (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE);
  }
}

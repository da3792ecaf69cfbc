package io.portcullis.admin.entries;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.format.JsonText;
import io.portcullis.gate.Refusal;
import io.portcullis.gate.RefusalException;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.store.EntryKey;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code If-Match} and {@code If-None-Match} ask of an entry. Its ETag is a digest of its
 * content, so it is the same on every node.
 */
record Preconditions(@Nullable String ifMatch, @Nullable String ifNoneMatch) {
  private static final int TAG_BYTES = 16;

  static Preconditions of(AdminRequest request) {
    return new Preconditions(header(request, "If-Match"), header(request, "If-None-Match"));
  }

  /** For a write that cannot check them, and must not seem to have. */
  static void refuseAny(AdminRequest request) {
    if (!of(request).equals(new Preconditions(null, null))) {
      throw new InvalidValueException(
          "this call takes no If-Match or If-None-Match; the subject's add and remove calls do");
    }
  }

  static String etag(Map<String, Object> shape) {
    try {
      byte[] digest =
          MessageDigest.getInstance("SHA-256").digest(JsonText.compact(shape).getBytes(UTF_8));
      return '"' + HexFormat.of().formatHex(digest, 0, TAG_BYTES) + '"';
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  /** Refuses a write, given the stored entry or null. */
  void check(EntryKey key, @Nullable Map<String, Object> stored) {
    if ((ifMatch != null && !names(ifMatch, key, stored))
        || (ifNoneMatch != null && names(ifNoneMatch.replace("W/", ""), key, stored))) {
      String state =
          stored == null
              ? " does not exist"
              : ifMatch != null ? " has changed since it was read" : " exists";
      throw new RefusalException(Refusal.of(412, "precondition_failed", key + state));
    }
  }

  boolean isCached(EntryKey key, Map<String, Object> shape) {
    return ifNoneMatch != null && names(ifNoneMatch.replace("W/", ""), key, shape);
  }

  private static boolean names(String tags, EntryKey key, @Nullable Map<String, Object> stored) {
    if (tags.strip().equals("*")) {
      return stored != null;
    }
    return (stored != null || key.isImplicit())
        && Stream.of(tags.split(",", -1))
            .map(String::strip)
            .anyMatch(etag(requireNonNullElse(stored, Map.of()))::equals);
  }

  private static @Nullable String header(AdminRequest request, String name) {
    List<String> values = request.http().headers().getAll(name);
    return values.isEmpty() ? null : String.join(",", values);
  }
}

package io.portcullis.identity;

import static io.portcullis.policy.Text.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.portcullis.config.Secret;
import io.portcullis.policy.InvalidValueException;
import io.vertx.core.http.HttpHeaders;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An API key as its holder has it: a prefix for secret scanners, an id to look it up by, and 256
 * random bits. With that many, a fast hash is as safe to store as a slow one.
 */
public record ApiKeyText(Secret text) {
  public static final CharSequence HEADER = HttpHeaders.createOptimized("X-API-Key");

  private static final String PREFIX = "pck_";
  private static final int ID_BYTES = 8;
  private static final int SECRET_BYTES = 32;
  private static final Pattern ID = Pattern.compile("[0-9a-f]{16}");
  private static final Pattern FORM = Pattern.compile(PREFIX + ID + "_[0-9a-f]{64}");
  private static final SecureRandom RANDOM = new SecureRandom();

  public static ApiKeyText generate() {
    return new ApiKeyText(new Secret(PREFIX + randomHex(ID_BYTES) + "_" + randomHex(SECRET_BYTES)));
  }

  /** Whether a header's value carries one of our keys, as opposed to someone else's credential. */
  static boolean isIn(@Nullable String value) {
    return value != null && value.startsWith(PREFIX, value.indexOf(' ') + 1);
  }

  /** Checks an id. The message does not quote it, as a whole key is the likely mistake. */
  public static String checkId(String id) {
    if (!ID.matcher(id).matches()) {
      throw new InvalidValueException("a key's id is the 16 hex digits after " + quote(PREFIX));
    }
    return id;
  }

  static @Nullable ApiKeyText parse(String text) {
    return FORM.matcher(text).matches() ? new ApiKeyText(new Secret(text)) : null;
  }

  public String id() {
    return text.reveal().substring(PREFIX.length(), PREFIX.length() + 2 * ID_BYTES);
  }

  public String hash() {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.reveal().getBytes(UTF_8));
      return HexFormat.of().formatHex(digest);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  private static String randomHex(int bytes) {
    byte[] random = new byte[bytes];
    RANDOM.nextBytes(random);
    return HexFormat.of().formatHex(random);
  }
}

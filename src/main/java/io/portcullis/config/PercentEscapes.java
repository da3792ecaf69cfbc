package io.portcullis.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.nio.charset.CharacterCodingException;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Strict percent-decoding of what people write in paths and URLs. {@link URLDecoder} alone would
 * take "%-0", turn a plus into a space, and replace bytes that are not UTF-8.
 */
public final class PercentEscapes {
  private static final Pattern BROKEN = Pattern.compile("%(?!\\p{XDigit}{2})");

  private PercentEscapes() {}

  /**
   * Decodes the text.
   *
   * @param refusal makes what is thrown from the end of a sentence, "has …", which quotes nothing
   *     because the text may be a password
   */
  public static String decode(String text, Function<String, RuntimeException> refusal) {
    if (BROKEN.matcher(text).find()) {
      throw refusal.apply("has a broken percent-escape; write % as %25");
    }
    String octets = new String(text.replace("+", "%2B").getBytes(UTF_8), ISO_8859_1);
    try {
      return UTF_8
          .newDecoder()
          .decode(ISO_8859_1.encode(URLDecoder.decode(octets, ISO_8859_1)))
          .toString();
    } catch (CharacterCodingException e) {
      throw refusal.apply(
          "has percent-escapes that are not UTF-8; write the characters themselves, and % as %25");
    }
  }
}

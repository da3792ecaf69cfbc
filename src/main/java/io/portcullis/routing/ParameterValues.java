package io.portcullis.routing;

import io.portcullis.config.PathPattern;
import java.util.HexFormat;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The one spelling of each typed value, so that {@code 007} cannot slip past a deny on 7. */
final class ParameterValues {
  private static final int UUID_CHARS = 36;
  private static final int DIGITS_THAT_ALWAYS_FIT = 18;

  private ParameterValues() {}

  /** The canonical spelling, or null if the text is not of the type. */
  static @Nullable String canonical(PathPattern.Type type, String text) {
    return switch (type) {
      case TEXT -> text;
      case INT -> integer(text);
      case UUID -> isUuid(text) ? text.toLowerCase(Locale.ROOT) : null;
    };
  }

  /** Past 64 bits a server may wrap or clamp a number into another one. */
  private static @Nullable String integer(String text) {
    try {
      return isPlainNumber(text) ? text : Long.toString(Long.parseLong(text));
    } catch (NumberFormatException e) {
      return null;
    }
  }

  /** The usual case, which is canonical as it stands. */
  private static boolean isPlainNumber(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < (i == 0 ? '1' : '0') || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty() && text.length() <= DIGITS_THAT_ALWAYS_FIT;
  }

  private static boolean isUuid(String text) {
    if (text.length() != UUID_CHARS) {
      return false;
    }
    for (int i = 0; i < UUID_CHARS; i++) {
      boolean hyphen = i == 8 || i == 13 || i == 18 || i == 23;
      if (hyphen ? text.charAt(i) != '-' : !HexFormat.isHexDigit(text.charAt(i))) {
        return false;
      }
    }
    return true;
  }
}

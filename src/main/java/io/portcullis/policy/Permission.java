package io.portcullis.policy;

import static io.portcullis.policy.Text.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One concrete permission. Dot, colon and space are the same separator, so spellings that differ
 * only in them are equal; each is shown as it was written.
 */
public final class Permission {
  /** The first segment of the permissions that govern the admin API. */
  public static final String RESERVED = "portcullis";

  private final String text;
  private final String[] segments;
  private final boolean reserved;

  private Permission(String text, String[] segments) {
    this.text = text;
    this.segments = segments;
    this.reserved = segments[0].equals(RESERVED);
  }

  public static Permission parse(String text) {
    Names.visible("permission", text, "permission length", Limits.PERMISSION_BYTES);
    if (text.indexOf('*') >= 0 || text.indexOf(',') >= 0) {
      throw new InvalidValueException(
          "permission "
              + quote(text)
              + " is a pattern, and one concrete permission is needed here;"
              + " to ask for any permission under a pattern, use permissionMatching");
    }
    return new Permission(text, split("permission", text));
  }

  /** Whether the text could stand as one segment of a permission. */
  static boolean isPlainSegment(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (isSeparator(c) || c == '*' || c == ',' || Character.isISOControl(c)) {
        return false;
      }
    }
    return !text.isEmpty();
  }

  static String[] split(String kind, String text) {
    List<String> segments = new ArrayList<>(4);
    int start = 0;
    for (int i = 0; i <= text.length(); i++) {
      if (i == text.length() || isSeparator(text.charAt(i))) {
        if (i == start) {
          throw new InvalidValueException(kind + " " + quote(text) + " has an empty segment");
        }
        segments.add(text.substring(start, i));
        start = i + 1;
      }
    }
    if (segments.size() > Limits.SEGMENTS) {
      throw new InvalidValueException(
          Limits.exceeded(kind + " size", segments.size(), Limits.SEGMENTS, "segments"));
    }
    return segments.toArray(new String[0]);
  }

  private static boolean isSeparator(char c) {
    return c == '.' || c == ':' || c == ' ';
  }

  public List<String> segments() {
    return List.of(segments);
  }

  /** The number of segments. */
  public int length() {
    return segments.length;
  }

  public String segment(int position) {
    return segments[position];
  }

  public boolean isReserved() {
    return reserved;
  }

  /** The spelling that all equal permissions share. */
  public String canonical() {
    return String.join(".", segments);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Permission that && Arrays.equals(segments, that.segments);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(segments);
  }

  @Override
  public String toString() {
    return text;
  }
}

package io.portcullis.policy;

import static io.portcullis.policy.Text.quote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;

/** What a name, an id or free text may hold. Each check returns its input or throws. */
public final class Names {
  private Names() {}

  /** A name that people choose: not empty, no control character, no space at either end. */
  @CanIgnoreReturnValue
  public static String name(String kind, String name) {
    return visible(kind, name, "name length", Limits.NAME_BYTES);
  }

  /** An id that another system chose: any text that is not empty. */
  @CanIgnoreReturnValue
  public static String id(String kind, String id) {
    return storable(kind, notEmpty(kind, id), "id length", Limits.ID_BYTES);
  }

  /** A label, a description or a reason. */
  @CanIgnoreReturnValue
  public static String text(String kind, String text) {
    return storable(kind, text, "label length", Limits.LABEL_BYTES);
  }

  @CanIgnoreReturnValue
  static String visible(String kind, String text, String limit, int mostBytes) {
    if (text.length() <= mostBytes && isVisibleAscii(text)) {
      return text;
    }
    storable(kind, notEmpty(kind, text), limit, mostBytes);
    for (int i = 0; i < text.length(); i++) {
      if (Character.isISOControl(text.charAt(i))) {
        throw new InvalidValueException(kind + " " + quote(text) + " holds a control character");
      }
    }
    if (Character.isSpaceChar(text.charAt(0))
        || Character.isSpaceChar(text.charAt(text.length() - 1))) {
      throw new InvalidValueException(kind + " " + quote(text) + " starts or ends with a space");
    }
    return text;
  }

  /** The usual case, in one pass, since names are checked for each request. */
  private static boolean isVisibleAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) <= ' ' || text.charAt(i) >= 0x7f) {
        return false;
      }
    }
    return !text.isEmpty();
  }

  /** Text that is within a size, and that PostgreSQL keeps as it is. */
  @CanIgnoreReturnValue
  public static String storable(String kind, String text, String limit, int mostBytes) {
    int bytes = utf8Length(kind, text);
    if (bytes > mostBytes) {
      throw new InvalidValueException(
          kind + " " + quote(text) + " is " + Limits.exceeded(limit, bytes, mostBytes, "bytes"));
    }
    return text;
  }

  /*
   * PostgreSQL cannot hold NUL, and half of a surrogate pair is encoded as "?", which would make
   * two different ids one.
   */
  static int utf8Length(String kind, String text) {
    int bytes = 0;
    int i = 0;
    while (i < text.length()) {
      int point = text.codePointAt(i);
      if (point == 0 || (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE)) {
        throw new InvalidValueException(
            kind + " " + quote(text) + " holds a NUL or half of a surrogate pair");
      }
      bytes += point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
      i += Character.charCount(point);
    }
    return bytes;
  }

  private static String notEmpty(String kind, String text) {
    if (text.isEmpty()) {
      throw new InvalidValueException("the " + kind + " is empty");
    }
    return text;
  }
}

package io.portcullis.config;

import java.util.List;

/**
 * Something in a request that servers read in different ways, so that the gateway might check one
 * thing and the upstream do another. Each gets 400 unless the route's upstream tolerates it.
 */
public enum Ambiguity {
  ENCODED_SLASH("encodedSlash", "the path holds an encoded slash"),
  BACKSLASH("backslash", "the path holds a backslash"),
  SEMICOLON("semicolon", "the path holds a semicolon"),
  CONTROL_CHARACTER("controlCharacter", "the path holds a control character"),
  BROKEN_ESCAPE("brokenEscape", "the path holds a broken percent-escape or is not UTF-8"),
  DOUBLE_ENCODING("doubleEncoding", "the path is percent-encoded twice"),
  METHOD_OVERRIDE("methodOverride", "the request asks to be treated as another method"),
  NON_CANONICAL_PARAMETER("nonCanonicalParameter", "a path parameter is not in canonical form"),
  LETTER_CASE("letterCase", "the path would take another route if letter case were ignored");

  private final String key;
  private final String description;

  Ambiguity(String key, String description) {
    this.key = key;
    this.description = description;
  }

  /** Reads the name that an upstream uses to tolerate it. */
  static Ambiguity parse(String text) {
    return Choices.parse(text, List.of(values()), Ambiguity::key);
  }

  /** Its name in the config file. */
  public String key() {
    return key;
  }

  /** What a client is told. */
  public String description() {
    return description;
  }
}

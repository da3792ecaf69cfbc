package io.portcullis.config;

import static io.portcullis.policy.Text.quote;
import static java.util.stream.Collectors.joining;

import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Limits;
import io.portcullis.policy.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A route's path.
 *
 * @param segments all but a final {@code **}
 * @param open whether it ends in {@code **}, which takes zero or more segments
 */
public record PathPattern(String text, List<Segment> segments, boolean open) {
  /** The first segment of the paths that the gateway answers itself. */
  public static final String RESERVED = ".portcullis";

  private static final int MOST_SEGMENTS = 32;
  private static final int MOST_BYTES = 2048;

  /** What stands between two slashes. */
  public sealed interface Segment {}

  /** Text that has to be there, without percent-escapes. */
  public record Literal(String text) implements Segment {}

  /** Any one segment, whose value is checked against the type after the route is chosen. */
  public record Parameter(String name, Type type) implements Segment {}

  /** What a parameter's value has to be. */
  public enum Type {
    TEXT,
    INT,
    UUID
  }

  public PathPattern {
    segments = List.copyOf(segments);
  }

  public static PathPattern parse(String text) {
    if (!Names.storable("path", text, "route path length", MOST_BYTES).startsWith("/")) {
      throw new InvalidValueException("a path starts with a slash, as " + quote("/" + text));
    }
    List<String> parts = new ArrayList<>(List.of(text.substring(1).split("/", -1)));
    removeLast(parts, "");
    boolean open = removeLast(parts, "**");
    Limits.check("route path", parts.size(), MOST_SEGMENTS, "segments");
    PathPattern path =
        new PathPattern(text, parts.stream().map(PathPattern::segment).toList(), open);
    if (Set.copyOf(path.parameterNames()).size() < path.parameterNames().size()) {
      throw new InvalidValueException(quote(text) + " uses one parameter name twice");
    }
    if (!parts.isEmpty() && path.segments.get(0).equals(new Literal(RESERVED))) {
      throw new InvalidValueException(
          "the gateway answers /" + RESERVED + "/ itself; choose another path");
    }
    return path;
  }

  /** The names of the parameters, from the left. */
  public List<String> parameterNames() {
    return segments.stream()
        .flatMap(segment -> segment instanceof Parameter p ? Stream.of(p.name()) : Stream.empty())
        .toList();
  }

  /** The path without its parameters' names and types. Equal shapes match the same requests. */
  public String shape() {
    Stream<String> parts =
        segments.stream().map(segment -> segment instanceof Literal l ? "=" + l.text() : "{}");
    return parts.collect(joining("/", "", open ? "/**" : ""));
  }

  private static boolean removeLast(List<String> parts, String wanted) {
    boolean found = !parts.isEmpty() && parts.get(parts.size() - 1).equals(wanted);
    if (found) {
      parts.remove(parts.size() - 1);
    }
    return found;
  }

  private static Segment segment(String part) {
    if (part.matches("\\{[^{}]*}")) {
      return parameter(part.substring(1, part.length() - 1));
    }
    if (part.startsWith(":")) {
      throw new InvalidValueException(
          "write a parameter as " + quote("{" + part.substring(1) + "}"));
    }
    if (part.contains("{") || part.contains("}")) {
      throw new InvalidValueException(quote(part) + ": a parameter has to be a whole segment");
    }
    if (part.contains("*")) {
      throw new InvalidValueException(
          quote(part) + ": write {name} for one segment, or ** as the last segment for any number");
    }
    if (part.contains("?") || part.contains("#")) {
      throw new InvalidValueException(
          "a route matches the path alone; leave out the query or fragment");
    }
    return literal(part);
  }

  private static Literal literal(String part) {
    // Read leniently, the route would miss its own request, which would fall to a broader one.
    String text =
        PercentEscapes.decode(part, why -> new InvalidValueException(quote(part) + " " + why));
    if (text.isEmpty() || text.equals(".") || text.equals("..")) {
      throw new InvalidValueException(
          "no request has an empty or dot segment once it is normalised; remove it from the path");
    }
    return new Literal(text);
  }

  private static Parameter parameter(String inside) {
    String[] nameAndType = inside.split(":", 2);
    Type type =
        nameAndType.length == 1
            ? Type.TEXT
            : Choices.parse(
                nameAndType[1],
                List.of(Type.INT, Type.UUID),
                t -> t.name().toLowerCase(Locale.ROOT));
    return new Parameter(checkName(nameAndType[0]), type);
  }

  static String checkName(String name) {
    if (!name.matches("[A-Za-z_][A-Za-z0-9_-]*")) {
      throw new InvalidValueException(
          quote(name) + " is not a parameter name; use letters, digits, _ and -");
    }
    if (name.equals(Actions.PLACEHOLDER)) {
      throw new InvalidValueException(
          "{action} stands for the method in a requirement; give the parameter another name");
    }
    return name;
  }

  @Override
  public String toString() {
    return text;
  }
}

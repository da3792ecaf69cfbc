package io.portcullis.policy;

import static io.portcullis.policy.Text.quote;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A set of permissions: {@code posts.*}, {@code posts.**}, {@code posts,pages.edit}. Comma lists
 * are kept as lists and never multiplied out.
 */
public final class PermissionPattern {
  /** What one position accepts: one of its names, or any name if it has none. */
  public record Segment(Set<String> names) {
    public static final Segment ANY = new Segment(Set.of());

    public boolean isAny() {
      return names.isEmpty();
    }

    public boolean accepts(String name) {
      return names.isEmpty() || names.contains(name);
    }

    @Override
    public String toString() {
      return isAny() ? "*" : String.join(",", new TreeSet<>(names));
    }
  }

  private final String text;
  private final List<Segment> segments;
  private final boolean open;

  private PermissionPattern(String text, List<Segment> segments, boolean open) {
    this.text = text;
    this.segments = List.copyOf(segments);
    this.open = open;
  }

  public static PermissionPattern parse(String text) {
    Names.visible("pattern", text, "pattern size", Limits.PATTERN_BYTES);
    if (text.equals("*")) {
      return new PermissionPattern(text, List.of(), true);
    }
    List<String> parts = Arrays.asList(Permission.split("pattern", text));
    boolean open = parts.get(parts.size() - 1).equals("**");
    List<Segment> segments = new ArrayList<>();
    for (String part : open ? parts.subList(0, parts.size() - 1) : parts) {
      segments.add(segment(text, part));
    }
    return new PermissionPattern(text, segments, open);
  }

  private static Segment segment(String pattern, String part) {
    if (part.equals("*")) {
      return Segment.ANY;
    }
    if (part.equals("**")) {
      throw refused(pattern, "has ** before its last segment");
    }
    if (part.contains("*")) {
      throw refused(pattern, "has * inside a segment; a wildcard stands alone, as in \"posts.*\"");
    }
    List<String> names = Arrays.asList(part.split(",", -1));
    if (names.contains("")) {
      throw refused(pattern, "has an empty name in a comma list; write the list without spaces");
    }
    return new Segment(Set.copyOf(names));
  }

  private static InvalidValueException refused(String pattern, String why) {
    return new InvalidValueException("pattern " + quote(pattern) + " " + why);
  }

  /** The segments before a final {@code **}. */
  public List<Segment> segments() {
    return segments;
  }

  /** Whether one or more segments of any name follow {@link #segments}. */
  public boolean isOpen() {
    return open;
  }

  /** What the pattern accepts at a position, including those that a final {@code **} covers. */
  public Segment at(int position) {
    return position < segments.size() ? segments.get(position) : Segment.ANY;
  }

  public boolean acceptsLength(int length) {
    return open ? length > segments.size() : length == segments.size();
  }

  /** Whether the permission is in the set. This is how a deny or a feature reads a pattern. */
  public boolean matches(Permission permission) {
    if (!acceptsLength(permission.length())) {
      return false;
    }
    for (int i = 0; i < segments.size(); i++) {
      if (!segments.get(i).accepts(permission.segment(i))) {
        return false;
      }
    }
    return true;
  }

  /** Whether some permission is in both sets. */
  public boolean overlaps(PermissionPattern other) {
    int length = Math.max(shortest(), other.shortest());
    if (!acceptsLength(length) || !other.acceptsLength(length)) {
      return false;
    }
    for (int i = 0; i < length; i++) {
      if (!at(i).isAny() && at(i).names().stream().noneMatch(other.at(i)::accepts)) {
        return false;
      }
    }
    return true;
  }

  private int shortest() {
    return segments.size() + (open ? 1 : 0);
  }

  /** As {@link #matches}, but no wildcard stands for the reserved first segment. */
  public boolean confers(Permission permission) {
    return matches(permission) && (!permission.isReserved() || spellsOutReserved());
  }

  public boolean spellsOutReserved() {
    return at(0).names().contains(Permission.RESERVED);
  }

  /** The spelling that all equal patterns share. */
  public String canonical() {
    Stream<String> tail = open ? Stream.of("**") : Stream.empty();
    return Stream.concat(segments.stream().map(Segment::toString), tail).collect(joining("."));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PermissionPattern that
        && open == that.open
        && segments.equals(that.segments);
  }

  @Override
  public int hashCode() {
    return 31 * segments.hashCode() + Boolean.hashCode(open);
  }

  @Override
  public String toString() {
    return text;
  }
}

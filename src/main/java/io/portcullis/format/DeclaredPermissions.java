package io.portcullis.format;

import static io.portcullis.policy.Text.quote;

import io.portcullis.policy.Permission;
import io.portcullis.policy.PermissionPattern;
import io.portcullis.policy.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** The permissions that a policy declares, indexed so that a pattern is tried on few of them. */
final class DeclaredPermissions {
  private record Place(int position, String name) {}

  private final List<Permission> all;
  private final Map<Place, List<Permission>> bySegment = new HashMap<>();
  private final Map<PermissionPattern, Boolean> matched = new HashMap<>();

  DeclaredPermissions(Set<Permission> permissions) {
    all = List.copyOf(permissions);
    for (Permission permission : all) {
      for (int i = 0; i < permission.length(); i++) {
        Place place = new Place(i, permission.segment(i));
        bySegment.computeIfAbsent(place, unused -> new ArrayList<>()).add(permission);
      }
    }
  }

  Optional<String> warning(PermissionPattern pattern) {
    return warning(pattern, pattern.toString());
  }

  /** Says that a pattern matches nothing, unless nothing is declared or it is the gateway's own. */
  Optional<String> warning(PermissionPattern pattern, String written) {
    if (all.isEmpty()
        || pattern.spellsOutReserved()
        || matched.computeIfAbsent(pattern, this::matchesAny)) {
      return Optional.empty();
    }
    List<String> repairs = all.stream().map(permission -> repaired(pattern, permission)).toList();
    return Optional.of(
        quote(written)
            + " matches no declared permission"
            + Text.suggestion(pattern.canonical(), repairs));
  }

  private boolean matchesAny(PermissionPattern pattern) {
    List<List<Permission>> fewest =
        IntStream.range(0, pattern.segments().size())
            .filter(i -> !pattern.at(i).isAny())
            .mapToObj(i -> having(i, pattern.at(i).names()))
            .min(Comparator.comparingInt(lists -> lists.stream().mapToInt(List::size).sum()))
            .orElse(List.of(all));
    return fewest.stream().flatMap(List::stream).anyMatch(pattern::matches);
  }

  private List<List<Permission>> having(int position, Set<String> names) {
    return names.stream()
        .map(name -> bySegment.getOrDefault(new Place(position, name), List.of()))
        .toList();
  }

  /** The pattern, changed as little as it takes to match the permission. */
  private static String repaired(PermissionPattern pattern, Permission permission) {
    List<String> names = permission.segments();
    if (!pattern.acceptsLength(names.size())) {
      return permission.canonical();
    }
    StringJoiner text = new StringJoiner(".");
    for (int i = 0; i < pattern.segments().size(); i++) {
      text.add(pattern.at(i).accepts(names.get(i)) ? pattern.at(i).toString() : names.get(i));
    }
    return text + (pattern.isOpen() ? ".**" : "");
  }
}

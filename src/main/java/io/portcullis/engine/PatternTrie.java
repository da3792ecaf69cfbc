package io.portcullis.engine;

import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Permission;
import io.portcullis.policy.PermissionPattern;
import io.portcullis.policy.Truth;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds what is filed under the patterns that match a permission, in time that depends on the
 * matches and not on the number of patterns, and without allocating.
 */
final class PatternTrie {
  /*
   * A comma list is one edge, entered in the node's map under each of its names. A name may
   * therefore lead to several children, and memory stays linear in the size of the patterns.
   */

  /** What is filed under one pattern. */
  interface Leaf {
    Truth appliesTo(
        Standing standing, Question question, Permission permission, @Nullable ObjectId object);
  }

  static final PatternTrie EMPTY = new PatternTrie();

  /** One of the children that a name leads to. */
  private record Branch(PatternTrie child, @Nullable Branch next) {}

  private @Nullable Map<String, Branch> byName;
  private @Nullable PatternTrie anyName;
  private @Nullable Leaf here;
  private @Nullable Leaf beneath;

  private PatternTrie() {}

  /** Builds a trie, which is safe to share once it is held in a final field. */
  static <T> PatternTrie of(
      Map<PermissionPattern, List<T>> entries, Function<List<T>, Leaf> makeLeaf) {
    if (entries.isEmpty()) {
      return EMPTY;
    }
    PatternTrie root = new PatternTrie();
    Map<Edge, PatternTrie> edges = new HashMap<>();
    entries.forEach((pattern, values) -> root.add(pattern, makeLeaf.apply(values), edges));
    return root;
  }

  private record Edge(PatternTrie from, PermissionPattern.Segment segment) {}

  private void add(PermissionPattern pattern, Leaf leaf, Map<Edge, PatternTrie> edges) {
    PatternTrie node = this;
    for (PermissionPattern.Segment segment : pattern.segments()) {
      node = edges.computeIfAbsent(new Edge(node, segment), edge -> edge.from().grow(segment));
    }
    if (pattern.isOpen()) {
      node.beneath = leaf;
    } else {
      node.here = leaf;
    }
  }

  private PatternTrie grow(PermissionPattern.Segment segment) {
    PatternTrie child = new PatternTrie();
    if (segment.isAny()) {
      anyName = child;
      return child;
    }
    if (byName == null) {
      byName = new HashMap<>(4);
    }
    for (String name : segment.names()) {
      byName.put(name, new Branch(child, byName.get(name)));
    }
    return child;
  }

  /** Whether any leaf under a matching pattern applies. */
  Truth matches(
      Standing standing, Question question, Permission permission, @Nullable ObjectId object) {
    return search(0, standing, question, permission, object);
  }

  /** As {@link #matches}, but no wildcard stands for the reserved first segment. */
  Truth confers(
      Standing standing, Question question, Permission permission, @Nullable ObjectId object) {
    return permission.isReserved()
        ? searchByName(0, standing, question, permission, object)
        : search(0, standing, question, permission, object);
  }

  private Truth search(
      int at, Standing standing, Question question, Permission asked, @Nullable ObjectId object) {
    if (at == asked.length()) {
      return here == null ? Truth.FALSE : here.appliesTo(standing, question, asked, object);
    }
    Truth found = searchByName(at, standing, question, asked, object);
    if (found != Truth.TRUE && beneath != null) {
      found = found.or(beneath.appliesTo(standing, question, asked, object));
    }
    if (found != Truth.TRUE && anyName != null) {
      found = found.or(anyName.search(at + 1, standing, question, asked, object));
    }
    return found;
  }

  private Truth searchByName(
      int at, Standing standing, Question question, Permission asked, @Nullable ObjectId object) {
    Truth found = Truth.FALSE;
    Branch branch = byName == null ? null : byName.get(asked.segment(at));
    for (; branch != null && found != Truth.TRUE; branch = branch.next()) {
      found = found.or(branch.child().search(at + 1, standing, question, asked, object));
    }
    return found;
  }
}

package io.portcullis.engine;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import io.portcullis.policy.Condition;
import io.portcullis.policy.Grant;
import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Permission;
import io.portcullis.policy.Truth;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The allows, or the denies, of one role, capability or subject. */
final class GrantSet {
  private static final PatternTrie.Leaf ALWAYS =
      (standing, question, permission, object) -> Truth.TRUE;

  static final GrantSet EMPTY = new GrantSet(List.of());

  private final List<Grant> grants;
  private final PatternTrie trie;
  private final long[] expiries;
  private final boolean conditional;

  private GrantSet(List<Grant> grants) {
    this.grants = grants;
    this.trie =
        PatternTrie.of(grants.stream().collect(groupingBy(Grant::pattern)), GrantSet::leafOf);
    this.expiries = grants.stream().mapToLong(Grant::expiresAtMillis).distinct().sorted().toArray();
    this.conditional = grants.stream().anyMatch(grant -> grant.when() != null);
  }

  static GrantSet of(List<Grant> grants) {
    return grants.isEmpty() ? EMPTY : new GrantSet(grants);
  }

  List<Grant> grants() {
    return grants;
  }

  PatternTrie trie() {
    return trie;
  }

  boolean isConditional() {
    return conditional;
  }

  /** The instant from which no grant is left. */
  long lastExpiry() {
    return expiries.length == 0 ? Long.MIN_VALUE : expiries[expiries.length - 1];
  }

  /** The first expiry after an instant, or {@link Long#MAX_VALUE}. */
  long nextExpiry(long nowMillis) {
    int found = Arrays.binarySearch(expiries, nowMillis);
    int next = found >= 0 ? found + 1 : -found - 1;
    return next < expiries.length ? expiries[next] : Long.MAX_VALUE;
  }

  /**
   * Most grants are a bare pattern, which leaves nothing to test or to keep once it has matched.
   */
  private static PatternTrie.Leaf leafOf(List<Grant> grants) {
    for (Grant grant : grants) {
      if (grant.object() == null && grant.when() == null && grant.expires() == null) {
        return ALWAYS;
      }
    }
    return Filed.of(grants);
  }

  /** The grants of one pattern. Those on objects are indexed, as there may be thousands. */
  private record Filed(List<Grant> general, Map<ObjectId, List<Grant>> byObject)
      implements PatternTrie.Leaf {

    static Filed of(List<Grant> grants) {
      return new Filed(
          List.copyOf(grants.stream().filter(grant -> grant.object() == null).toList()),
          Map.copyOf(
              grants.stream()
                  .filter(grant -> grant.object() != null)
                  .collect(groupingBy(grant -> requireNonNull(grant.object())))));
    }

    @Override
    public Truth appliesTo(
        Standing standing, Question question, Permission permission, @Nullable ObjectId object) {
      Truth found = any(general, standing, question, permission, object);
      List<Grant> specific = found == Truth.TRUE || object == null ? null : byObject.get(object);
      return specific == null
          ? found
          : found.or(any(specific, standing, question, permission, object));
    }

    private static Truth any(
        List<Grant> grants,
        Standing standing,
        Question question,
        Permission permission,
        @Nullable ObjectId object) {
      Truth found = Truth.FALSE;
      for (int i = 0; i < grants.size() && found != Truth.TRUE; i++) {
        found = found.or(applies(grants.get(i), standing, question, permission, object));
      }
      return found;
    }
  }

  /** Whether a grant whose pattern and object match is live, and its condition holds. */
  static Truth applies(
      Grant grant,
      Standing standing,
      Question question,
      @Nullable Permission permission,
      @Nullable ObjectId object) {
    if (!grant.isLiveAt(question.nowMillis())) {
      return Truth.FALSE;
    }
    Condition when = grant.when();
    return when == null
        ? Truth.TRUE
        : new Bindings(standing, question, permission, object).evaluate(when).truth();
  }
}

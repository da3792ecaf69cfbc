package io.portcullis.cache;

import static java.util.Objects.requireNonNull;

import io.portcullis.engine.Facts;
import io.portcullis.policy.Attributes;
import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenancy;
import io.portcullis.store.FactKey;
import io.portcullis.store.StoredKey;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The facts that decisions need. Whatever one call returns is one committed state, no older than
 * any write that was answered before the call. Thread-safe.
 *
 * <p>Futures complete on the caller's context, or are complete already. They fail with {@link
 * UnavailableException} if the node holds no lease when the answer is ready, or past a bound.
 */
public final class FactCache {
  /** A subject's facts and some objects' attributes, from the same state. */
  public record FactsAndAttributes(Facts facts, Map<ObjectId, Attributes> attributes) {}

  private final Lease lease;
  private final Freshness freshness;
  private final MemoryTier memory;
  private final FreshReader reader;
  private final Counters counters;
  private volatile Tenancy tenancy = Tenancy.DEFAULT;

  FactCache(Sources sources, MemoryTier memory, FreshReader reader, Counters counters) {
    this.lease = sources.lease();
    this.freshness = sources.freshness();
    this.memory = memory;
    this.reader = reader;
    this.counters = counters;
  }

  /** Sets the tenancy of the facts that are returned from now on. */
  public void useTenancy(Tenancy configured) {
    tenancy = configured;
  }

  /** Returns the facts without I/O, or null if {@link #load} must be asked. */
  public @Nullable Facts warm(SubjectId subject, Scope scope) {
    View view = memory.view(new View.Key(subject, scope));
    long now = System.nanoTime();
    // The lease before the horizon, for the reason given in FreshReader.
    if (view == null || !lease.isHeld(now) || !view.isUsable(freshness.horizon(), tenancy, now)) {
      return null;
    }
    counters.memoryHits.increment();
    return view.facts();
  }

  public Future<Facts> load(SubjectId subject, Scope scope) {
    Facts warm = warm(subject, scope);
    if (warm != null) {
      return Future.succeededFuture(warm);
    }
    View.Key key = new View.Key(subject, scope);
    return reader.read(key.factKeys()).map(found -> assemble(key, found));
  }

  /**
   * For a decision that reads objects' attributes. Two separate calls could straddle a write that
   * changed both the subject and the object.
   */
  public Future<FactsAndAttributes> load(SubjectId subject, Scope scope, Set<ObjectId> objects) {
    View.Key key = new View.Key(subject, scope);
    List<FactKey> keys = new ArrayList<>(key.factKeys());
    keys.addAll(resourceKeys(scope, objects));
    return reader
        .read(keys)
        .map(found -> new FactsAndAttributes(assemble(key, found), overlay(scope, objects, found)));
  }

  public Future<Optional<StoredKey>> apiKey(String id) {
    FactKey key = new FactKey.ApiKeyKey(id);
    return reader
        .read(List.of(key))
        .map(
            found ->
                Optional.ofNullable(requireNonNull(found.get(key)).valueOrNull(StoredKey.class)));
  }

  private Facts assemble(View.Key key, Map<FactKey, Entry> found) {
    Tenancy current = tenancy;
    View view = memory.view(key);
    if (view == null || !view.isMadeOf(found, current)) {
      view = new View(key, found, current);
      memory.keep(key, view);
    }
    return view.facts();
  }

  private static List<FactKey> resourceKeys(Scope scope, Set<ObjectId> objects) {
    List<FactKey> keys = new ArrayList<>();
    for (ObjectId object : objects) {
      keys.add(new FactKey.ResourceKey(Scope.GLOBAL, object));
      if (!scope.isGlobal()) {
        keys.add(new FactKey.ResourceKey(scope, object));
      }
    }
    return keys;
  }

  private static Map<ObjectId, Attributes> overlay(
      Scope scope, Set<ObjectId> objects, Map<FactKey, Entry> found) {
    Map<ObjectId, Attributes> attributes = new HashMap<>();
    for (ObjectId object : objects) {
      Attributes global = stored(Scope.GLOBAL, object, found);
      attributes.put(
          object, scope.isGlobal() ? global : global.overlaidWith(stored(scope, object, found)));
    }
    return attributes;
  }

  private static Attributes stored(Scope scope, ObjectId object, Map<FactKey, Entry> found) {
    return requireNonNull(found.get(new FactKey.ResourceKey(scope, object)))
        .value(Attributes.class);
  }
}

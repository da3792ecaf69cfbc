package io.portcullis.engine;

import io.portcullis.policy.Capability;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Feature;
import io.portcullis.policy.PermissionPattern;
import io.portcullis.policy.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The global definitions, ready for deciding. Immutable. */
public final class CompiledCatalog {
  private final Catalog catalog;
  private final Map<String, CompiledRole> roles;
  private final Map<String, GrantSet> capabilities = new HashMap<>();
  private final Map<String, List<String>> featuresByRole = new HashMap<>();
  private final PatternTrie gatedPermissions;
  private final boolean conditionalFeatures;
  private final int weight;

  private CompiledCatalog(Catalog catalog) {
    this.catalog = catalog;
    this.roles = CompiledRole.ofAll(catalog.roles());
    roles.putIfAbsent(Role.EVERYONE, CompiledRole.BARE);
    catalog.capabilities().forEach((name, it) -> capabilities.put(name, GrantSet.of(it.allow())));
    Map<PermissionPattern, List<String>> featuresByPattern = new HashMap<>();
    catalog
        .features()
        .forEach(
            (name, feature) -> {
              file(name, feature.roles(), featuresByRole);
              file(name, feature.permissions(), featuresByPattern);
            });
    this.gatedPermissions = PatternTrie.of(featuresByPattern, Features.AnyOff::new);
    this.conditionalFeatures = catalog.features().values().stream().anyMatch(f -> f.when() != null);
    this.weight = weigh(catalog);
  }

  public static CompiledCatalog of(Catalog catalog) {
    return new CompiledCatalog(catalog);
  }

  private static <K> void file(String feature, List<K> keys, Map<K, List<String>> index) {
    keys.forEach(key -> index.computeIfAbsent(key, unused -> new ArrayList<>()).add(feature));
  }

  private static int weigh(Catalog catalog) {
    long weight = Weights.of(catalog.roles()) + Weights.ENTRY * (2L + catalog.permissions().size());
    for (Capability capability : catalog.capabilities().values()) {
      weight += Weights.ENTRY + Weights.of(capability.allow());
    }
    for (Feature feature : catalog.features().values()) {
      weight += Weights.ENTRY + feature.permissions().stream().mapToLong(Weights::of).sum();
    }
    return Weights.capped(weight);
  }

  Catalog source() {
    return catalog;
  }

  /** About how many bytes of heap this takes. */
  public int weight() {
    return weight;
  }

  @Nullable CompiledRole role(String name) {
    return roles.get(name);
  }

  @Nullable GrantSet capability(String name) {
    return capabilities.get(name);
  }

  List<String> featuresGating(String role) {
    return featuresByRole.getOrDefault(role, List.of());
  }

  /** Matches the permissions that are gated by a feature that is off. */
  PatternTrie switchedOff() {
    return gatedPermissions;
  }

  boolean hasConditionalFeatures() {
    return conditionalFeatures;
  }
}

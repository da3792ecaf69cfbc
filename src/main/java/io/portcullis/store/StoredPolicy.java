package io.portcullis.store;

import static java.util.Objects.requireNonNull;

import io.portcullis.failure.UnavailableException;
import io.portcullis.format.PolicyReader;
import io.portcullis.json.Document;
import io.portcullis.json.InvalidDocumentException;
import io.portcullis.json.Node;
import io.portcullis.policy.Attributes;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Grant;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Population;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenant;
import io.portcullis.policy.Text;
import io.portcullis.store.FactKey.CatalogKey;
import io.portcullis.store.FactKey.HoldingsKey;
import io.portcullis.store.FactKey.ResourceKey;
import io.portcullis.store.FactKey.TenantKey;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads values as a transaction sees them, on a thread that may block. What is not stored is left
 * out of each map.
 */
public final class StoredPolicy {
  private static final String CONDITIONAL_GRANTS =
      """
      SELECT json_strip_nulls(
        json_build_object('permission', pattern, 'object', object, 'when', condition))::text
      FROM (SELECT scope, pattern, object, condition FROM role_grants
            UNION ALL SELECT scope, pattern, object, condition FROM subject_grants
            UNION ALL SELECT '', pattern, object, condition FROM capability_grants) grants
      WHERE condition IS NOT NULL AND ($1 = '' OR scope IN ('', $1))
      GROUP BY pattern, object, condition LIMIT $2
      """;
  private static final String FLAGGED_ON =
      """
      SELECT FROM subject_flags WHERE feature = $1 AND enabled
        AND ($2 = '' OR scope IN ('', $2)) AND ($3 = '' OR subject = $3) LIMIT 1
      """;
  private static final String TENANTS_OF =
      "SELECT scope, subject FROM subjects WHERE subject = $1 AND scope > '' LIMIT $2";

  private final BiFunction<String, Tuple, List<Row>> sql;

  StoredPolicy(BiFunction<String, Tuple, List<Row>> sql) {
    this.sql = sql;
  }

  /** The part of the policy that decides for these subjects in these scopes. */
  public Policy slice(Collection<HoldingsKey> subjects) {
    return slice(snapshot(factsOf(subjects)));
  }

  /** Some of the subject's entries in tenants. */
  public List<HoldingsKey> entriesInTenants(SubjectId subject, int limit) {
    return sql.apply(TENANTS_OF, Tuple.of(subject.toString(), (long) limit)).stream()
        .map(KeyColumns::holdingsKey)
        .toList();
  }

  /** Some of the allows and denies with a condition that can count in a scope, without expiry. */
  public List<Grant> conditionalGrants(Scope scope, int limit) {
    return sql.apply(CONDITIONAL_GRANTS, Tuple.of(KeyColumns.column(scope), (long) limit)).stream()
        .map(
            row -> parse("a grant", row.getString(0), it -> requireNonNull(PolicyReader.grant(it))))
        .toList();
  }

  /** Whether the subject, or for null any subject, has a flag that turns a feature on there. */
  public boolean isFlaggedOn(String feature, Scope scope, @Nullable SubjectId subject) {
    Tuple arguments = Tuple.of(feature, KeyColumns.column(scope), Objects.toString(subject, ""));
    return !sql.apply(FLAGGED_ON, arguments).isEmpty();
  }

  Catalog catalog() {
    CatalogKey key = new CatalogKey();
    return requireNonNull(load(List.of(key), PolicyReader::catalog).get(key));
  }

  public Map<String, Tenant> tenants(Collection<String> ids) {
    Map<String, Tenant> tenants = new LinkedHashMap<>();
    load(ids.stream().map(TenantKey::new).toList(), PolicyReader::tenant)
        .forEach((key, tenant) -> tenants.put(key.tenant(), tenant));
    return tenants;
  }

  public Map<HoldingsKey, Holdings> holdings(Collection<HoldingsKey> keys) {
    return load(keys, PolicyReader::holdings);
  }

  public Map<ResourceKey, Attributes> resources(Collection<ResourceKey> keys) {
    return load(keys, PolicyReader::resource);
  }

  /** The facts that a decision about each of these needs. */
  public static List<FactKey> factsOf(Collection<HoldingsKey> subjects) {
    Set<FactKey> keys = new LinkedHashSet<>(List.of(new CatalogKey()));
    for (HoldingsKey key : subjects) {
      keys.add(key);
      String tenant = key.scope().tenant();
      if (tenant != null) {
        keys.add(new TenantKey(tenant));
        keys.add(new HoldingsKey(Scope.GLOBAL, key.subject()));
      }
    }
    return List.copyOf(keys);
  }

  /** The catalog, tenants and holdings of a snapshot, as a policy. */
  public static Policy slice(Snapshot snapshot) {
    Map<String, Tenant> tenants = new HashMap<>();
    Map<Scope, Map<SubjectId, Holdings>> subjects = new HashMap<>();
    snapshot
        .json()
        .forEach(
            (key, json) -> {
              if (json.equals(Snapshot.ABSENT)) {
                return;
              }
              if (key instanceof TenantKey it) {
                tenants.put(it.tenant(), parse(it.tenant(), json, PolicyReader::tenant));
              } else if (key instanceof HoldingsKey it) {
                subjects
                    .computeIfAbsent(it.scope(), absent -> new HashMap<>())
                    .put(it.subject(), parse(it.toString(), json, PolicyReader::holdings));
              }
            });
    Map<Scope, Population> populations = new HashMap<>();
    subjects.forEach((scope, held) -> populations.put(scope, new Population(held, Map.of())));
    Catalog catalog = requireNonNull(parse(snapshot, new CatalogKey(), PolicyReader::catalog));
    return new Policy(catalog, tenants, populations);
  }

  /** Parses one fact, or gives null if it is absent. This may compile conditions. */
  static <V> @Nullable V parse(Snapshot snapshot, FactKey key, Function<Node, V> reader) {
    String json = requireNonNull(snapshot.json().get(key));
    return json.equals(Snapshot.ABSENT) ? null : parse(key.toString(), json, reader);
  }

  static <V> V parse(String source, String json, Function<Node, V> reader) {
    try {
      Document document = Document.parse(source, json);
      V value = reader.apply(document.root());
      document.check();
      return value;
    } catch (InvalidDocumentException | InvalidValueException e) {
      throw new UnavailableException(
          Text.oneLine("the tables hold an entry that is not valid: " + e.getMessage()), e);
    }
  }

  public Snapshot snapshot(Collection<? extends FactKey> keys) {
    return FactLoader.snapshot(
        keys, sql.apply(FactLoader.statement(keys), FactLoader.arguments(keys)));
  }

  private <K extends FactKey, V> Map<K, V> load(Collection<K> keys, Function<Node, V> reader) {
    Map<K, V> values = new LinkedHashMap<>();
    if (!keys.isEmpty()) {
      Snapshot snapshot = snapshot(keys);
      for (K key : keys) {
        V value = parse(snapshot, key, reader);
        if (value != null) {
          values.put(key, value);
        }
      }
    }
    return values;
  }
}

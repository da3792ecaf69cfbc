package io.portcullis.store;

import static java.util.Objects.requireNonNull;

import io.portcullis.format.JsonText;
import io.portcullis.format.PolicyReader;
import io.portcullis.format.PolicyWriter;
import io.portcullis.json.Document;
import io.portcullis.json.InvalidDocumentException;
import io.portcullis.json.Node;
import io.portcullis.policy.Permission;
import io.portcullis.policy.Scope;
import io.portcullis.store.Difference.Kind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Entries as a policy file has them, picked out of a snapshot. Equal entries have equal shapes. A
 * tenant's shape is its settings, without its roles.
 */
public final class EntryShapes {
  private final Snapshot snapshot;
  private final Map<FactKey, Node> parsed = new HashMap<>();

  public EntryShapes(Snapshot snapshot) {
    this.snapshot = snapshot;
  }

  /** Reads an entry of any kind, recording its mistakes, and gives its one true shape. */
  public static Map<String, Object> canonical(EntryKey key, Node node) {
    Map<String, Object> shape =
        switch (key.kind()) {
          case PERMISSION -> PolicyWriter.permission(PolicyReader.permission(node));
          case CAPABILITY -> PolicyWriter.capability(PolicyReader.capability(node));
          case FEATURE -> PolicyWriter.feature(PolicyReader.feature(node));
          case CONSTRAINTS -> PolicyWriter.constraints(PolicyReader.constraints(node));
          case TENANT -> PolicyWriter.tenant(PolicyReader.tenant(node));
          case ROLE -> PolicyWriter.role(PolicyReader.namedRole(key.name(), node));
          case SUBJECT -> PolicyWriter.holdings(PolicyReader.holdings(node));
          case RESOURCE -> PolicyWriter.resource(PolicyReader.resource(node));
        };
    if (key.kind() == Kind.TENANT) {
      shape.remove("roles");
    }
    return shape;
  }

  /** Reads a shape as a value, or throws {@link InvalidDocumentException}. */
  public static <T> T read(Map<String, Object> shape, Function<Node, T> reader) {
    Document document = Document.parse("the resulting entry", JsonText.compact(shape));
    T value = reader.apply(document.root());
    document.check();
    return value;
  }

  /** The entry, or null if it is not stored. */
  public @Nullable Map<String, Object> get(EntryKey key) {
    Node node =
        switch (key.kind()) {
          case TENANT, SUBJECT, RESOURCE -> fact(key.fact());
          case CONSTRAINTS -> fact(key.fact()).get("constraints");
          case PERMISSION -> permission(key);
          default -> group(key.kind(), key.scope()).get(key.name());
        };
    return node.isAbsent() ? null : canonical(key, node);
  }

  /** The names of the permissions, capabilities, features or roles that a scope itself defines. */
  public List<String> names(Kind kind, Scope scope) {
    return group(kind, scope).members().stream().map(Node::key).toList();
  }

  public static FactKey definitionsOf(Scope scope) {
    String tenant = scope.tenant();
    return tenant == null ? new FactKey.CatalogKey() : new FactKey.TenantKey(tenant);
  }

  private Node permission(EntryKey key) {
    Node all = group(Kind.PERMISSION, Scope.GLOBAL);
    Node asSpelt = all.get(key.name());
    Permission wanted = Permission.parse(key.name());
    return asSpelt.isAbsent()
        ? all.members().stream()
            .filter(it -> Permission.parse(it.key()).equals(wanted))
            .findFirst()
            .orElse(asSpelt)
        : asSpelt;
  }

  private Node group(Kind kind, Scope scope) {
    return fact(definitionsOf(scope)).get(kind.plural());
  }

  private Node fact(FactKey key) {
    return parsed.computeIfAbsent(
        key,
        unused -> Document.parse(key.toString(), requireNonNull(snapshot.json().get(key))).root());
  }
}

package io.portcullis.format;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.condition.CelCondition;
import io.portcullis.json.Document;
import io.portcullis.json.Node;
import io.portcullis.policy.Assignment;
import io.portcullis.policy.Attributes;
import io.portcullis.policy.Capability;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Constraints;
import io.portcullis.policy.Feature;
import io.portcullis.policy.Grant;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.Labels;
import io.portcullis.policy.Names;
import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Policy;
import io.portcullis.policy.PolicyRules;
import io.portcullis.policy.Population;
import io.portcullis.policy.Role;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenant;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a policy file, or one part of it. Mistakes go to the node's document, and what is returned
 * may be used only once {@link Document#check} has passed. JSON's null means absent. Reading the
 * first condition blocks; see {@link CelCondition#compile}.
 */
public final class PolicyReader {
  private static final List<String> CATALOG_KEYS =
      List.of(
          "$schema", "version", "permissions", "capabilities", "roles", "features", "constraints");
  private static final List<String> TENANT_KEYS =
      List.of("label", "description", "disabled", "attributes", "flags", "roles");
  private static final List<String> GLOBAL_ONLY_KEYS =
      List.of("permissions", "capabilities", "features", "constraints");

  private PolicyReader() {}

  /** Reads a whole policy, checking its shape only: it may name what is defined elsewhere. */
  public static Policy read(Node root) {
    if (root.isNull() && root.path().equals("$")) {
      root.problem("an object in { } is needed here, not null");
    }
    if (!hasKnownVersion(root)) {
      return Policy.EMPTY;
    }
    root.withKeys(keys(CATALOG_KEYS, "subjects", "resources", "tenants"));
    root.get("$schema").text();
    Map<Scope, Population> populations = new LinkedHashMap<>();
    populations.put(Scope.GLOBAL, population(root));
    Map<String, Tenant> tenants =
        Fields.named(
            root.get("tenants"), "tenant", node -> tenantWith(node, "subjects", "resources"));
    for (String id : tenants.keySet()) {
      populations.put(Scope.of(id), population(root.get("tenants").get(id)));
    }
    return new Policy(DefinitionReader.catalog(root), tenants, populations);
  }

  /** Reads a policy that has to be complete in itself, and checks it against its own rules. */
  public static Policy readComplete(Node root, long now) {
    int before = root.document().mistakes();
    Policy policy = read(root);
    // A definition that could not be read would be reported again at each use, as undefined.
    if (root.document().mistakes() == before) {
      Violations.report(root, PolicyRules.check(policy, now));
    }
    return policy;
  }

  /** Reads the global definitions, from an object with no subjects, resources or tenants. */
  public static Catalog catalog(Node node) {
    return hasKnownVersion(node)
        ? DefinitionReader.catalog(node.withKeys(keys(CATALOG_KEYS)))
        : Catalog.EMPTY;
  }

  /** Reads a tenant that has no subjects or resources. */
  public static Tenant tenant(Node node) {
    return tenantWith(node);
  }

  private static Tenant tenantWith(Node node, String... otherKeys) {
    List<String> accepted = new ArrayList<>(List.of(keys(TENANT_KEYS, otherKeys)));
    for (String key : GLOBAL_ONLY_KEYS) {
      if (!node.get(key).isAbsent()) {
        accepted.add(key);
        node.get(key).problem("a tenant cannot define " + key + "; move them to the top level");
      }
    }
    node.withKeys(keys(accepted));
    return new Tenant(
        Fields.labels(node),
        node.get("disabled").bool(),
        attributes(node.get("attributes")),
        flags(node.get("flags")),
        DefinitionReader.roles(node.get("roles")));
  }

  /** Reads a role whose name is given apart from it, as in a request's path. */
  public static Role namedRole(String name, Node node) {
    return DefinitionReader.role(name, node);
  }

  public static Capability capability(Node node) {
    return DefinitionReader.capability(node);
  }

  public static Feature feature(Node node) {
    return DefinitionReader.feature(node);
  }

  public static Constraints constraints(Node node) {
    return DefinitionReader.constraints(node);
  }

  /** Reads the entry of a declared permission. */
  public static Labels permission(Node node) {
    return DefinitionReader.permission(node);
  }

  /** Reads the entry of a subject. */
  public static Holdings holdings(Node node) {
    node.withKeys("disabled", "attributes", "roles", "capabilities", "allow", "deny", "flags");
    return new Holdings(
        node.get("disabled").bool(),
        attributes(node.get("attributes")),
        node.get("roles").list(item -> assignment("role", item)),
        node.get("capabilities").list(item -> assignment("capability", item)),
        node.get("allow").list(Fields::grant),
        node.get("deny").list(Fields::grant),
        flags(node.get("flags")));
  }

  /** Reads a pattern, or an object that holds one; null if it is absent or has a mistake. */
  public static @Nullable Grant grant(Node node) {
    return Fields.grant(node);
  }

  /** Reads the entry of a resource, which holds its attributes under {@code attributes}. */
  public static Attributes resource(Node node) {
    return attributes(node.withKeys("attributes").get("attributes"));
  }

  /** Reads the value of an {@code attributes} key. */
  public static Attributes attributes(Node node) {
    return requireNonNullElse(node.attempt(() -> Attributes.of(node.values())), Attributes.NONE);
  }

  /** Reads an RFC 3339 instant, to the millisecond; null if it is absent or has a mistake. */
  public static @Nullable Instant expiry(Node node) {
    return node.text(Instants::parse);
  }

  /** A newer format may mean anything, so nothing else is said about it. */
  private static boolean hasKnownVersion(Node root) {
    Node node = root.get("version");
    Long version = node.number(1, Integer.MAX_VALUE);
    if (version != null && version > Policy.FORMAT_VERSION) {
      node.problem(
          "this policy is in format version %d, and this release reads version %d; upgrade Portcullis"
              .formatted(version, Policy.FORMAT_VERSION));
      return false;
    }
    return true;
  }

  private static Population population(Node scope) {
    return new Population(
        Fields.entries(scope.get("subjects"), SubjectId::parse, PolicyReader::holdings),
        Fields.entries(scope.get("resources"), ObjectId::parse, PolicyReader::resource));
  }

  private static @Nullable Assignment assignment(String kind, Node node) {
    Node name = node.isObject() ? node.withKeys(kind, "expires").require(kind) : node;
    Instant expires = expiry(node.get("expires"));
    return name.text(text -> new Assignment(Names.name(kind, text), expires));
  }

  private static Map<String, Boolean> flags(Node node) {
    return Fields.named(node, "feature", Node::bool);
  }

  private static String[] keys(List<String> keys, String... more) {
    return Stream.concat(keys.stream(), Stream.of(more)).toArray(String[]::new);
  }
}

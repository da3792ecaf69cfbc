package io.portcullis.format;

import static io.portcullis.policy.Text.quote;

import io.portcullis.json.Node;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Feature;
import io.portcullis.policy.Grant;
import io.portcullis.policy.NamedForm;
import io.portcullis.policy.PermissionPattern;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Population;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Role;
import io.portcullis.policy.Scope;
import io.portcullis.policy.Text;
import io.portcullis.policy.Violation;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds names that are probably typos: permissions that a policy does not declare, and roles,
 * capabilities and features that it does not define, where that is not already an error. Each
 * search stops at {@value #MOST_WARNINGS} warnings. Not thread-safe.
 */
public final class PolicyWarnings {
  public static final int MOST_WARNINGS = 100;

  /** No permission can hold this, so it marks where a placeholder stood. */
  private static final String HOLE = "\n";

  private static final String ACTION_HOLE = HOLE + "\t";

  /** In the order in which a pattern prints them. */
  private static final String ACTIONS = "create,delete,update,view";

  private static final Pattern SEGMENT_WITH_HOLE = Pattern.compile("[^.: ]*\n[^.: ]*");

  private final Policy policy;
  private final DeclaredPermissions declared;
  private final Set<String> roles = new LinkedHashSet<>();

  private PolicyWarnings(Policy policy) {
    this.policy = policy;
    this.declared = new DeclaredPermissions(policy.catalog().permissions().keySet());
    roles.addAll(policy.catalog().roles().keySet());
    policy.tenants().values().forEach(tenant -> roles.addAll(tenant.roles().keySet()));
    roles.add(Role.EVERYONE);
  }

  public static PolicyWarnings of(Policy policy) {
    return new PolicyWarnings(policy);
  }

  /** Records the policy's warnings in the document that it was read from. */
  public void report(Node root) {
    inPolicy().forEach(found -> Violations.locate(root, found.path()).warning(found.message()));
  }

  /** The warnings about the policy itself, each with its place in a policy file. */
  public List<Violation> inPolicy() {
    Findings found = new Findings();
    checkCatalog(policy.catalog(), found);
    policy.tenants().forEach((id, tenant) -> checkRoles(Scope.of(id), tenant.roles(), found));
    policy.populations().forEach((scope, population) -> checkSubjects(scope, population, found));
    return found.list;
  }

  /** The warnings about a requirement. A route's path parameters count as wildcards. */
  public List<String> about(Requirement requirement) {
    return requirement.flatten().flatMap(this::aboutPart).distinct().limit(MOST_WARNINGS).toList();
  }

  private void checkCatalog(Catalog catalog, Findings found) {
    catalog
        .capabilities()
        .forEach(
            (name, it) ->
                checkGrants(it.allow(), found, Scope.GLOBAL, "capabilities", name, "allow"));
    checkRoles(Scope.GLOBAL, catalog.roles(), found);
    catalog.features().forEach((name, feature) -> checkFeature(name, feature, found));
    for (List<String> set : catalog.effectiveConstraints().exclusiveRoles()) {
      found.check(set, this::aboutRole, Scope.GLOBAL, "constraints", "exclusiveRoles");
    }
  }

  private void checkFeature(String name, Feature feature, Findings found) {
    found.check(
        feature.permissions(), declared::warning, Scope.GLOBAL, "features", name, "permissions");
    found.check(feature.roles(), this::aboutRole, Scope.GLOBAL, "features", name, "roles");
  }

  private void checkRoles(Scope scope, Map<String, Role> defined, Findings found) {
    defined.forEach(
        (name, role) -> {
          checkGrants(role.allow(), found, scope, "roles", name, "allow");
          checkGrants(role.deny(), found, scope, "roles", name, "deny");
        });
  }

  private void checkSubjects(Scope scope, Population population, Findings found) {
    population
        .subjects()
        .forEach(
            (subject, held) -> {
              checkGrants(held.allow(), found, scope, "subjects", subject.toString(), "allow");
              checkGrants(held.deny(), found, scope, "subjects", subject.toString(), "deny");
            });
  }

  private void checkGrants(List<Grant> grants, Findings found, Scope scope, String... keys) {
    for (Grant grant : grants) {
      found.check(
          List.of(grant.pattern()),
          it -> Lookalikes.warning(grant).or(() -> declared.warning(it)),
          scope,
          keys);
    }
  }

  private Stream<String> aboutPart(Requirement part) {
    if (part instanceof Requirement.HasExactRoles exact) {
      return exact.roles().stream().sorted().flatMap(role -> aboutRole(role).stream());
    }
    return aboutName(part).stream();
  }

  private Optional<String> aboutName(Requirement part) {
    Catalog catalog = policy.catalog();
    if (part instanceof Requirement.HasPermission has) {
      return declared.warning(PermissionPattern.parse(has.permission().toString()));
    } else if (part instanceof Requirement.HasPermissionMatching has) {
      return declared.warning(has.pattern());
    } else if (part instanceof Requirement.Unbound unbound) {
      return aboutTemplate(unbound);
    } else if (part instanceof Requirement.HasRole has) {
      return aboutRole(has.role());
    } else if (part instanceof Requirement.HasCapability has) {
      return undefined("capability", has.capability(), catalog.capabilities().keySet());
    } else if (part instanceof Requirement.FeatureOn on) {
      return undefined("feature", on.feature(), catalog.features().keySet());
    }
    return Optional.empty();
  }

  private Optional<String> aboutTemplate(Requirement.Unbound unbound) {
    if (unbound.form() != NamedForm.PERMISSION && unbound.form() != NamedForm.PERMISSION_MATCHING) {
      return Optional.empty();
    }
    String holed = unbound.name().fill(name -> name.equals("action") ? ACTION_HOLE : HOLE);
    String wildcards =
        SEGMENT_WITH_HOLE
            .matcher(holed)
            .replaceAll(it -> it.group().equals(ACTION_HOLE) ? ACTIONS : "*");
    return declared
        .warning(PermissionPattern.parse(wildcards), unbound.name().toString())
        .map(message -> message.replace(ACTIONS, "{action}"));
  }

  private Optional<String> aboutRole(String name) {
    return undefined("role", name, roles);
  }

  private static Optional<String> undefined(String kind, String name, Set<String> known) {
    return known.contains(name)
        ? Optional.empty()
        : Optional.of(kind + " " + quote(name) + " is not defined" + Text.suggestion(name, known));
  }

  private static final class Findings {
    final List<Violation> list = new ArrayList<>();

    /** Checks the items of the list that the keys lead to. */
    <T> void check(
        List<T> items, Function<T, Optional<String>> checker, Scope scope, String... keys) {
      for (int i = 0; i < items.size() && list.size() < MOST_WARNINGS; i++) {
        T item = items.get(i);
        checker.apply(item).ifPresent(message -> add(message, scope, keys, item.toString()));
      }
    }

    private void add(String message, Scope scope, String[] keys, String item) {
      String[] path = Stream.concat(Stream.of(keys), Stream.of(item)).toArray(String[]::new);
      list.add(Violation.at(Violation.Kind.UNKNOWN_NAME, scope, message, path));
    }
  }
}

package io.portcullis.testing;

import static java.util.stream.Collectors.joining;

import io.portcullis.condition.CelCondition;
import io.portcullis.engine.Question;
import io.portcullis.policy.Assignment;
import io.portcullis.policy.Attributes;
import io.portcullis.policy.Caller;
import io.portcullis.policy.Capability;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Condition;
import io.portcullis.policy.Feature;
import io.portcullis.policy.Grant;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.Labels;
import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Permission;
import io.portcullis.policy.PermissionPattern;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Population;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Role;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenancy;
import io.portcullis.policy.Tenant;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Seeded valid policies, and questions about them, over so few names that rules often meet. */
public final class RandomModel {
  public static final long NOW = Instant.parse("2030-01-01T00:00:00Z").toEpochMilli();
  public static final List<String> TENANTS = List.of("t1", "t2");
  public static final List<String> SEGMENTS = List.of("a", "b", "portcullis");

  public static final String IS_ANN = "subject.id == 'ann'";
  public static final String IS_OWNER = "resource.attributes.owner == subject.id";
  public static final String IS_SENIOR = "subject.attributes.level >= 2.0";
  private static final List<Condition> CONDITIONS =
      Stream.of(IS_ANN, IS_OWNER, IS_SENIOR).<Condition>map(CelCondition::compile).toList();

  private static final List<SubjectId> SUBJECTS =
      List.of(new SubjectId("user", "ann"), new SubjectId("user", "bo"));
  private static final List<ObjectId> OBJECTS =
      List.of(new ObjectId("doc", "1"), new ObjectId("doc", "2"));
  private static final List<String> GLOBAL_ROLES = List.of("g0", "g1", "g2", "g3");
  private static final List<String> TENANT_ROLES = List.of("l0", "l1");
  private static final List<String> ALL_ROLES = List.of("g0", "g1", "g2", "g3", "l0", "l1");
  private static final List<String> CAPABILITIES = List.of("c0", "c1");
  private static final List<String> FEATURES = List.of("f0", "f1");

  private final Random random;

  public RandomModel(long seed) {
    random = new Random(seed);
  }

  public Policy policy() {
    Map<String, Role> roles = roles(GLOBAL_ROLES, List.of());
    if (oneIn(2)) {
      roles.put(Role.EVERYONE, role(GLOBAL_ROLES.subList(0, 1)));
    }
    Catalog catalog =
        new Catalog(
            Map.of(),
            each(CAPABILITIES, () -> new Capability(Labels.NONE, grants(2))),
            roles,
            each(FEATURES, this::feature),
            null);
    Map<Scope, Population> populations = new LinkedHashMap<>();
    populations.put(Scope.GLOBAL, population(GLOBAL_ROLES));
    TENANTS.forEach(id -> populations.put(Scope.of(id), tenantPopulation()));
    return new Policy(catalog, each(TENANTS, this::tenant), populations);
  }

  public Tenancy tenancy() {
    return new Tenancy(oneIn(2), some(GLOBAL_ROLES, 4));
  }

  public Tenant tenant() {
    Boolean disabled = oneIn(25) ? true : null;
    return new Tenant(
        Labels.NONE, disabled, Attributes.NONE, flags(), roles(TENANT_ROLES, GLOBAL_ROLES));
  }

  public Population tenantPopulation() {
    return population(ALL_ROLES);
  }

  public Scope scope() {
    return oneIn(4) ? Scope.GLOBAL : Scope.of(oneIn(30) ? "unknown" : pick(TENANTS));
  }

  public Question question() {
    List<PermissionPattern> narrowedTo = oneIn(8) ? List.of(pattern(), pattern()) : null;
    Caller caller = Caller.of(pick(SUBJECTS)).narrowed(narrowedTo, null);
    return Question.of(caller, requirement(2), NOW + random.nextInt(3) - 1);
  }

  private Requirement requirement(int depth) {
    return switch (random.nextInt(depth == 0 ? 13 : 17)) {
      case 0 -> new Requirement.Authenticated();
      case 1 -> new Requirement.HasRole(pick(ALL_ROLES));
      case 2 -> new Requirement.HasExactRoles(Set.copyOf(some(ALL_ROLES, 5)));
      case 3 -> new Requirement.HasCapability(pick(CAPABILITIES));
      case 4 -> new Requirement.FeatureOn(pick(FEATURES));
      case 5 -> new Requirement.When(condition());
      case 6 -> new Requirement.HasPermissionMatching(pattern());
      case 13 -> new Requirement.All(List.of(requirement(depth - 1), requirement(depth - 1)));
      case 14 -> new Requirement.Any(List.of(requirement(depth - 1), requirement(depth - 1)));
      case 15, 16 -> new Requirement.Not(requirement(depth - 1));
      default -> new Requirement.HasPermission(permission(), oneIn(2) ? pick(OBJECTS) : null);
    };
  }

  private Map<String, Role> roles(List<String> names, List<String> outside) {
    Map<String, Role> roles = new LinkedHashMap<>();
    List<String> parents = new ArrayList<>(outside);
    for (String name : names) {
      roles.put(name, role(parents));
      parents.add(name);
    }
    return roles;
  }

  private Role role(List<String> parents) {
    List<Grant> deny = oneIn(4) ? grants(1) : List.of();
    return new Role(
        Labels.NONE, some(parents, 4), some(CAPABILITIES, 5), grants(2), deny, null, false);
  }

  private Feature feature() {
    return new Feature(
        Labels.NONE,
        oneIn(3) ? List.of(pattern()) : List.of(),
        some(ALL_ROLES, 5),
        oneIn(3) ? condition() : null,
        oneIn(2));
  }

  private Population population(List<String> roles) {
    return new Population(
        each(some(SUBJECTS, 1), () -> holdings(roles)),
        each(some(OBJECTS, 2), () -> Attributes.of(Map.of("owner", pick(SUBJECTS).id()))));
  }

  private Holdings holdings(List<String> roles) {
    return new Holdings(
        oneIn(40) ? true : null,
        oneIn(2) ? Attributes.of(Map.of("level", random.nextInt(4))) : Attributes.NONE,
        assignments(some(roles, 4)),
        assignments(some(CAPABILITIES, 8)),
        oneIn(3) ? grants(2) : List.of(),
        oneIn(6) ? grants(1) : List.of(),
        flags());
  }

  private List<Assignment> assignments(List<String> names) {
    return names.stream().map(name -> new Assignment(name, expiry())).toList();
  }

  private Map<String, Boolean> flags() {
    return each(some(FEATURES, 5), random::nextBoolean);
  }

  private List<Grant> grants(int count) {
    return Stream.generate(
            () ->
                new Grant(
                    pattern(),
                    oneIn(6) ? pick(OBJECTS) : null,
                    oneIn(5) ? condition() : null,
                    expiry()))
        .limit(count)
        .toList();
  }

  private Instant expiry() {
    return oneIn(5) ? Instant.ofEpochMilli(NOW + random.nextInt(2)) : null;
  }

  private Condition condition() {
    return pick(CONDITIONS);
  }

  private Permission permission() {
    return Permission.parse(joined(1 + random.nextInt(3), () -> pick(SEGMENTS)));
  }

  private PermissionPattern pattern() {
    String head =
        joined(
            1 + random.nextInt(2),
            () -> oneIn(3) ? "*" : pick(SEGMENTS) + (oneIn(4) ? "," + pick(SEGMENTS) : ""));
    return PermissionPattern.parse(oneIn(3) ? head + ".**" : head);
  }

  private String joined(int count, Supplier<String> segment) {
    return Stream.generate(segment).limit(count).collect(joining(pick(List.of(".", ":", " "))));
  }

  private static <K, V> Map<K, V> each(List<K> keys, Supplier<V> value) {
    Map<K, V> map = new LinkedHashMap<>();
    keys.forEach(key -> map.put(key, value.get()));
    return map;
  }

  private <T> List<T> some(List<T> items, int odds) {
    return items.stream().filter(item -> oneIn(odds)).toList();
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  private boolean oneIn(int odds) {
    return random.nextInt(odds) == 0;
  }
}

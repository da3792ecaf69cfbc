package io.portcullis.admin;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Paging;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.engine.PolicyFacts;
import io.portcullis.engine.Question;
import io.portcullis.gate.Gate;
import io.portcullis.gate.Refusal;
import io.portcullis.gate.RefusalException;
import io.portcullis.policy.Caller;
import io.portcullis.policy.Definitions;
import io.portcullis.policy.Grant;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.NamedForm;
import io.portcullis.policy.Permission;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Role;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenancy;
import io.portcullis.store.FactKey.HoldingsKey;
import io.portcullis.store.Page;
import io.portcullis.store.listing.Holders;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who holds what, and where. The store narrows the candidates down and the engine decides on each,
 * so an answer agrees with a check that names no object. None of it passes through the caches.
 */
final class HolderCalls {
  /** How many candidates are decided on in one call, where few of them may qualify. */
  private static final int MOST_CANDIDATES = 1000;

  private final Holders holders;
  private final Supplier<Gate> gates;
  private final InstantSource clock;

  HolderCalls(Services services) {
    this.holders = new Holders(services.database());
    this.gates = services.gates();
    this.clock = services.clock();
  }

  Stream<Operation> operations() {
    return Stream.concat(
        Operation.of(HttpMethod.GET, "/holders", "subjects.read", this::holders).inEveryScope(),
        Stream.of(
            Operation.of(
                HttpMethod.GET, "/subjects/{subject}/tenants", "subjects.read", this::tenants)));
  }

  private Future<Reply> holders(AdminRequest request) {
    Requirement wanted = wanted(request);
    if (wanted == null) {
      throw new InvalidValueException("give either role or permission");
    }
    boolean lacks = request.flag("lacks");
    Page.Request page = Paging.of(request);
    int window = lacks ? MOST_CANDIDATES : page.limit();
    return holders
        .definitions(request.scope())
        .compose(usable -> candidates(usable, wanted, lacks, page.after(), window))
        .compose(
            keys ->
                decide(
                    keys, wanted, !lacks, key -> key.subject().toString(), window, page.limit()));
  }

  private Future<Reply> tenants(AdminRequest request) {
    Requirement wanted = wanted(request);
    Page.Request page = Paging.of(request);
    return holders
        .tenants(
            SubjectId.parse(request.param("subject")), wanted != null, page.after(), page.limit())
        .compose(
            keys ->
                decide(
                    keys,
                    wanted,
                    true,
                    key -> String.valueOf(key.scope().tenant()),
                    page.limit(),
                    page.limit()));
  }

  private static @Nullable Requirement wanted(AdminRequest request) {
    String role = request.query("role");
    String permission = request.query("permission");
    if (role != null && permission != null) {
      throw new InvalidValueException("give either role or permission, not both");
    }
    if (role != null) {
      return NamedForm.ROLE.of(role, null);
    }
    return permission == null ? null : NamedForm.PERMISSION.of(permission, null);
  }

  private Future<List<HoldingsKey>> candidates(
      Definitions usable, Requirement wanted, boolean lacks, String after, int limit) {
    Permission permission = wanted instanceof Requirement.HasPermission it ? it.permission() : null;
    Predicate<List<Grant>> confers =
        allows ->
            permission != null && allows.stream().anyMatch(it -> it.pattern().confers(permission));
    List<String> capabilities =
        usable.catalog().capabilities().entrySet().stream()
            .filter(it -> confers.test(it.getValue().allow()))
            .map(Map.Entry::getKey)
            .toList();
    Map<String, Role> all = new HashMap<>(usable.catalog().roles());
    all.putAll(usable.tenantRoles());
    if (wanted instanceof Requirement.HasRole it && !all.containsKey(it.role())) {
      throw new RefusalException(Refusal.of(404, "not_found", usable.unknownRole(it.role())));
    }
    List<String> roles =
        withHeirs(
            all,
            (name, role) ->
                wanted.equals(new Requirement.HasRole(name))
                    || confers.test(role.allow())
                    || !Collections.disjoint(role.capabilities(), capabilities));
    return lacks || roles.contains(Role.EVERYONE)
        ? holders.subjects(usable.scope(), after, limit)
        : holders.carriers(usable, roles, capabilities, permission != null, after, limit);
  }

  private static List<String> withHeirs(Map<String, Role> all, BiPredicate<String, Role> test) {
    Map<String, List<String>> heirs = new HashMap<>();
    all.forEach(
        (name, role) ->
            role.inherits()
                .forEach(
                    parent -> heirs.computeIfAbsent(parent, none -> new ArrayList<>()).add(name)));
    List<String> found =
        new ArrayList<>(
            all.entrySet().stream()
                .filter(it -> test.test(it.getKey(), it.getValue()))
                .map(Map.Entry::getKey)
                .toList());
    Set<String> seen = new HashSet<>(found);
    for (int i = 0; i < found.size(); i++) {
      heirs.getOrDefault(found.get(i), List.of()).stream().filter(seen::add).forEach(found::add);
    }
    return found;
  }

  /** Pages the candidates whose decision is as expected; with no requirement, all of them. */
  private Future<Reply> decide(
      List<HoldingsKey> keys,
      @Nullable Requirement wanted,
      boolean expected,
      Function<HoldingsKey, String> nameOf,
      int window,
      int limit) {
    Tenancy tenancy = gates.get().config().tenancy().rules();
    return holders.slice(
        keys,
        policy -> {
          PolicyFacts facts = new PolicyFacts(policy, tenancy);
          long now = clock.millis();
          List<Body> items = new ArrayList<>();
          int seen = 0;
          while (seen < keys.size() && items.size() < limit) {
            HoldingsKey key = keys.get(seen++);
            if (wanted == null
                || facts
                        .decide(key.scope(), Question.of(Caller.of(key.subject()), wanted, now))
                        .isAllowed()
                    == expected) {
              items.add(
                  new Body()
                      .put("name", nameOf.apply(key))
                      .put("roles", policy.holdings(key.scope(), key.subject()).liveRoles(now)));
            }
          }
          boolean more = seen < keys.size() || keys.size() == window;
          return Paging.reply(new Page<>(items, more ? nameOf.apply(keys.get(seen - 1)) : null));
        });
  }
}

package io.portcullis.admin.authzen;

import io.portcullis.admin.call.Services;
import io.portcullis.config.RouteConfig;
import io.portcullis.gate.BoundedWorkers;
import io.portcullis.policy.Capability;
import io.portcullis.policy.Grant;
import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Permission;
import io.portcullis.policy.PermissionPattern;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Role;
import io.portcullis.policy.Scope;
import io.portcullis.policy.Tenant;
import io.portcullis.store.FactKey;
import io.portcullis.store.listing.Candidates;
import io.portcullis.store.listing.Holders;
import io.vertx.core.Future;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The names that a search tries, in order. Only a decision says which of them are results. */
final class AuthZenCandidates {
  private static final List<String> METHODS =
      List.of("DELETE", "GET", "HEAD", "OPTIONS", "PATCH", "POST", "PUT");

  /** How many actions one pattern with lists in it, such as {@code doc.a,b.c,d}, may stand for. */
  private static final int MOST_PER_PATTERN = 256;

  private final BoundedWorkers workers;
  private final Candidates stored;
  private final Holders holders;

  AuthZenCandidates(Services services) {
    this.workers = new BoundedWorkers(services.vertx());
    this.stored = new Candidates(services.database());
    this.holders = new Holders(services.database());
  }

  /**
   * The next candidates for the open part.
   *
   * @param scopes whose stored subjects and resources the caller may learn of
   */
  Future<List<String>> next(
      AuthZenQuery query,
      AuthZenQuery.Part open,
      List<Scope> scopes,
      List<RouteConfig> routes,
      String after,
      int limit) {
    if (open == AuthZenQuery.Part.SUBJECT) {
      return stored.subjects(new Candidates.Range(scopes, query.subject().guard(), after, limit));
    }
    if (query.isAboutARoute()) {
      return workers.run(() -> window(routeNames(routes, open), after, limit));
    }
    List<FactKey.HoldingsKey> subject =
        List.of(new FactKey.HoldingsKey(query.scope(), query.subject()));
    if (open == AuthZenQuery.Part.ACTION) {
      return holders.slice(subject, policy -> window(actions(policy, query), after, limit));
    }
    Candidates.Range range = new Candidates.Range(scopes, query.resource().type(), after, limit);
    return holders
        .slice(subject, policy -> objects(policy, query, scopes))
        .compose(granted -> stored.objects(range, granted));
  }

  private static List<String> window(Stream<String> names, String after, int limit) {
    return names.filter(it -> it.compareTo(after) > 0).distinct().sorted().limit(limit).toList();
  }

  private static Stream<String> routeNames(List<RouteConfig> routes, AuthZenQuery.Part open) {
    return open == AuthZenQuery.Part.RESOURCE
        ? routes.stream().map(route -> route.path().text())
        : Stream.concat(METHODS.stream(), routes.stream().flatMap(it -> it.methods().stream()));
  }

  private static List<ObjectId> objects(Policy policy, AuthZenQuery query, List<Scope> scopes) {
    return allows(policy, query, scopes)
        .flatMap(grant -> Stream.ofNullable(grant.object()))
        .filter(object -> object.type().equals(query.resource().type()))
        .distinct()
        .toList();
  }

  private static Stream<String> actions(Policy policy, AuthZenQuery query) {
    List<String> type = Permission.parse(query.resource().type()).segments();
    return Stream.concat(
            policy.catalog().permissions().keySet().stream()
                .map(declared -> PermissionPattern.parse(declared.toString())),
            allows(policy, query, List.of(query.scope(), Scope.GLOBAL)).map(Grant::pattern))
        .distinct()
        .flatMap(pattern -> actionsIn(pattern, type));
  }

  /** What a pattern spells out after the type: {@code *.view,edit} has two, {@code doc.*} none. */
  private static Stream<String> actionsIn(PermissionPattern pattern, List<String> type) {
    List<PermissionPattern.Segment> segments = pattern.segments();
    if (pattern.isOpen()
        || segments.size() <= type.size()
        || !IntStream.range(0, type.size()).allMatch(i -> segments.get(i).accepts(type.get(i)))) {
      return Stream.empty();
    }
    List<String> actions = List.of("");
    for (PermissionPattern.Segment segment : segments.subList(type.size(), segments.size())) {
      actions =
          actions.stream()
              .flatMap(head -> segment.names().stream().sorted().map(name -> head + "." + name))
              .limit(MOST_PER_PATTERN)
              .toList();
    }
    return actions.stream().map(action -> action.substring(1));
  }

  /** The allows of every definition that the query's scope can use, and the subject's own. */
  private static Stream<Grant> allows(Policy policy, AuthZenQuery query, List<Scope> scopes) {
    Tenant tenant = query.scope().isGlobal() ? null : policy.tenants().get(query.scope().tenant());
    return Stream.of(
            policy.catalog().roles().values().stream().map(Role::allow),
            policy.catalog().capabilities().values().stream().map(Capability::allow),
            Stream.ofNullable(tenant).flatMap(it -> it.roles().values().stream()).map(Role::allow),
            scopes.stream().map(scope -> policy.holdings(scope, query.subject()).allow()))
        .flatMap(lists -> lists)
        .flatMap(List::stream);
  }
}

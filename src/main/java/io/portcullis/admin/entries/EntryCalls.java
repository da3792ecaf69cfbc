package io.portcullis.admin.entries;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Paging;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.json.Node;
import io.portcullis.policy.Definitions;
import io.portcullis.policy.Scope;
import io.portcullis.store.Difference.Kind;
import io.portcullis.store.EntryKey;
import io.portcullis.store.Page;
import io.portcullis.store.listing.Entries;
import io.portcullis.store.listing.Holders;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The same calls for every kind of entry: list, get, and each {@link Verb} that suits it. */
final class EntryCalls {
  private final Entries entries;
  private final Holders holders;
  private final Edits edits;

  EntryCalls(Services services, Edits edits) {
    this.entries = new Entries(services.database());
    this.holders = new Holders(services.database());
    this.edits = edits;
  }

  Stream<Operation> operations() {
    return Stream.of(Kind.values()).flatMap(kind -> Stream.concat(reads(kind), writes(kind)));
  }

  static boolean isPerScope(Kind kind) {
    return kind == Kind.ROLE || kind == Kind.SUBJECT || kind == Kind.RESOURCE;
  }

  /** A tenant's admin may read the global definitions that the tenant's entries can name. */
  private Stream<Operation> reads(Kind kind) {
    String permission = kind.plural() + ".read";
    Operation get =
        Operation.of(HttpMethod.GET, path(kind), permission, request -> get(kind, request));
    Operation list =
        Operation.of(
            HttpMethod.GET, "/" + kind.plural(), permission, request -> list(kind, request));
    return switch (kind) {
      case CONSTRAINTS -> Stream.of(get);
      case TENANT -> Stream.of(list, get);
      default -> Stream.of(list, get).flatMap(Operation::inEveryScope);
    };
  }

  private Stream<Operation> writes(Kind kind) {
    return Stream.of(Verb.values())
        .filter(verb -> verb.suits(kind))
        .map(verb -> operation(kind, verb))
        .flatMap(operation -> isPerScope(kind) ? operation.inEveryScope() : Stream.of(operation));
  }

  private Operation operation(Kind kind, Verb verb) {
    boolean plain = verb == Verb.PUT || verb == Verb.PATCH || verb == Verb.DELETE;
    return Operation.of(
        plain ? HttpMethod.valueOf(verb.name()) : HttpMethod.POST,
        plain ? path(kind) : path(kind) + "/" + verb.word(),
        kind.plural() + ".write",
        request -> write(kind, verb, request));
  }

  private static String path(Kind kind) {
    return "/" + kind.plural() + (kind == Kind.CONSTRAINTS ? "" : "/{" + kind.word() + "}");
  }

  private static EntryKey key(Kind kind, AdminRequest request) {
    return kind == Kind.CONSTRAINTS
        ? EntryKey.CONSTRAINTS
        : EntryKey.of(kind, request.scope(), request.param(kind.word()));
  }

  private Future<Reply> list(Kind kind, AdminRequest request) {
    Scope scope = request.scope();
    Page.Request wanted = Paging.of(request);
    return view(kind, scope)
        .compose(view -> entries.list(kind, scope, wanted).map(page -> listed(page, view)))
        .map(Paging::reply);
  }

  private static Page<Body> listed(
      Page<Entries.Entry> page, UnaryOperator<Map<String, Object>> view) {
    return page.map(entry -> describe(entry.key(), view.apply(entry.shape())));
  }

  private static Body describe(EntryKey key, Map<String, Object> shape) {
    return new Body()
        .put("name", key.name())
        .put("global", key.kind() == Kind.ROLE ? key.scope().isGlobal() : null)
        .put("etag", Preconditions.etag(shape))
        .put("value", shape);
  }

  private Future<Reply> get(Kind kind, AdminRequest request) {
    EntryKey key = key(kind, request);
    return view(kind, request.scope())
        .compose(view -> entries.get(key).map(view))
        .map(
            shape ->
                response -> {
                  response.putHeader(HttpHeaders.ETAG, Preconditions.etag(shape));
                  return Preconditions.of(request).isCached(key, shape)
                      ? response.setStatusCode(304).end()
                      : Reply.json(shape).send(response);
                });
  }

  /** A feature's condition can name other tenants, and its roles can be theirs. */
  private Future<UnaryOperator<Map<String, Object>>> view(Kind kind, Scope scope) {
    if (kind != Kind.FEATURE || scope.isGlobal()) {
      return Future.succeededFuture(UnaryOperator.identity());
    }
    return holders.definitions(scope).map(usable -> feature -> asTenantSees(feature, usable));
  }

  private static Map<String, Object> asTenantSees(Map<String, Object> feature, Definitions usable) {
    Map<String, Object> seen = new LinkedHashMap<>(feature);
    if (seen.remove("when") != null) {
      seen.put("conditional", true);
    }
    if (seen.get("roles") instanceof List<?> roles) {
      seen.put(
          "roles", roles.stream().filter(role -> usable.role(role.toString()) != null).toList());
    }
    return seen;
  }

  private Future<Reply> write(Kind kind, Verb verb, AdminRequest request) {
    EntryKey key = key(kind, request);
    boolean force = request.flag("force");
    Preconditions preconditions = Preconditions.of(request);
    Function<Node, Edits.Change> reader =
        node -> new Edits.Change(verb, key, verb.read(key, node, force), preconditions);
    return (verb == Verb.DELETE ? request.body(reader) : request.requiredBody(reader))
        .compose(change -> edits.applyOne(request, change));
  }
}

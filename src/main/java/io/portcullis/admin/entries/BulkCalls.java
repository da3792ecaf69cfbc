package io.portcullis.admin.entries;

import static io.portcullis.policy.Text.quote;
import static java.util.stream.Collectors.joining;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Reply;
import io.portcullis.json.Node;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Limits;
import io.portcullis.policy.Permission;
import io.portcullis.policy.PermissionPattern;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.store.Difference.Kind;
import io.portcullis.store.EntryKey;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Many changes in one transaction. Each needs the permission of the call that it stands for. */
final class BulkCalls {
  private static final int MOST_CHANGES = 1000;
  private static final int MOST_BYTES = 8 << 20;
  private static final Requirement WRITES_SOMETHING =
      new Requirement.HasPermissionMatching(
          PermissionPattern.parse(Permission.RESERVED + ".*.write"));

  private final Edits edits;

  BulkCalls(Edits edits) {
    this.edits = edits;
  }

  Stream<Operation> operations() {
    return Operation.of(HttpMethod.POST, "/bulk", WRITES_SOMETHING, this::bulk)
        .withBodyUpTo(MOST_BYTES)
        .inEveryScope();
  }

  private Future<Reply> bulk(AdminRequest request) {
    Scope addressed = request.scope();
    return request
        .requiredBody(root -> changes(root, addressed))
        .compose(changes -> edits.applyAll(request, changes));
  }

  private static List<Edits.Change> changes(Node root, Scope addressed) {
    Node list = root.withKeys("changes").require("changes");
    Limits.check("bulk size", list.items().size(), MOST_CHANGES, "changes");
    return list.list(node -> change(node, addressed));
  }

  private static Edits.@Nullable Change change(Node node, Scope addressed) {
    node.withKeys("op", "kind", "tenant", "name", "value", "force", "ifMatch", "ifNoneMatch");
    Verb verb = node.require("op").text(word -> oneOf(word, Verb.values(), Verb::word));
    Kind kind = node.require("kind").text(word -> oneOf(word, Kind.values(), Kind::word));
    String name = kind == Kind.CONSTRAINTS ? kind.word() : node.require("name").text();
    if (verb == null || kind == null || name == null) {
      return null;
    }
    EntryKey key = EntryKey.of(kind, node.get("tenant").text(Scope::of, addressed), name);
    if (!verb.suits(kind)) {
      throw new InvalidValueException("there is no " + verb.word() + " for a " + kind.word());
    }
    if (!EntryCalls.isPerScope(kind) && !node.get("tenant").isAbsent()) {
      node.get("tenant").problem("a " + kind.word() + " belongs to no tenant; leave this out");
    }
    if (!addressed.isGlobal() && !key.scope().equals(addressed)) {
      throw new InvalidValueException(key + " is outside " + addressed + ", which the path names");
    }
    Node value = verb == Verb.DELETE ? node.get("value") : node.require("value");
    return new Edits.Change(
        verb,
        key,
        verb.read(key, value, node.get("force").bool(false)),
        new Preconditions(node.get("ifMatch").text(), node.get("ifNoneMatch").text()));
  }

  private static <T> T oneOf(String word, T[] all, Function<T, String> wordOf) {
    return Stream.of(all)
        .filter(it -> wordOf.apply(it).equals(word))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidValueException(
                    quote(word)
                        + " is not one of "
                        + Stream.of(all).map(wordOf).collect(joining(", "))));
  }
}

package io.portcullis.admin.entries;

import io.portcullis.admin.call.Access;
import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Delegation;
import io.portcullis.admin.call.Differences;
import io.portcullis.admin.call.Failures;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.admin.call.Writes;
import io.portcullis.policy.Scope;
import io.portcullis.store.Author;
import io.portcullis.store.Difference.Kind;
import io.portcullis.store.EntryKey;
import io.portcullis.store.Written;
import io.portcullis.store.edit.Edit;
import io.portcullis.store.edit.EntryWrites;
import io.portcullis.store.edit.SyncReport;
import io.portcullis.store.trail.LoggedEntry;
import io.vertx.core.Future;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** Runs a call's changes to entries as one transaction, and answers it. */
final class Edits {
  /** One change, as it was asked for. */
  record Change(Verb verb, EntryKey key, Edit.Action action, Preconditions preconditions) {
    Edit edit() {
      return new Edit(key, stored -> preconditions.check(key, stored), action);
    }

    /** A tenant's own admin may change its settings, but not delete it. */
    Delegation.Need need() {
      boolean global = key.kind() == Kind.TENANT && verb == Verb.DELETE;
      return new Delegation.Need(
          global ? Scope.GLOBAL : key.scope(), Operation.needing(key.kind().plural() + ".write"));
    }
  }

  private final EntryWrites entries;
  private final Access access;
  private final Writes writes;

  Edits(Services services, Access access, Writes writes) {
    this.entries = new EntryWrites(services.database());
    this.access = access;
    this.writes = writes;
  }

  Future<Reply> applyOne(AdminRequest request, Change change) {
    String action = change.key().kind().word() + "." + change.verb().word();
    return apply(request, List.of(change), action, (position, cause) -> cause);
  }

  Future<Reply> applyAll(AdminRequest request, List<Change> changes) {
    return apply(request, changes, "bulk", Failures::ofChange);
  }

  private Future<Reply> apply(
      AdminRequest request,
      List<Change> changes,
      String action,
      BiFunction<Integer, RuntimeException, RuntimeException> onFailure) {
    boolean dryRun = request.flag("dryRun");
    List<Delegation.Need> needs = changes.stream().map(Change::need).distinct().toList();
    List<Edit> edits = changes.stream().map(Change::edit).toList();
    Author author = request.author(null, needs);
    Future<Void> permitted = Future.succeededFuture();
    for (Delegation.Need need : needs) {
      permitted =
          permitted.compose(
              ok ->
                  access.require(
                      request.principal(), need.scope(), need.requirement(), request.address()));
    }
    return permitted
        .compose(ok -> entries.edit(request.scope(), edits, action, dryRun, author, onFailure))
        .compose(
            report -> {
              Written written = new Written(report.revision(), report.changed());
              return dryRun
                  ? Future.succeededFuture(
                      Reply.json(Writes.bodyOf(written, preview(report, changes)).map()))
                  : writes.answer(request, written);
            });
  }

  /** Entries of other kinds that a deletion or renaming reaches are counted, but not shown. */
  private static Body preview(SyncReport report, List<Change> changes) {
    Set<Kind> kinds =
        changes.stream().map(change -> change.key().kind()).collect(Collectors.toSet());
    return new Body()
        .put("dryRun", true)
        .put("counts", Differences.counts(report).map())
        .put(
            "differences",
            report.differences().stream()
                .filter(it -> kinds.contains(it.kind()))
                .map(LoggedEntry::of)
                .map(Differences::describe)
                .toList());
  }
}

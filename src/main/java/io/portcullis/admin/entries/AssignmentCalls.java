package io.portcullis.admin.entries;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.admin.call.Writes;
import io.portcullis.format.PolicyReader;
import io.portcullis.json.Node;
import io.portcullis.policy.Assignment;
import io.portcullis.policy.Names;
import io.portcullis.policy.SubjectId;
import io.portcullis.store.Written;
import io.portcullis.store.edit.SubjectWrites;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.time.Instant;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Giving a role to a subject, and taking it away. */
final class AssignmentCalls {
  private static final String PATH = "/subjects/{subject}/roles/{role}";

  private record Terms(@Nullable Instant expires, @Nullable String reason) {
    static Terms read(Node node) {
      node.withKeys("expires", "reason");
      return new Terms(
          PolicyReader.expiry(node.get("expires")),
          node.get("reason").text(text -> Names.text("reason", text)));
    }
  }

  private interface Change {
    Future<Written> apply(SubjectId subject, String role, Terms terms);
  }

  private final SubjectWrites subjects;
  private final Writes writes;

  AssignmentCalls(Services services, Writes writes) {
    this.subjects = new SubjectWrites(services.database());
    this.writes = writes;
  }

  Stream<Operation> operations() {
    return Stream.of(
            Operation.of(HttpMethod.PUT, PATH, "subjects.write", this::assign),
            Operation.of(HttpMethod.DELETE, PATH, "subjects.write", this::remove))
        .flatMap(Operation::inEveryScope);
  }

  private Future<Reply> assign(AdminRequest request) {
    return write(
        request,
        (subject, role, terms) ->
            subjects.assignRole(
                request.scope(),
                subject,
                new Assignment(role, terms.expires()),
                request.author(terms.reason())));
  }

  private Future<Reply> remove(AdminRequest request) {
    return write(
        request,
        (subject, role, terms) ->
            subjects.removeRole(request.scope(), subject, role, request.author(terms.reason())));
  }

  private Future<Reply> write(AdminRequest request, Change change) {
    Preconditions.refuseAny(request);
    SubjectId subject = SubjectId.parse(request.param("subject"));
    String role = Names.name("role", request.param("role"));
    return request
        .body(Terms::read)
        .compose(terms -> change.apply(subject, role, terms))
        .compose(written -> writes.answer(request, written));
  }
}

package io.portcullis.admin.trail;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.policy.Requirement;
import io.portcullis.store.trail.History;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.util.function.Function;
import java.util.stream.Stream;

/** The change log and the decision log. A tenant's path shows that tenant alone. */
public final class AuditCalls {
  private static final Requirement NEEDED = Operation.needing("audit.read");

  private AuditCalls() {}

  public static Stream<Operation> of(Services services) {
    ChangeViews views = new ChangeViews(new History(services.database()));
    ChangeCalls changes = new ChangeCalls(views);
    DecisionCalls decisions = new DecisionCalls(services);
    return Stream.of(
            read("/changes", changes::list),
            read("/changes/stream", new ChangeStreams(services, views)::open),
            read("/changes/{revision}", changes::show),
            read("/decisions", decisions::list),
            read("/decisions/summary", decisions::summary))
        .flatMap(Operation::inEveryScope);
  }

  private static Operation read(String path, Function<AdminRequest, Future<Reply>> handler) {
    return Operation.of(HttpMethod.GET, path, NEEDED, handler);
  }
}

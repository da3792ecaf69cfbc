package io.portcullis.admin;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.admin.call.Writes;
import io.portcullis.cluster.Coherence;
import io.portcullis.cluster.NodeStatus;
import io.portcullis.failure.UnavailableException;
import io.portcullis.format.JsonText;
import io.portcullis.json.Node;
import io.portcullis.policy.Names;
import io.portcullis.policy.SubjectId;
import io.portcullis.store.CacheCounts;
import io.portcullis.store.Flushes;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerResponse;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The nodes and their caches. */
final class ClusterCalls {
  private record Flush(@Nullable String tenant, @Nullable SubjectId subject) {
    static Flush read(Node node) {
      node.withKeys("tenant", "subject");
      return new Flush(
          node.get("tenant").text(name -> Names.name("tenant", name)),
          node.get("subject").text(SubjectId::parse));
    }
  }

  private final Coherence coherence;
  private final Flushes flushes;
  private final Writes writes;

  ClusterCalls(Services services, Writes writes) {
    this.coherence = services.coherence();
    this.flushes = new Flushes(services.database());
    this.writes = writes;
  }

  Stream<Operation> operations() {
    return Stream.of(
        Operation.of(HttpMethod.POST, "/cache/flush", "cache.write", this::flush),
        Operation.of(HttpMethod.POST, "/cache/warm", "cache.write", this::warm),
        Operation.of(HttpMethod.GET, "/cluster", "cluster.read", this::status));
  }

  private Future<Reply> flush(AdminRequest request) {
    return request
        .body(Flush::read)
        .compose(flush -> flushes.flush(flush.tenant(), flush.subject(), request.author(null)))
        .compose(written -> writes.answer(request, written));
  }

  /** Answers in JSON Lines: the count so far, again and again, and last with {@code done}. */
  private Future<Reply> warm(AdminRequest request) {
    return Future.succeededFuture(
        response -> {
          response.putHeader(HttpHeaders.CONTENT_TYPE, "application/x-ndjson").setChunked(true);
          return coherence
              .tiers()
              .warmer()
              .warm(count -> report(response, count))
              .compose(total -> response.end(progress(total, true)));
        });
  }

  private static void report(HttpServerResponse response, long count) {
    if (response.closed()) {
      throw new UnavailableException("the client has left");
    }
    if (!response.writeQueueFull()) {
      response.write(progress(count, false));
    }
  }

  private static String progress(long count, boolean done) {
    return JsonText.compact(new Body().put("warmed", count).put("done", done).map()) + "\n";
  }

  private Future<Reply> status(AdminRequest request) {
    return coherence
        .status()
        .map(nodes -> nodes.stream().map(ClusterCalls::describe).toList())
        .map(nodes -> new Body().put("revision", coherence.revision()).put("nodes", nodes))
        .map(body -> Reply.json(body.map()));
  }

  private static Map<String, Object> describe(NodeStatus node) {
    CacheCounts counts = node.counts();
    return new Body()
        .put("name", node.name())
        .put("id", node.id().toString())
        .put("address", node.address())
        .put("self", node.self())
        .put("startedAt", node.startedAt().toString())
        .put("revision", node.revision())
        .put("holdsLease", node.holdsLease())
        .put("leaseLeftMillis", node.leaseLeft().toMillis())
        .put("memoryHits", counts.memoryHits())
        .put("memoryMisses", counts.memoryMisses())
        .put("redisHits", counts.redisHits())
        .put("redisMisses", counts.redisMisses())
        .put("databaseLoads", counts.databaseLoads())
        .map();
  }
}

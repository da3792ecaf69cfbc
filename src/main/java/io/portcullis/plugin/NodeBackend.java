package io.portcullis.plugin;

import io.portcullis.config.ConfigReader;
import io.portcullis.config.GatewayConfig;
import io.portcullis.config.RouteConfig;
import io.portcullis.failure.UnavailableException;
import io.portcullis.format.PolicyReader;
import io.portcullis.gate.Call;
import io.portcullis.gate.Gate;
import io.portcullis.gate.Verdict;
import io.portcullis.json.Document;
import io.portcullis.node.NodeCore;
import io.portcullis.node.Parts;
import io.portcullis.policy.Policy;
import io.portcullis.store.Author;
import io.portcullis.store.edit.PolicySync;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A member of the cluster. */
public final class NodeBackend implements Backend {
  private static final Logger LOG = LoggerFactory.getLogger(NodeBackend.class);
  private static final Author AUTHOR = new Author("application", null, null);

  private final Vertx vertx;
  private final NodeCore core;
  private final Parts parts;

  /** From here on the node follows its config file. */
  public NodeBackend(Vertx vertx, NodeCore core) {
    this.vertx = vertx;
    this.core = core;
    this.parts = core.parts();
    core.reloader().watch();
  }

  /** Reads a config file off the event loop, with the process's environment. */
  public static Future<GatewayConfig> read(Vertx vertx, Path file) {
    return vertx
        .executeBlocking(() -> ConfigReader.read(file, System.getenv()), false)
        .onSuccess(config -> config.warnings().forEach(warning -> LOG.warn("{}", warning)));
  }

  @Override
  public Gate gate() {
    return parts.gates().get();
  }

  @Override
  public void decided(Call call, RouteConfig route, Verdict verdict, long nanos) {
    parts.telemetry().decided(call, route, verdict, nanos);
  }

  @Override
  public Future<Long> sync(String policy, boolean prune) {
    return vertx
        .executeBlocking(() -> parse(policy), false)
        .compose(stated -> new PolicySync(parts.database()).sync(stated, prune, false, AUTHOR))
        .compose(report -> confirm(report.revision()));
  }

  @Override
  public void onChange(Runnable listener) {
    core.onChange(listener);
  }

  @Override
  public long revision() {
    return parts.coherence().revision();
  }

  @Override
  public boolean isReady() {
    return core.isReady();
  }

  @Override
  public Future<Void> close() {
    return core.stop();
  }

  private static Policy parse(String text) {
    Document document = Document.parse("policy", text);
    Policy policy = PolicyReader.read(document.root());
    document.check();
    return policy;
  }

  private Future<Long> confirm(long revision) {
    String unconfirmed = "the change is stored but not confirmed on every node; sync again";
    return parts
        .coherence()
        .confirm(revision, null)
        .map(revision)
        .recover(cause -> Future.failedFuture(new UnavailableException(unconfirmed, cause)));
  }
}

package io.portcullis.plugin;

import io.portcullis.config.ConfigReader;
import io.portcullis.config.GatewayConfig;
import io.portcullis.config.RouteConfig;
import io.portcullis.engine.PolicyFacts;
import io.portcullis.extension.Extensions;
import io.portcullis.extension.Installed;
import io.portcullis.format.PolicyReader;
import io.portcullis.format.Violations;
import io.portcullis.gate.Call;
import io.portcullis.gate.FactSource;
import io.portcullis.gate.Gate;
import io.portcullis.gate.Verdict;
import io.portcullis.identity.Authenticators;
import io.portcullis.identity.IdentitySigner;
import io.portcullis.json.Document;
import io.portcullis.policy.Merge;
import io.portcullis.policy.Policy;
import io.portcullis.policy.PolicyRules;
import io.portcullis.spi.Extension;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;

/** The real gate over a policy in memory, with no store, lease or audit. */
public final class MemoryBackend implements Backend {
  private static final InstantSource CLOCK = InstantSource.system();

  private final Vertx vertx;
  private final GatewayConfig config;
  private final IdentitySigner signer = new IdentitySigner(IdentitySigner.newKey(), CLOCK);
  private final Extensions extensions;
  private final Authenticators authenticators;
  private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile State state;

  private record State(Policy policy, long revision, Gate gate) {}

  /** Blocks, and throws if the config or the policy has a mistake. */
  public MemoryBackend(Vertx vertx, String configText, String policyText, List<Extension> given) {
    Policy policy = read(policyText, UnaryOperator.identity());
    this.vertx = vertx;
    this.config = ConfigReader.parse(configText);
    this.extensions = new Extensions(vertx, Installed.onClassPath(given));
    this.authenticators = Authenticators.start(vertx, config, CLOCK);
    this.state = new State(policy, 1, gateOver(policy));
  }

  @Override
  public Gate gate() {
    return state.gate();
  }

  @Override
  public void decided(Call call, RouteConfig route, Verdict verdict, long nanos) {}

  @Override
  public Future<Long> sync(String policy, boolean prune) {
    return vertx.executeBlocking(() -> apply(policy, prune), false);
  }

  @Override
  public void onChange(Runnable listener) {
    listeners.add(listener);
  }

  @Override
  public long revision() {
    return state.revision();
  }

  @Override
  public boolean isReady() {
    return !closed.get();
  }

  @Override
  public Future<Void> close() {
    return closed.getAndSet(true)
        ? Future.succeededFuture()
        : vertx
            .executeBlocking(Executors.callable(extensions::stop), false)
            .transform(stopped -> authenticators.close())
            .otherwiseEmpty();
  }

  private synchronized long apply(String text, boolean prune) {
    State before = state;
    Policy policy = read(text, stated -> prune ? stated : Merge.policy(before.policy(), stated));
    if (!policy.equals(before.policy())) {
      state = new State(policy, before.revision() + 1, gateOver(policy));
      listeners.forEach(Runnable::run);
    }
    return state.revision();
  }

  private Gate gateOver(Policy policy) {
    FactSource facts = FactSource.of(new PolicyFacts(policy, config.tenancy().rules()));
    return extensions.gateOf(config, authenticators, facts, signer, CLOCK);
  }

  /** The rules judge what the text results in, since it may use what is already defined. */
  private static Policy read(String text, UnaryOperator<Policy> resultOf) {
    Document document = Document.parse("policy", text);
    Policy stated = PolicyReader.read(document.root());
    document.check();
    Policy policy = resultOf.apply(stated);
    Violations.report(document.root(), PolicyRules.check(policy, CLOCK.millis()));
    document.check();
    return policy;
  }
}

package io.portcullis.node;

import io.portcullis.cluster.Coherence;
import io.portcullis.config.GatewayConfig;
import io.portcullis.extension.Extensions;
import io.portcullis.gate.CachedFacts;
import io.portcullis.gate.FactSource;
import io.portcullis.gate.Gate;
import io.portcullis.identity.Authenticators;
import io.portcullis.identity.IdentitySigner;
import io.portcullis.store.FactLoader;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds the gate of the config that is loaded now, and replaces it. Thread-safe. */
final class Gates implements Supplier<Gate> {
  private static final Logger LOG = LoggerFactory.getLogger(Gates.class);

  /** Long enough for the requests that had picked up the old gate to be identified by it. */
  private static final Duration OVERLAP = Duration.ofSeconds(5);

  private final Vertx vertx;
  private final Coherence coherence;
  private final FactSource facts;
  private final IdentitySigner signer;
  private final Extensions extensions;
  private final InstantSource clock;
  private final List<Consumer<GatewayConfig>> listeners = new CopyOnWriteArrayList<>();
  private volatile Gate gate;

  Gates(
      Vertx vertx,
      GatewayConfig config,
      Stores stores,
      Coherence coherence,
      Extensions extensions,
      InstantSource clock) {
    this.extensions = extensions;
    this.vertx = vertx;
    this.coherence = coherence;
    this.facts = new CachedFacts(coherence.facts(), new FactLoader(stores.database()));
    this.signer = new IdentitySigner(stores.identityKey(), clock);
    this.clock = clock;
    this.gate = gateOf(config, Authenticators.start(vertx, config, clock));
  }

  @Override
  public Gate get() {
    return gate;
  }

  /** Adds a listener that is told of each config once it is in force. */
  void onReplace(Consumer<GatewayConfig> listener) {
    listeners.add(listener);
  }

  /** Builds a whole new gate, which blocks, and only then puts it in force. One call at a time. */
  void replace(GatewayConfig config) {
    Authenticators old = gate.authenticators();
    Authenticators fresh = old.reloaded(config);
    Gate next;
    try {
      next = gateOf(config, fresh);
    } catch (RuntimeException e) {
      fresh.close();
      throw e;
    }
    coherence.facts().useTenancy(config.tenancy().rules());
    gate = next;
    listeners.forEach(listener -> listener.accept(config));
    vertx.setTimer(OVERLAP.toMillis(), later -> old.close());
  }

  Future<Void> close() {
    return gate.authenticators().close();
  }

  private Gate gateOf(GatewayConfig config, Authenticators authenticators) {
    extensions.installed().warningsAbout(config).forEach(warning -> LOG.warn("{}", warning));
    return extensions.gateOf(config, authenticators, facts, signer, clock);
  }
}

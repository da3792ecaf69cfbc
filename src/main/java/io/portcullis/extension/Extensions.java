package io.portcullis.extension;

import static io.portcullis.policy.Text.quote;
import static java.util.Objects.requireNonNull;

import io.portcullis.config.AuthenticatorConfig;
import io.portcullis.config.GatewayConfig;
import io.portcullis.engine.Answer;
import io.portcullis.engine.Inquiry;
import io.portcullis.failure.StartupException;
import io.portcullis.failure.UnavailableException;
import io.portcullis.gate.Advisers;
import io.portcullis.gate.Decision;
import io.portcullis.gate.FactSource;
import io.portcullis.gate.Gate;
import io.portcullis.identity.Authenticators;
import io.portcullis.identity.CustomCheck;
import io.portcullis.identity.IdentitySigner;
import io.portcullis.policy.Caller;
import io.portcullis.policy.Text;
import io.portcullis.spi.Extension;
import io.portcullis.spi.Identity;
import io.portcullis.spi.Query;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.InstantSource;
import java.util.IdentityHashMap;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A node's running extensions. Thread-safe. */
public final class Extensions {
  private final Installed installed;
  private final IdentityHashMap<Extension, Runner> runners = new IdentityHashMap<>();

  /**
   * Starts them all, which blocks.
   *
   * @throws StartupException if one does not start; the others have been stopped then
   */
  public Extensions(Vertx vertx, Installed installed) {
    this.installed = installed;
    Stream.of(installed.authenticators, installed.requirements, installed.flagSources)
        .<Extension>flatMap(named -> named.values().stream())
        .forEach(extension -> start(vertx, extension));
  }

  public Installed installed() {
    return installed;
  }

  /** A gate that asks these extensions whatever its config leaves to one. This blocks. */
  public Gate gateOf(
      GatewayConfig config,
      Authenticators authenticators,
      FactSource facts,
      IdentitySigner signer,
      InstantSource clock) {
    Advisers advisers = new Advisers(config.featureSources().byFeature(), this::ask);
    return new Gate(config, authenticators, facts, signer, advisers, this::holderOf, clock);
  }

  /** This blocks. */
  public void stop() {
    runners.values().forEach(Runner::stop);
    installed.close();
  }

  private void start(Vertx vertx, Extension extension) {
    try {
      runners.computeIfAbsent(extension, unstarted -> new Runner(vertx, unstarted));
    } catch (RuntimeException | LinkageError e) {
      stop();
      throw new StartupException(
          Text.oneLine("the extension " + quote(extension.name()) + " did not start: " + e), e);
    }
  }

  /** As {@link CustomCheck#holderOf}. */
  private Future<Optional<Caller>> holderOf(AuthenticatorConfig.Custom config, String credential) {
    return call(
        installed.authenticators.get(config.extension()),
        extension ->
            extension
                .authenticate(credential, config.with().values())
                .map(holder -> holder.map(identity -> callerIn(config.guard(), identity))));
  }

  private Future<Answer> ask(Inquiry inquiry, Decision soFar) {
    Query query = DecisionQuery.of(soFar);
    Future<Boolean> asking =
        inquiry instanceof Inquiry.Custom custom
            ? call(
                installed.requirements.get(inquiry.extension()),
                extension -> extension.holds(query, custom.with().values()))
            : call(
                installed.flagSources.get(inquiry.extension()),
                extension -> extension.isOn(query, ((Inquiry.Flag) inquiry).feature()));
    return asking
        .map(Answer::of)
        .otherwise(cause -> Answer.failed(String.valueOf(cause.getMessage())));
  }

  private <E extends Extension, T> Future<T> call(
      @Nullable E extension, Function<E, Future<T>> work) {
    return extension == null
        ? Future.failedFuture(new UnavailableException("is not installed"))
        : requireNonNull(runners.get(extension)).call(() -> work.apply(extension));
  }

  private static Caller callerIn(String guard, Identity identity) {
    Caller caller = Callers.of(identity);
    if (!caller.subject().guard().equals(guard)) {
      throw new WrongGuardException();
    }
    return caller;
  }

  /** Has a class of its own because only the class of an authenticator's failure is logged. */
  private static final class WrongGuardException extends RuntimeException {}
}

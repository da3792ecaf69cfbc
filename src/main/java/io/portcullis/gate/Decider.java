package io.portcullis.gate;

import io.portcullis.config.TenancyConfig;
import io.portcullis.engine.Circumstances;
import io.portcullis.engine.Engine;
import io.portcullis.engine.Explanation;
import io.portcullis.engine.Facts;
import io.portcullis.engine.Inquiries;
import io.portcullis.engine.Inquiry;
import io.portcullis.engine.Question;
import io.portcullis.failure.UnavailableException;
import io.portcullis.policy.Caller;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.vertx.core.CompositeFuture;
import io.vertx.core.Future;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Loads the facts and decides. Every door ends here. Thread-safe. */
public final class Decider {
  /** How many of a subject's other tenants an explanation looks into. */
  private static final int MOST_OTHER_TENANTS = 20;

  private final FactSource source;
  private final TenantClaim tenantClaim;
  private final Advisers advisers;
  private final InstantSource clock;

  /** One that has no extension to ask. */
  public Decider(FactSource source, TenancyConfig tenancy, InstantSource clock) {
    this(source, tenancy, Advisers.NONE, clock);
  }

  public Decider(FactSource source, TenancyConfig tenancy, Advisers advisers, InstantSource clock) {
    this.advisers = advisers;
    this.source = source;
    this.tenantClaim = new TenantClaim(tenancy);
    this.clock = clock;
  }

  /**
   * Decides as of the moment that the facts are at hand. The future is already complete if they
   * were warm and no extension is asked, and fails with {@link UnavailableException} if they cannot
   * be had.
   */
  public Future<Decision> decide(
      Caller caller, Scope scope, Requirement requirement, Circumstances circumstances) {
    Facts warm = source.warm(caller.subject(), scope);
    if (warm != null) {
      return completed(decideOn(warm, caller, requirement, circumstances));
    }
    return source
        .load(caller.subject(), scope, Set.of())
        .map(loaded -> decideOn(loaded.facts(), caller, requirement, circumstances))
        .compose(this::completed);
  }

  /**
   * Decides without waiting for anything; null if the facts are not warm. What would need an
   * object's attributes or an extension is denied.
   */
  public @Nullable Decision decideNow(Caller caller, Scope scope, Requirement requirement) {
    Facts warm = source.warm(caller.subject(), scope);
    return warm == null ? null : decideOn(warm, caller, requirement, Circumstances.NONE);
  }

  /**
   * Explains a decision that has been made.
   *
   * @param otherTenants whether to name the subject's other tenants that would allow, which only
   *     someone who may see every tenant should learn
   */
  public Future<Explanation> explain(Decision decision, boolean otherTenants) {
    Future<Decision> complete =
        Engine.wantsResources(decision.facts(), decision.question())
            ? withResources(decision)
            : Future.succeededFuture(decision);
    Future<List<Facts>> elsewhere =
        otherTenants && !decision.isAllowed()
            ? factsElsewhere(decision)
            : Future.succeededFuture(List.of());
    return complete.compose(
        it -> elsewhere.map(others -> Explanation.of(it.facts(), it.question(), others)));
  }

  /** Objects are many and seldom warm, so their attributes are loaded only when they may matter. */
  private Future<Decision> completed(Decision first) {
    return first.isAllowed() || !Engine.wantsResources(first.facts(), first.question())
        ? withAnswers(first)
        : withResources(first).compose(this::withAnswers);
  }

  /** A flag that lets the subject into the tenant can open further inquiries, hence the repeat. */
  private Future<Decision> withAnswers(Decision soFar) {
    Question asked = soFar.question();
    Set<Inquiry> open = Inquiries.open(soFar.facts(), asked, soFar.reason());
    if (open.isEmpty()) {
      return Future.succeededFuture(soFar);
    }
    return advisers
        .askAll(open, soFar)
        .map(asked.circumstances()::plusAnswers)
        .map(known -> decision(soFar.facts(), asked.caller(), asked.requirement(), known))
        .compose(this::withAnswers);
  }

  private Future<Decision> withResources(Decision first) {
    Question asked = first.question();
    return source
        .load(asked.caller().subject(), first.facts().scope(), asked.objects())
        .map(loaded -> decideAgain(asked, loaded));
  }

  private Decision decideAgain(Question asked, FactSource.Loaded loaded) {
    Circumstances known = asked.withResources(loaded.resources()).circumstances();
    return decideOn(loaded.facts(), asked.caller(), asked.requirement(), known);
  }

  private Decision decideOn(
      Facts stored, Caller caller, Requirement requirement, Circumstances circumstances) {
    Facts sourced = stored.withFeatureSources(advisers.featureSources());
    Facts facts = caller.claimedRoles().isEmpty() ? sourced : tenantClaim.addRoles(sourced, caller);
    return decision(facts, caller, requirement, circumstances);
  }

  private Decision decision(
      Facts facts, Caller caller, Requirement requirement, Circumstances circumstances) {
    Question question = new Question(caller, requirement, clock.millis(), circumstances);
    return new Decision(facts, question, Engine.decide(facts, question));
  }

  private Future<List<Facts>> factsElsewhere(Decision decision) {
    SubjectId subject = decision.caller().subject();
    return source
        .tenantsOf(subject, MOST_OTHER_TENANTS)
        .compose(tenants -> factsIn(tenants, decision.tenant(), subject));
  }

  private Future<List<Facts>> factsIn(
      List<String> tenants, @Nullable String except, SubjectId subject) {
    List<Future<Facts>> loading =
        tenants.stream()
            .filter(tenant -> !tenant.equals(except))
            .map(tenant -> factsOf(subject, Scope.of(tenant)))
            .toList();
    return Future.all(loading).map(CompositeFuture::list);
  }

  private Future<Facts> factsOf(SubjectId subject, Scope scope) {
    return source
        .load(subject, scope, Set.of())
        .map(loaded -> loaded.facts().withFeatureSources(advisers.featureSources()));
  }
}

package io.portcullis.audit;

import io.portcullis.config.AuditConfig;
import io.portcullis.config.RouteConfig;
import io.portcullis.engine.Question;
import io.portcullis.gate.Call;
import io.portcullis.gate.Decision;
import io.portcullis.gate.Impersonation;
import io.portcullis.gate.Refusal;
import io.portcullis.gate.Verdict;
import io.portcullis.policy.Requirement;
import io.portcullis.store.Database;
import io.portcullis.store.trail.DecisionReads;
import io.portcullis.store.trail.DecisionRecord;
import io.portcullis.store.trail.DecisionWrites;
import io.vertx.core.Future;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Chooses the decisions to keep, and has them written off the request path. Thread-safe. */
public final class DecisionLog {
  static final int ROOM = 10_000;

  private final String node;
  private final Supplier<AuditConfig> config;
  private final InstantSource clock;
  private final Backlog backlog;
  private final Database writing;
  private final Database reading;
  private final Scribe scribe;

  private DecisionLog(
      Database database, String node, Supplier<AuditConfig> config, InstantSource clock) {
    this.node = node;
    this.config = config;
    this.clock = clock;
    this.backlog = new Backlog(node, ROOM);
    this.writing = database.dedicated();
    this.reading = database.dedicated(Duration.ofSeconds(20));
    this.scribe =
        new Scribe(backlog, new DecisionWrites(writing), () -> config.get().retention(), clock);
  }

  /**
   * Starts writing and pruning.
   *
   * @param config asked for each decision, so it must be quick
   */
  public static DecisionLog start(
      Database database, String node, Supplier<AuditConfig> config, InstantSource clock) {
    DecisionLog log = new DecisionLog(database, node, config, clock);
    Thread thread = new Thread(log.scribe, "portcullis-audit");
    thread.setDaemon(true);
    thread.start();
    return log;
  }

  /** What came of a verdict's decision. */
  public static DecisionRecord.Outcome outcomeOf(Verdict verdict, Decision decision) {
    if (verdict instanceof Refusal) {
      return DecisionRecord.Outcome.DENY;
    }
    return decision.isAllowed() ? DecisionRecord.Outcome.ALLOW : DecisionRecord.Outcome.SHADOW_DENY;
  }

  /** Records the decision behind a verdict, if it has one and that is to be kept. Never waits. */
  public void record(Call call, @Nullable RouteConfig route, Verdict verdict) {
    Decision decision = verdict.decision();
    if (decision == null) {
      return;
    }
    keep(call, route, verdict, decision, outcomeOf(verdict, decision));
  }

  /** As {@link #record}, for a decision that someone asked for and will enforce. */
  public void recordAnswer(Call call, @Nullable RouteConfig route, Decision decision) {
    DecisionRecord.Outcome denial =
        route != null && route.shadow()
            ? DecisionRecord.Outcome.SHADOW_DENY
            : DecisionRecord.Outcome.DENY;
    keep(call, route, null, decision, decision.isAllowed() ? DecisionRecord.Outcome.ALLOW : denial);
  }

  private void keep(
      Call call,
      @Nullable RouteConfig route,
      @Nullable Verdict verdict,
      Decision decision,
      DecisionRecord.Outcome outcome) {
    if (decision.caller().actor() != null || isWanted(outcome) || isAttempt(call, verdict)) {
      backlog.add(recordOf(call, route, verdict, decision, outcome));
    }
  }

  /** Searches run on one connection of their own, so a slow one delays only other searches. */
  public DecisionReads reads() {
    return new DecisionReads(reading);
  }

  /** How many decisions wait to be written. */
  public int waiting() {
    return backlog.size();
  }

  /** How many decisions had no room to wait in, since the start. */
  public long dropped() {
    return backlog.dropped();
  }

  /** Writes what is waiting, then closes the connections. */
  public Future<?> stop() {
    return scribe.stop().compose(flushed -> Future.join(writing.close(), reading.close()));
  }

  private boolean isWanted(DecisionRecord.Outcome outcome) {
    AuditConfig audit = config.get();
    return switch (outcome) {
      case ALLOW -> audit.allows() > 0 && ThreadLocalRandom.current().nextDouble() < audit.allows();
      case DENY -> audit.denials();
      // Recording these is all that shadow mode is for.
      case SHADOW_DENY -> true;
    };
  }

  private DecisionRecord recordOf(
      Call call,
      @Nullable RouteConfig route,
      @Nullable Verdict verdict,
      Decision decision,
      DecisionRecord.Outcome outcome) {
    Question question = decision.question();
    return new DecisionRecord(
        clock.instant(),
        ThreadLocalRandom.current().nextLong(Long.MAX_VALUE),
        node,
        call.requestId(),
        question.caller().subject().toString(),
        Objects.toString(question.caller().actor(), null),
        decision.tenant(),
        route == null ? null : route.name(),
        call.method(),
        LoggedPath.of(call, verdict),
        question.requirement().toString(),
        permissionsOf(question.requirement()),
        objectOf(call, verdict, question),
        outcome,
        decision.reason().code(),
        call.clientAddress());
  }

  /** Whether the request asked to impersonate someone, and was refused. */
  private static boolean isAttempt(Call call, @Nullable Verdict verdict) {
    return verdict instanceof Refusal && call.headers().contains(Impersonation.HEADER);
  }

  /**
   * A caller without the right to impersonate stays the subject, and the target is the object. As
   * an impersonator, anyone could fill the room that the backlog keeps for the real ones.
   */
  private static @Nullable String objectOf(
      Call call, @Nullable Verdict verdict, Question question) {
    return question.caller().actor() == null && isAttempt(call, verdict)
        ? call.headers().get(Impersonation.HEADER)
        : question.objects().stream().findFirst().map(Object::toString).orElse(null);
  }

  private static List<String> permissionsOf(Requirement requirement) {
    return requirement
        .flatten()
        .filter(Requirement.HasPermission.class::isInstance)
        .map(part -> ((Requirement.HasPermission) part).permission().toString())
        .distinct()
        .toList();
  }
}

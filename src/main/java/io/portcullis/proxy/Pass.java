package io.portcullis.proxy;

import io.portcullis.config.UpstreamConfig;
import io.portcullis.gate.Call;
import io.portcullis.gate.Decision;
import io.portcullis.gate.Gate;
import io.portcullis.gate.Refusal;
import io.portcullis.gate.Verdict;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import org.jspecify.annotations.Nullable;

/** A request's admission, and whether it still stands. */
final class Pass {
  private static final Refusal EXPIRED = Refusal.invalidCredential("the token has expired");

  private final Shared shared;
  private final Call call;

  private final Gate admittedBy;
  private final Verdict.Admitted admission;
  private long changesSeen;
  private Gate gate;
  private Verdict.Admitted latest;
  private @Nullable Long validUntil;
  private @Nullable Long tokenEnd;
  private boolean deciding;

  /** {@code changesSeen} must have been read before the verdict was asked for. */
  Pass(Shared shared, Call call, Gate gate, long changesSeen, Verdict.Admitted admission) {
    this.shared = shared;
    this.call = call;
    this.gate = gate;
    this.admittedBy = gate;
    this.admission = admission;
    this.changesSeen = changesSeen;
    this.latest = admission;
  }

  UpstreamConfig upstream() {
    return admission.match().route().upstream();
  }

  /** The path that was checked. */
  String path() {
    return admission.match().path();
  }

  @Nullable String query() {
    return admission.match().query();
  }

  /** Whether only the gateway may set this header. */
  boolean isReserved(String name) {
    return admittedBy.identityHeaders().isReserved(name);
  }

  void addIdentity(MultiMap headers) {
    admittedBy.identityHeaders().addTo(admission, headers);
  }

  /** Whether the policy, the config or the time has moved on since the last verdict. */
  boolean isInDoubt() {
    return !deciding
        && (changesSeen != shared.changes()
            || !gate.equals(shared.gate())
            || System.currentTimeMillis() >= validUntilMillis());
  }

  /** Asks for a verdict on the same request, under the policy and the config of now. */
  Future<Verdict> decideAgain() {
    deciding = true;
    changesSeen = shared.changes();
    gate = shared.gate();
    return gate.admit(call).compose(this::unlessTheTokenHasEnded);
  }

  /** Whether a later verdict is news for the decision log: a denial after an allow. */
  boolean isOverturnedBy(Verdict later) {
    return later instanceof Refusal || (isDenial(later) && !isDenial(latest));
  }

  void renew(Verdict.Admitted renewed) {
    deciding = false;
    latest = renewed;
    validUntil = null;
  }

  private static boolean isDenial(Verdict verdict) {
    Decision decision = verdict.decision();
    return decision != null && !decision.isAllowed();
  }

  private Future<Verdict> unlessTheTokenHasEnded(Verdict verdict) {
    if (!(verdict instanceof Verdict.Admitted renewed)) {
      return Future.succeededFuture(verdict);
    }
    return TokenEnd.of(gate, call, admission, renewed)
        .map(
            end -> {
              tokenEnd = end;
              return System.currentTimeMillis() >= end ? EXPIRED : verdict;
            })
        .otherwise(cause -> Gate.undecided(call, cause));
  }

  /** Working it out means walking the caller's grants, which a short request is spared. */
  private long validUntilMillis() {
    if (validUntil == null) {
      long end = tokenEnd != null ? tokenEnd : TokenEnd.atFirst(admission);
      validUntil = Math.min(end, latest.validUntilMillis());
    }
    return validUntil;
  }
}

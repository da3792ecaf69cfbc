package io.portcullis.admin.call;

import io.portcullis.delegation.Review;
import io.portcullis.engine.Circumstances;
import io.portcullis.gate.Gate;
import io.portcullis.gate.Refusal;
import io.portcullis.gate.RefusalException;
import io.portcullis.policy.Caller;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.store.Database;
import io.portcullis.store.PendingChange;
import io.portcullis.store.Vetting;
import io.vertx.core.Future;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Nobody hands out more than they hold. A write whose author comes from {@link AdminRequest#author}
 * is held to that as it commits; the methods here are for what is not a change to the policy, such
 * as a key. They fail with 403 {@code exceeds_authority}.
 */
public final class Delegation {
  /** A permission that a write needs, and where. */
  public record Need(Scope scope, Requirement requirement) {}

  private final Database database;
  private final Supplier<Gate> gates;

  public Delegation(Services services) {
    this.database = services.database();
    this.gates = services.gates();
  }

  /**
   * Succeeds if a credential for the subject would give no more than the principal holds. In a
   * tenant, that is so only for a credential that is good in that tenant alone. Narrowing it earns
   * nothing, as upstreams and conditions still see that subject.
   */
  public Future<Void> mayActFor(
      Principal principal, Scope scope, SubjectId subject, @Nullable Instant until) {
    if (isSelf(principal.caller(), scope, subject)) {
      return Future.succeededFuture();
    }
    return ask(principal, review -> review.checkAllOf(scope, subject, millis(until)));
  }

  /** The check of a call's writes. The call's permission may have gone while its body arrived. */
  @Nullable Vetting vetting(Principal principal, String address, List<Need> needs) {
    Caller caller = principal.caller();
    if (caller == null) {
      return null;
    }
    return change -> {
      Review review = review(caller, address, change);
      for (Need need : needs) {
        Requirement needed = need.requirement();
        if (!review.meets(needed, need.scope()) && !review.meets(needed, Scope.GLOBAL)) {
          throw new RefusalException(
              Refusal.of(403, "forbidden", Access.needs(needed, need.scope())));
        }
      }
      review.checkDifferences();
    };
  }

  /** A token's roles may carry denies, and its limits must not be shed. */
  private static boolean isSelf(@Nullable Caller caller, Scope scope, SubjectId subject) {
    return caller != null
        && caller.subject().equals(subject)
        && caller.actor() == null
        && caller.narrowedTo() == null
        && caller.claimedRoles().isEmpty()
        && (caller.onlyTenant() == null || caller.onlyTenant().equals(scope.tenant()));
  }

  private Future<Void> ask(Principal principal, Consumer<Review> question) {
    Caller caller = principal.caller();
    return caller == null
        ? Future.succeededFuture()
        : database.inspect(change -> question.accept(review(caller, null, change)));
  }

  private Review review(Caller caller, @Nullable String address, PendingChange change) {
    return new Review(
        caller, Circumstances.ofCheck(address, Map.of()), gates.get().config(), change);
  }

  private static long millis(@Nullable Instant until) {
    return until == null ? Long.MAX_VALUE : until.toEpochMilli();
  }
}

package io.portcullis.engine;

import io.portcullis.policy.Assignment;
import io.portcullis.policy.Holdings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** What one subject holds in one scope, ready for deciding. Immutable. */
public final class CompiledHoldings {
  public static final CompiledHoldings NONE =
      new CompiledHoldings(Holdings.NONE, GrantSet.EMPTY, GrantSet.EMPTY);

  private final Holdings holdings;
  private final GrantSet allow;
  private final GrantSet deny;

  private CompiledHoldings(Holdings holdings, GrantSet allow, GrantSet deny) {
    this.holdings = holdings;
    this.allow = allow;
    this.deny = deny;
  }

  public static CompiledHoldings of(Holdings holdings) {
    return holdings.equals(Holdings.NONE)
        ? NONE
        : new CompiledHoldings(
            holdings, GrantSet.of(holdings.allow()), GrantSet.of(holdings.deny()));
  }

  Holdings source() {
    return holdings;
  }

  /** About how many bytes of heap this takes. */
  public int weight() {
    long entries = (long) holdings.roles().size() + holdings.capabilities().size();
    return Weights.capped(
        Weights.ENTRY * (1 + entries + holdings.flags().size())
            + Weights.of(holdings.attributes())
            + Weights.of(holdings.allow())
            + Weights.of(holdings.deny()));
  }

  GrantSet allow() {
    return allow;
  }

  GrantSet deny() {
    return deny;
  }

  CompiledHoldings plusRoles(List<String> names) {
    List<Assignment> roles = new ArrayList<>(holdings.roles());
    names.forEach(name -> roles.add(Assignment.of(name)));
    return new CompiledHoldings(holdings.withRoles(roles), allow, deny);
  }

  /** The instants at which a role, a capability or the last allow ends. */
  LongStream endings() {
    return LongStream.concat(
        LongStream.of(allow.lastExpiry()),
        Stream.concat(holdings.roles().stream(), holdings.capabilities().stream())
            .mapToLong(Assignment::expiresAtMillis));
  }
}

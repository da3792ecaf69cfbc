package io.portcullis.admin.call;

import io.portcullis.engine.Explanation;
import io.portcullis.gate.Decider;
import io.portcullis.gate.Decision;
import io.portcullis.policy.Feature;
import io.portcullis.policy.Text;
import io.vertx.core.Future;
import java.util.List;
import java.util.Objects;

/** Explanations that one tenant's admin may read. */
public final class TenantExplanations {
  private TenantExplanations() {}

  /** Looks into no other tenant, and in a tenant omits features' conditions, which can name one. */
  public static Future<Explanation> of(Decider decider, Decision decision) {
    Future<Explanation> whole = decider.explain(decision, false);
    if (decision.facts().scope().isGlobal()) {
      return whole;
    }
    List<String> endings =
        decision.facts().definitions().catalog().features().values().stream()
            .map(Feature::when)
            .filter(Objects::nonNull)
            .map(when -> ": " + Text.oneLine(when.source()))
            .toList();
    return whole.map(
        it ->
            new Explanation(
                it.reason(), it.lines().stream().map(line -> without(endings, line)).toList()));
  }

  /** One condition can end in another, so the longest goes. */
  private static String without(List<String> endings, String line) {
    int longest = endings.stream().filter(line::endsWith).mapToInt(String::length).max().orElse(0);
    return line.substring(0, line.length() - longest);
  }
}

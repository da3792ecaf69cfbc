package io.portcullis.cli.client;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.format.JsonText;
import io.portcullis.json.Node;
import io.portcullis.policy.Text;
import java.io.PrintWriter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The answer to a sync, as lines that say what is added, changed and removed. */
public final class PolicyDiff {
  private final Node answer;

  public PolicyDiff(Node answer) {
    this.answer = answer;
  }

  /** Whether an entry, or a part of one, goes; or may, because not every change is listed. */
  public boolean removesAnything() {
    List<Node> listed = answer.get("differences").items();
    return count("removed") > 0
        || total() > listed.size()
        || listed.stream().anyMatch(it -> !only(it.get("before"), it.get("after")).isEmpty());
  }

  public void print(PrintWriter out) {
    List<Node> listed = answer.get("differences").items();
    listed.forEach(difference -> print(difference, out));
    if (total() > listed.size()) {
      out.println("... and " + (total() - listed.size()) + " more");
    }
    out.printf(
        "%d added, %d changed, %d removed.%n", count("added"), count("changed"), count("removed"));
    if (count("unlisted") > 0) {
      out.println("Stored but not in the file, and kept without --prune: " + count("unlisted"));
    }
  }

  private static void print(Node difference, PrintWriter out) {
    Node before = difference.get("before");
    Node after = difference.get("after");
    String kind = difference.get("kind").text();
    String tenant = "tenant".equals(kind) ? null : difference.get("tenant").text();
    String sign = before.isAbsent() ? "+" : after.isAbsent() ? "-" : "~";
    String name = sign + " " + kind + " " + requireNonNullElse(difference.get("name").text(), "");
    out.println(Text.oneLine(name.strip() + (tenant == null ? "" : " in " + tenant)));
    only(before, after).forEach(part -> out.println("    - " + Text.oneLine(part)));
    only(after, before).forEach(part -> out.println("    + " + Text.oneLine(part)));
  }

  private static Set<String> only(Node entry, Node other) {
    Set<String> parts = parts(entry);
    parts.removeAll(parts(other));
    return parts;
  }

  /** An entry as one line for each value, list item and attribute. */
  private static Set<String> parts(Node entry) {
    Set<String> parts = new LinkedHashSet<>();
    for (Node member : entry.members()) {
      if (member.isObject()) {
        member.members().forEach(it -> parts.add(line(member.key() + "." + it.key(), it)));
      } else if (member.isList()) {
        member.items().forEach(item -> parts.add(line(member.key(), item)));
      } else {
        parts.add(line(member.key(), member));
      }
    }
    return parts;
  }

  private static String line(String key, Node value) {
    return key + " " + JsonText.compact(value.value());
  }

  private long total() {
    return count("added") + count("changed") + count("removed");
  }

  private long count(String what) {
    return requireNonNullElse(answer.get("counts").get(what).number(0, Long.MAX_VALUE), 0L);
  }
}

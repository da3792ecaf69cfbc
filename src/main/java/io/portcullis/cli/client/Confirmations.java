package io.portcullis.cli.client;

import io.portcullis.cli.terminal.Plural;
import io.portcullis.json.Node;
import io.portcullis.policy.Text;
import java.util.List;

/** Says how a write came into force. */
public final class Confirmations {
  private Confirmations() {}

  public static String of(Node answer) {
    List<String> confirmed = answer.get("confirmed").texts(Text::oneLine);
    List<String> outlived = answer.get("outlived").texts(Text::oneLine);
    return "Revision %s is in force: confirmed by %s (%s) in %s ms%s."
        .formatted(
            answer.get("revision").value(),
            Plural.of(confirmed.size(), "node"),
            String.join(", ", confirmed),
            answer.get("waitedMillis").value(),
            outlived.isEmpty() ? "" : "; the lease of " + String.join(", ", outlived) + " ended");
  }
}

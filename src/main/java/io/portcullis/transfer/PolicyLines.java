package io.portcullis.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.portcullis.format.PolicyReader;
import io.portcullis.json.Document;
import io.portcullis.json.InvalidDocumentException;
import io.portcullis.json.Node;
import io.portcullis.policy.Policy;
import io.portcullis.store.edit.BadLines;
import io.portcullis.store.edit.BulkImport;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.function.Consumer;

/** An upload in JSON Lines, each line a policy document with permissions, roles and subjects. */
public final class PolicyLines implements BulkImport.Feed<Policy> {
  private static final int MOST_LINE_CHARS = 4 << 20;

  private final Upload upload;

  public PolicyLines(Upload upload) {
    this.upload = upload;
  }

  @Override
  public void read(Consumer<Policy> parts, BadLines bad) {
    int line = 1;
    try (RationedReader text =
        new RationedReader(
            new InputStreamReader(upload.open(), UTF_8.newDecoder()), MOST_LINE_CHARS)) {
      BufferedReader lines = new BufferedReader(text);
      for (String json = lines.readLine(); json != null; json = lines.readLine()) {
        if (!json.isBlank()) {
          parts.accept(parse(json, line, bad));
        }
        text.renew();
        line++;
      }
    } catch (RationedReader.TooLongException e) {
      throw BadLines.only(line, "the line is over " + MOST_LINE_CHARS + " characters long");
    } catch (IOException e) {
      throw Upload.unreadable(e);
    }
  }

  /** Later lines build on this one, so the first that is bad ends the reading. */
  private static Policy parse(String json, int line, BadLines bad) {
    try {
      Document document = Document.parse("line", json);
      Node root = document.root().withKeys("permissions", "roles", "subjects", "tenants");
      checkScope(root);
      root.get("tenants").members().forEach(it -> checkScope(it.withKeys("roles", "subjects")));
      document.check();
      Policy part = PolicyReader.read(root);
      document.check();
      return part;
    } catch (InvalidDocumentException e) {
      e.problems().forEach(problem -> bad.add(line, problem.path(), problem.message()));
      bad.refuseAny();
      throw e;
    }
  }

  private static void checkScope(Node scope) {
    scope.get("roles").members().forEach(role -> role.withKeys("allow"));
    scope.get("subjects").members().forEach(subject -> subject.withKeys("roles", "allow"));
  }
}

package io.portcullis.cli.entries;

import io.portcullis.json.Document;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The parts of an entry that are not lists. */
final class FieldOptions {
  @Option(names = "--label", paramLabel = "TEXT", description = "A name for people.")
  private @Nullable String label;

  @Option(names = "--description", paramLabel = "TEXT", description = "What it is for.")
  private @Nullable String description;

  @Option(
      names = "--attribute",
      paramLabel = "NAME=TEXT",
      description = "Of a tenant or subject. Use --data for other types.")
  private Map<String, String> attributes = new LinkedHashMap<>();

  @Option(
      names = "--data",
      paramLabel = "JSON",
      description = "Any part of the entry, as in a policy file. In an update, null removes.")
  private String data = "{}";

  Map<String, Object> body() {
    Document document = Document.parse("--data", data);
    Map<String, Object> body = document.root().values();
    Map<String, Object> merged = document.root().get("attributes").values();
    document.check();
    merged.putAll(attributes);
    if (!attributes.isEmpty()) {
      body.put("attributes", merged);
    }
    if (label != null) {
      body.put("label", label);
    }
    if (description != null) {
      body.put("description", description);
    }
    return body;
  }
}

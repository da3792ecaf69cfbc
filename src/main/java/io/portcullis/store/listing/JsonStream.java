package io.portcullis.store.listing;

import io.portcullis.format.JsonText;

/**
 * Writes one indented JSON object to a stream, from a thread that waits for each chunk to leave.
 */
final class JsonStream {
  private static final int CHUNK_CHARS = 64 * 1024;

  private final PacedWriter out;
  private final StringBuilder chunk = new StringBuilder("{");
  private int depth = 1;
  private boolean hasMembers;

  JsonStream(PacedWriter out) {
    this.out = out;
  }

  void member(String key, String json) {
    chunk.append(hasMembers ? "," : "").append(lineBreak());
    chunk.append(JsonText.compact(key)).append(": ").append(json.replace("\n", lineBreak()));
    hasMembers = true;
    if (chunk.length() >= CHUNK_CHARS) {
      send();
    }
  }

  /** Starts a member that is an object. */
  void open(String key) {
    member(key, "{");
    depth++;
    hasMembers = false;
  }

  void close() {
    depth--;
    chunk.append(hasMembers ? lineBreak() : "").append('}');
    hasMembers = true;
  }

  /** Closes the outermost object and sends the rest. */
  void finish() {
    close();
    chunk.append('\n');
    send();
  }

  private String lineBreak() {
    return "\n" + "  ".repeat(depth);
  }

  private void send() {
    out.write(chunk.toString());
    chunk.setLength(0);
  }
}

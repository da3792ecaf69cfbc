package io.portcullis.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.portcullis.json.Document;
import io.portcullis.json.Node;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.function.Consumer;

/** An answer in JSON Lines that reports progress until a line says {@code done}. */
public final class ProgressLines {
  private ProgressLines() {}

  /**
   * Shows each line but the last, and gives that.
   *
   * @param ifCutShort the error for an answer that ends before its last line
   */
  public static Node follow(InputStream answer, Consumer<Node> progress, String ifCutShort)
      throws IOException {
    BufferedReader lines = new BufferedReader(new InputStreamReader(answer, UTF_8));
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      Node report = Document.parse("the node's answer", line).root();
      if (report.get("done").bool(false)) {
        return report;
      }
      progress.accept(report);
    }
    throw new EOFException(ifCutShort);
  }
}

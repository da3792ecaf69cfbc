package io.portcullis.store.edit;

import io.portcullis.json.InvalidDocumentException;
import io.portcullis.json.Problem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** What is wrong with the lines of an upload. The last one that fits ends the import at once. */
public final class BadLines {
  private static final int MOST = 100;
  private static final String SOURCE = "upload";

  private final List<Problem> problems = new ArrayList<>();

  /** The refusal of an upload that cannot be read past a line. */
  public static InvalidDocumentException only(int line, String message) {
    return new InvalidDocumentException(List.of(new Problem(SOURCE, line, "file", message)));
  }

  /**
   * Notes a mistake.
   *
   * @param place the column, or the JSON path within the line
   */
  public void add(int line, String place, String message) {
    problems.add(new Problem(SOURCE, line, place, message));
    if (problems.size() >= MOST) {
      refuseAny();
    }
  }

  /** Throws an {@link InvalidDocumentException} if any line is bad. */
  public void refuseAny() {
    if (!problems.isEmpty()) {
      throw new InvalidDocumentException(
          problems.stream().distinct().sorted(Comparator.comparingInt(Problem::line)).toList());
    }
  }
}

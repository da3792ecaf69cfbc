package io.portcullis.fuzz;

import java.io.IOException;
import java.util.List;

/** Something that we parse, with the properties that have to hold whatever the input. */
public interface FuzzTarget {
  /**
   * Tries an input. Any exception or error is a finding.
   *
   * @return whether it was accepted, and not refused in the documented way
   */
  boolean accepts(byte[] input) throws IOException;

  /** Inputs to start from, of which some are accepted. */
  List<byte[]> seeds();

  /** Pieces of the grammar that a fuzzer would take long to find. */
  List<String> words();
}

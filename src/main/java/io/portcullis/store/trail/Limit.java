package io.portcullis.store.trail;

/** The limits that searches write into their SQL, where the planner can see them. */
final class Limit {
  private static final int STEP = 16;

  private Limit() {}

  /** The wanted limit or a little more, so that there are few statements to prepare. */
  static int covering(int wanted) {
    return wanted <= 1 ? 1 : (wanted + STEP - 1) / STEP * STEP;
  }
}

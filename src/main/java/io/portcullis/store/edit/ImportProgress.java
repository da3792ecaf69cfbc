package io.portcullis.store.edit;

import io.portcullis.failure.UnavailableException;
import io.portcullis.policy.Limits;
import java.util.concurrent.atomic.AtomicLong;

/** How far an import has come. The store counts; any thread may look, or call the import off. */
public final class ImportProgress {
  /** The checks that wait for the commit have to fit the time-out of one statement. */
  private static final int MOST_ROWS = 2_000_000;

  private final AtomicLong read = new AtomicLong();
  private final AtomicLong applied = new AtomicLong();
  private volatile boolean cancelled;

  /** The assignments and direct grants that have been read from the upload. */
  public long read() {
    return read.get();
  }

  /** Those of them that have been checked and written, though not yet committed. */
  public long applied() {
    return applied.get();
  }

  /** Rolls the import back, unless it has begun to commit. */
  public void cancel() {
    cancelled = true;
  }

  void countRead(long rows) {
    Limits.check("import size", read.addAndGet(rows), MOST_ROWS, "assignments");
    checkWanted();
  }

  void countApplied(long rows) {
    applied.addAndGet(rows);
    checkWanted();
  }

  void checkWanted() {
    if (cancelled) {
      throw new UnavailableException("the import was called off");
    }
  }
}

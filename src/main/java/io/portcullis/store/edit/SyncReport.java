package io.portcullis.store.edit;

import io.portcullis.store.Difference;
import java.util.List;

/**
 * What a sync did, or in a dry run would do.
 *
 * @param revision the one it took, or else the current one
 * @param changed whether the store differs from before, or in a dry run would
 * @param differences the first 1,000, definitions first
 * @param unlisted how many stored entries the file does not name, which only pruning removes
 */
public record SyncReport(
    long revision, boolean changed, Counts counts, List<Difference> differences, long unlisted) {
  /** How many entries have each {@link Difference.Effect}. */
  public record Counts(long added, long changed, long removed) {}
}

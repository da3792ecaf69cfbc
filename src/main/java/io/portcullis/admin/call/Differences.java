package io.portcullis.admin.call;

import io.portcullis.store.Difference;
import io.portcullis.store.edit.SyncReport;
import io.portcullis.store.trail.LoggedEntry;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What a write did, or would do, as JSON in the shape that the change log has. */
public final class Differences {
  private Differences() {}

  public static List<Map<String, Object>> describe(List<Difference> differences) {
    return differences.stream().map(LoggedEntry::of).map(Differences::describe).toList();
  }

  public static Map<String, Object> describe(LoggedEntry entry) {
    return new Body()
        .put("effect", entry.effect().name().toLowerCase(Locale.ROOT))
        .put("kind", entry.kind())
        .put("tenant", entry.scope().tenant())
        .put("name", entry.name())
        .put("before", entry.before())
        .put("after", entry.after())
        .map();
  }

  public static Body counts(SyncReport report) {
    SyncReport.Counts counts = report.counts();
    return new Body()
        .put("added", counts.added())
        .put("changed", counts.changed())
        .put("removed", counts.removed());
  }
}

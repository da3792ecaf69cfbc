package io.portcullis.admin.entries;

import io.portcullis.admin.call.Access;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Services;
import io.portcullis.admin.call.Writes;
import java.util.stream.Stream;

/** The calls that read and edit entries of the policy. */
public final class EntryOperations {
  private EntryOperations() {}

  public static Stream<Operation> of(Services services, Access access, Writes writes) {
    Edits edits = new Edits(services, access, writes);
    return Stream.of(
            new EntryCalls(services, edits).operations(),
            new BulkCalls(edits).operations(),
            new AssignmentCalls(services, writes).operations())
        .flatMap(group -> group);
  }
}

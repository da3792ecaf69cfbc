package io.portcullis.store.edit;

import static io.portcullis.store.EntryWriter.shape;

import io.portcullis.format.PolicyWriter;
import io.portcullis.policy.AssignmentRules;
import io.portcullis.policy.Attributes;
import io.portcullis.policy.Definitions;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.Scope;
import io.portcullis.policy.Violation;
import io.portcullis.store.Difference;
import io.portcullis.store.EntryWriter;
import io.portcullis.store.FactKey.HoldingsKey;
import io.portcullis.store.FactKey.ResourceKey;
import io.portcullis.store.RefusedException;
import io.portcullis.store.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Changes subjects and resources within a transaction, a batch at a time. The keys of a batch are
 * distinct. An entry that holds nothing is not stored. Rules that span scopes are checked by {@link
 * DefinitionEdit#finish}, so batches may come in any order.
 */
final class PopulationEdit {
  /** Gives a subject's new holdings, from what its scope defines and what is stored. */
  interface HoldingsChange {
    Holdings apply(HoldingsKey key, Definitions definitions, Holdings stored);
  }

  private final Transaction transaction;
  private final DefinitionEdit definitionEdit;
  private final EntryWriter entries;
  private long kept;

  PopulationEdit(Transaction transaction, DefinitionEdit definitionEdit) {
    this.transaction = transaction;
    this.definitionEdit = definitionEdit;
    this.entries = new EntryWriter(transaction);
  }

  void updateSubjects(List<HoldingsKey> keys, HoldingsChange change) {
    Function<Scope, Definitions> byScope =
        definitionEdit.definitions(keys.stream().map(HoldingsKey::scope));
    Map<HoldingsKey, Holdings> stored = transaction.stored().holdings(keys);
    long now = transaction.now();
    List<Violation> found = new ArrayList<>();
    for (HoldingsKey key : keys) {
      Definitions definitions = byScope.apply(key.scope());
      Holdings before = stored.getOrDefault(key, Holdings.NONE);
      Holdings after = change.apply(key, definitions, before);
      found.addAll(AssignmentRules.check(definitions, key.subject(), after, Holdings.NONE, now));
      found.addAll(AssignmentRules.checkChange(definitions, key.subject(), before, after, now));
      writeSubject(key, stored.get(key), after);
    }
    RefusedException.refuseAny(found);
    flush();
  }

  /** Deletes subjects wholly, which {@code keepOneRole} allows. */
  void deleteSubjects(List<HoldingsKey> keys) {
    transaction
        .stored()
        .holdings(keys)
        .forEach((key, before) -> writeSubject(key, before, Holdings.NONE));
    flush();
  }

  /** Changes resources in scopes that exist. */
  void updateResources(
      List<ResourceKey> keys, BiFunction<ResourceKey, Attributes, Attributes> change) {
    Map<ResourceKey, Attributes> stored = transaction.stored().resources(keys);
    for (ResourceKey key : keys) {
      Attributes after = change.apply(key, stored.getOrDefault(key, Attributes.NONE));
      Map<String, Object> was = shape(stored.get(key), PolicyWriter::resource);
      Map<String, Object> is = keep(PolicyWriter.resource(after));
      entries.write(
          new Difference(Difference.Kind.RESOURCE, key.scope(), key.object().toString(), was, is),
          rows -> rows.resource(after));
    }
    flush();
  }

  /** How many of the entries given to this edit are stored after it. */
  long kept() {
    return kept;
  }

  private void writeSubject(HoldingsKey key, @Nullable Holdings before, Holdings after) {
    Map<String, Object> was = shape(before, PolicyWriter::holdings);
    Map<String, Object> stated = PolicyWriter.holdings(after);
    stated.remove("disabled", false);
    entries.write(
        new Difference(
            Difference.Kind.SUBJECT, key.scope(), key.subject().toString(), was, keep(stated)),
        rows -> rows.holdings(after, definitionEdit.catalog()));
  }

  private @Nullable Map<String, Object> keep(Map<String, Object> entry) {
    if (entry.isEmpty()) {
      return null;
    }
    kept++;
    return entry;
  }

  private void flush() {
    entries.flush();
    entries.flushRemovals();
  }
}

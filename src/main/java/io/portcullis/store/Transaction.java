package io.portcullis.store;

import static java.util.stream.Collectors.joining;

import io.portcullis.policy.Catalog;
import io.portcullis.store.postgres.Pools;
import io.portcullis.store.postgres.Session;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One write. It holds the counter lock from its first statement, so it sees every earlier write and
 * no other runs beside it: a rule that it checks still holds when it commits.
 */
public final class Transaction {
  private static final String LOCK =
      """
      SELECT revision, catalog_stamp, (extract(epoch FROM clock_timestamp()) * 1000)::bigint
      FROM counter FOR UPDATE
      """;

  /** After this many new entries, fresh statistics make every node plan its loads again at once. */
  private static final int BULK = 5000;

  private static final String ANALYZE =
      Stream.of(Table.values())
          .map(Table::name)
          .collect(joining(", ", "ANALYZE (SKIP_LOCKED) change_entries (revision), ", ""));

  private final Session session;
  private final CatalogMemo catalogMemo;
  private final Pools pools;
  private final long revision;
  private final UUID catalogStamp;
  private final long now;
  private final Journal journal;
  private @Nullable Catalog edited;

  private Transaction(Session session, CatalogMemo catalogMemo, Pools pools, Row counter) {
    this.pools = pools;
    this.session = session;
    this.catalogMemo = catalogMemo;
    this.revision = counter.getLong(0);
    this.catalogStamp = counter.getUUID(1);
    this.now = counter.getLong(2);
    this.journal = new Journal(session, revision + 1);
  }

  static Transaction begin(Session session, CatalogMemo catalogMemo, Pools pools) {
    session.send("BEGIN", Tuple.tuple());
    return new Transaction(session, catalogMemo, pools, session.query(LOCK, Tuple.tuple()).get(0));
  }

  public Session session() {
    return session;
  }

  public StoredPolicy stored() {
    return new StoredPolicy(session::query);
  }

  public Journal journal() {
    return journal;
  }

  /** The revision before this write. */
  public long revision() {
    return revision;
  }

  /** The time by the database's clock, so that all nodes agree on what has expired. */
  public long now() {
    return now;
  }

  /** The global definitions as edited so far. Ask before first changing them. */
  public Catalog catalog() {
    return edited != null ? edited : catalogMemo.at(catalogStamp, stored()::catalog);
  }

  public void catalogEdited(Catalog after) {
    edited = after;
  }

  /** Under the lock, any other connection sees the store exactly as it was before this write. */
  PendingChange pending() {
    journal.flush();
    return new PendingChange(
        this,
        new StoredPolicy(
            (sql, arguments) -> pools.query(sql, arguments).await().stream().toList()));
  }

  /** Throws if the author may not do what has been done. */
  public void vet(Author author) {
    Vetting vetting = author.vetting();
    if (vetting != null && !journal.isEmpty()) {
      vetting.check(pending());
    }
  }

  /** Commits under the next revision, unless nothing has changed. */
  public Written commit(Operation operation, Author author) {
    if (journal.isEmpty()) {
      session.settle();
      return new Written(revision, false);
    }
    vet(author);
    journal.append(operation, author);
    if (journal.count(Difference.Effect.ADDED) >= BULK) {
      session.send(ANALYZE, Tuple.tuple());
    }
    session.commit();
    return new Written(journal.revision(), true);
  }
}

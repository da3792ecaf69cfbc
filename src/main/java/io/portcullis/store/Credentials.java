package io.portcullis.store;

import static io.portcullis.policy.Text.quote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.portcullis.config.Secret;
import io.portcullis.format.ApiKeyFormat;
import io.portcullis.format.JsonText;
import io.portcullis.policy.ApiKey;
import io.portcullis.policy.PermissionPattern;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** API keys, and the instants before which a subject's tokens are no longer good. */
public final class Credentials {
  /** A key in a list. */
  public record Listed(String id, ApiKey terms, Instant createdAt, String createdBy) {}

  private static final String INSERT_KEY =
      """
      INSERT INTO api_keys (id, hash, subject, scope, label, patterns, expires, created_by)
      VALUES ($1, decode($2, 'hex'), $3, $4, $5, $6, $7::timestamptz, $8)
      """;

  private static final String DELETE_KEY =
      "DELETE FROM api_keys WHERE id = $1 AND $2 IN ('', scope) RETURNING id, " + StoredKey.JSON;

  private static final String DELETE_KEYS_IN =
      "DELETE FROM api_keys WHERE scope = $1 RETURNING id, " + StoredKey.JSON;

  private static final String LIST_KEYS =
      """
      SELECT id, %s, created_at, created_by FROM api_keys
      WHERE id > $1 AND $2 IN ('', scope) AND $3 IN ('', subject) ORDER BY id LIMIT $4
      """
          .formatted(StoredKey.JSON);

  private static final String CUT_OFF =
      """
      INSERT INTO token_cut_offs AS c (subject, issued_before) VALUES ($1, $2::timestamptz)
      ON CONFLICT (subject) DO UPDATE SET issued_before = excluded.issued_before
        WHERE c.issued_before < excluded.issued_before
      RETURNING subject
      """;

  private static final String LOG_ENTRY =
      """
      INSERT INTO change_entries (kind, name, scope, revision, before, after)
      VALUES ($1, $2, $3, $4, $5::text::json, $6::text::json)
      """;

  private static final String IDENTITY_KEY =
      """
      INSERT INTO identity_key AS k (jwk) VALUES ($1)
      ON CONFLICT (only_row) DO UPDATE SET jwk = k.jwk RETURNING jwk
      """;

  private final Database database;

  public Credentials(Database database) {
    this.database = database;
  }

  /** Stores a new key. Its tenant, if it has one, has to exist. */
  public Future<Written> createKey(String id, StoredKey key, Author author) {
    ApiKey terms = key.terms();
    List<PermissionPattern> scopes = terms.scopes();
    Tuple row =
        Tuple.of(id, key.hash(), terms.subject().toString(), KeyColumns.column(terms.scope()))
            .addString(terms.label())
            .addArrayOfString(
                scopes == null
                    ? null
                    : scopes.stream().map(Object::toString).toArray(String[]::new))
            .addOffsetDateTime(
                terms.expires() == null ? null : terms.expires().atOffset(ZoneOffset.UTC))
            .addString(author.actor());
    return database.write(
        transaction -> {
          requireScope(transaction, terms.scope());
          transaction.session().send(INSERT_KEY, row);
          log(transaction, "key", id, terms.scope(), null, ApiKeyFormat.write(terms));
          transaction.journal().touch(new Touch.Key(new FactKey.ApiKeyKey(id)));
          return transaction.commit(new Operation("key.create", terms.scope(), null, id), author);
        });
  }

  /**
   * Deletes a key of a tenant, or from the global scope any key. Repeating that changes nothing and
   * succeeds, so that a caller can wait for it again; a key that never was is not found.
   */
  public Future<Written> revokeKey(Scope scope, String id, Author author) {
    Tuple which = Tuple.of(id, KeyColumns.column(scope));
    return database.write(
        transaction -> {
          List<Row> deleted = transaction.session().query(DELETE_KEY, which);
          if (deleted.isEmpty()) {
            requireOnceExisted(transaction, which);
            return new Written(transaction.revision(), false);
          }
          Scope own = logRevoked(transaction, deleted.get(0));
          return transaction.commit(new Operation("key.revoke", own, null, id), author);
        });
  }

  /** Deletes a tenant's keys with it, or they would work in a later tenant of the same name. */
  public static void revokeKeysIn(Transaction transaction, String tenant) {
    transaction
        .session()
        .query(DELETE_KEYS_IN, Tuple.of(tenant))
        .forEach(row -> logRevoked(transaction, row));
  }

  @CanIgnoreReturnValue
  private static Scope logRevoked(Transaction transaction, Row deleted) {
    String id = deleted.getString(0);
    ApiKey terms = StoredKey.parse(deleted.getString(1)).terms();
    log(transaction, "key", id, terms.scope(), ApiKeyFormat.write(terms), null);
    transaction.journal().touch(new Touch.Key(new FactKey.ApiKeyKey(id)));
    return terms.scope();
  }

  /** A page of a tenant's keys, or in the global scope of all keys, by id. */
  public Future<Page<Listed>> listKeys(
      Scope scope, @Nullable SubjectId subject, Page.Request wanted) {
    int limit = wanted.limit();
    Tuple filter =
        Tuple.of(
            wanted.after(), KeyColumns.column(scope), Objects.toString(subject, ""), limit + 1L);
    return database
        .query(LIST_KEYS, filter)
        .map(rows -> rows.stream().map(Credentials::listed).toList())
        .map(
            keys ->
                keys.size() > limit
                    ? new Page<>(keys.subList(0, limit), keys.get(limit - 1).id())
                    : new Page<>(keys, null));
  }

  /** Refuses from now on the subject's tokens issued before an instant. It never moves back. */
  public Future<Written> cutOffTokens(SubjectId subject, Instant issuedBefore, Author author) {
    String name = subject.toString();
    return database.write(
        transaction -> {
          Tuple row = Tuple.of(name, issuedBefore.atOffset(ZoneOffset.UTC));
          if (!transaction.session().query(CUT_OFF, row).isEmpty()) {
            Map<String, Object> after = Map.of("issuedBefore", issuedBefore.toString());
            log(transaction, "tokens", name, Scope.GLOBAL, null, after);
            transaction.journal().touch(new Touch.Key(new FactKey.CutOffKey(subject)));
          }
          return transaction.commit(
              new Operation("tokens.revoke", Scope.GLOBAL, null, name), author);
        });
  }

  /**
   * The private JWK that signs identity tokens. Of nodes that start together, the first to offer
   * one wins.
   *
   * @param generate run on a worker, and only if none is stored
   */
  public Future<Secret> identityKey(Callable<Secret> generate) {
    return database
        .query("SELECT jwk FROM identity_key", Tuple.tuple())
        .compose(stored -> stored.size() > 0 ? Future.succeededFuture(stored) : offer(generate))
        .map(rows -> new Secret(rows.iterator().next().getString(0)));
  }

  private Future<RowSet<Row>> offer(Callable<Secret> generate) {
    return database
        .vertx()
        .executeBlocking(generate, false)
        .compose(candidate -> database.query(IDENTITY_KEY, Tuple.of(candidate.reveal())));
  }

  private static Listed listed(Row row) {
    ApiKey terms = StoredKey.parse(row.getString(1)).terms();
    return new Listed(
        row.getString(0), terms, row.getOffsetDateTime(2).toInstant(), row.getString(3));
  }

  private static void requireScope(Transaction transaction, Scope scope) {
    String exists = "SELECT 1 FROM scopes WHERE scope = $1";
    if (transaction.session().query(exists, Tuple.of(KeyColumns.column(scope))).isEmpty()) {
      throw new RefusedException(RefusedException.Kind.NOT_FOUND, scope + " does not exist");
    }
  }

  private static void requireOnceExisted(Transaction transaction, Tuple which) {
    String logged =
        "SELECT 1 FROM change_entries WHERE name = $1 AND kind = 'key' AND $2 IN ('', scope)";
    if (transaction.session().query(logged, which).isEmpty()) {
      throw new RefusedException(
          RefusedException.Kind.NOT_FOUND,
          "there is no API key with the id " + quote(which.getString(0)));
    }
  }

  private static void log(
      Transaction transaction,
      String kind,
      String name,
      Scope scope,
      @Nullable Map<String, Object> before,
      @Nullable Map<String, Object> after) {
    Tuple entry =
        Tuple.of(kind, name, KeyColumns.column(scope), transaction.journal().revision())
            .addString(before == null ? null : JsonText.compact(before))
            .addString(after == null ? null : JsonText.compact(after));
    transaction.session().send(LOG_ENTRY, entry);
  }
}

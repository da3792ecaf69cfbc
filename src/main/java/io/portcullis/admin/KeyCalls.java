package io.portcullis.admin;

import io.portcullis.admin.call.AdminRequest;
import io.portcullis.admin.call.Body;
import io.portcullis.admin.call.Delegation;
import io.portcullis.admin.call.Operation;
import io.portcullis.admin.call.Paging;
import io.portcullis.admin.call.Reply;
import io.portcullis.admin.call.Services;
import io.portcullis.admin.call.Writes;
import io.portcullis.format.ApiKeyFormat;
import io.portcullis.format.Instants;
import io.portcullis.identity.ApiKeyText;
import io.portcullis.json.Node;
import io.portcullis.policy.ApiKey;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.store.Credentials;
import io.portcullis.store.StoredKey;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** API keys, and cutting tokens off. */
final class KeyCalls {
  private final Services services;
  private final Credentials credentials;
  private final Writes writes;

  private KeyCalls(Services services, Writes writes) {
    this.services = services;
    this.credentials = new Credentials(services.database());
    this.writes = writes;
  }

  static Stream<Operation> of(Services services, Writes writes) {
    KeyCalls calls = new KeyCalls(services, writes);
    Stream<Operation> keys =
        Stream.of(
            Operation.of(HttpMethod.GET, "/keys", "keys.read", calls::list),
            Operation.of(HttpMethod.POST, "/keys", "keys.write", calls::create),
            Operation.of(HttpMethod.DELETE, "/keys/{key}", "keys.write", calls::revoke));
    Operation cutOff =
        Operation.of(
            HttpMethod.POST, "/subjects/{subject}/revoke-tokens", "keys.write", calls::cutOff);
    return Stream.concat(keys.flatMap(Operation::inEveryScope), Stream.of(cutOff));
  }

  private Future<Reply> create(AdminRequest request) {
    request.takeOnly("reason");
    ApiKeyText key = ApiKeyText.generate();
    return request
        .requiredBody(node -> terms(node, request.scope()))
        .compose(terms -> mayMint(request, terms).map(terms))
        .compose(
            terms ->
                credentials
                    .createKey(key.id(), new StoredKey(key.hash(), terms), request.author(null))
                    .compose(written -> writes.answer(request, written, shownOnce(key, terms))));
  }

  private @Nullable ApiKey terms(Node node, Scope addressed) {
    ApiKey terms =
        ApiKeyFormat.read(
            node.withKeys("subject", "tenant", "label", "scopes", "expires"), addressed);
    if (terms != null && !addressed.isGlobal() && !terms.scope().equals(addressed)) {
      node.get("tenant").problem("the path names another tenant; leave this out");
    }
    if (terms != null && !terms.isLiveAt(services.clock().millis())) {
      node.get("expires").problem("this is in the past");
    }
    return terms;
  }

  private Future<Void> mayMint(AdminRequest request, ApiKey terms) {
    return new Delegation(services)
        .mayActFor(request.principal(), terms.scope(), terms.subject(), terms.expires());
  }

  private Body shownOnce(ApiKeyText key, ApiKey terms) {
    String unusable = "no request is let in by a key until the config has an apiKey authenticator";
    return describe(key.id(), terms)
        .put("key", key.text().reveal())
        .put("warning", services.gates().get().acceptsApiKeys() ? null : unusable);
  }

  private static Body describe(String id, ApiKey terms) {
    Body body = new Body().put("id", id);
    ApiKeyFormat.write(terms).forEach(body::put);
    return body;
  }

  private Future<Reply> revoke(AdminRequest request) {
    request.takeOnly("reason");
    String id = ApiKeyText.checkId(request.param("key"));
    return credentials
        .revokeKey(request.scope(), id, request.author(null))
        .compose(written -> writes.answer(request, written));
  }

  private Future<Reply> list(AdminRequest request) {
    request.takeOnly("subject", "cursor", "limit");
    String subject = request.query("subject");
    return credentials
        .listKeys(
            request.scope(), subject == null ? null : SubjectId.parse(subject), Paging.of(request))
        .map(page -> Paging.reply(page.map(KeyCalls::describe)));
  }

  private static Body describe(Credentials.Listed key) {
    return describe(key.id(), key.terms())
        .put("createdAt", key.createdAt().toString())
        .put("createdBy", key.createdBy());
  }

  private Future<Reply> cutOff(AdminRequest request) {
    request.takeOnly("reason");
    SubjectId subject = SubjectId.parse(request.param("subject"));
    return request
        .body(this::issuedBefore)
        .compose(
            instant ->
                credentials
                    .cutOffTokens(subject, instant, request.author(null))
                    .compose(
                        written ->
                            writes.answer(
                                request,
                                written,
                                new Body().put("issuedBefore", instant.toString()))));
  }

  /** A cut-off never moves back, so one far ahead would lock the subject out for good. */
  private Instant issuedBefore(Node node) {
    Instant now = Instant.ofEpochMilli(services.clock().millis());
    Instant instant = node.withKeys("issuedBefore").get("issuedBefore").text(Instants::parse, now);
    if (instant.isAfter(now.plus(Duration.ofMinutes(5)))) {
      node.get("issuedBefore")
          .problem("this is over 5 minutes ahead; to shut a subject out, disable it");
    }
    return instant;
  }
}

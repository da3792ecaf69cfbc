package io.portcullis.admin.call;

import static io.portcullis.policy.Text.quote;
import static java.util.Objects.requireNonNullElse;

import io.portcullis.gate.HeaderText;
import io.portcullis.json.Node;
import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.Scope;
import io.portcullis.policy.Text;
import io.portcullis.store.Author;
import io.portcullis.store.Vetting;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A call to the admin API by a known principal, with its parts read as typed values. */
public final class AdminRequest {
  /** A larger body, such as a policy file, is judged by its reader alone, to spare a copy. */
  private static final int MOST_VALIDATED_BYTES = 8 << 20;

  private final RoutingContext context;
  private final Operation operation;
  private final @Nullable Contract contract;
  private final Principal principal;
  private final String address;
  private final Bodies bodies;
  private final Access access;
  private final Delegation delegation;

  public AdminRequest(
      RoutingContext context,
      Operation operation,
      @Nullable Contract contract,
      Principal principal,
      String address,
      Bodies bodies,
      Access access,
      Delegation delegation) {
    this.context = context;
    this.operation = operation;
    this.contract = contract;
    this.principal = principal;
    this.address = address;
    this.bodies = bodies;
    this.access = access;
    this.delegation = delegation;
  }

  public Principal principal() {
    return principal;
  }

  public String address() {
    return address;
  }

  /** For a call that streams its body. The request is paused. */
  public HttpServerRequest http() {
    return context.request();
  }

  public @Nullable String header(String name) {
    return context.request().getHeader(name);
  }

  /** The tenant in the path, or the global scope. */
  public Scope scope() {
    return operation.path().contains("{tenant}") ? Scope.of(param("tenant")) : Scope.GLOBAL;
  }

  /** A path parameter. The router's own decoding replaces bytes that are not UTF-8. */
  public String param(String name) {
    int position = List.of(operation.path().split("/", -1)).indexOf("{" + name + "}");
    return HeaderText.decode(context.request().path().split("/", -1)[position]);
  }

  /** Refuses other query parameters than these: a misspelt {@code dryRun} must not write. */
  public void takeOnly(String... names) {
    List<String> known = List.of(names);
    for (String name : context.queryParams().names()) {
      if (!known.contains(name)) {
        throw new InvalidValueException(
            "unknown query parameter " + quote(name) + Text.suggestion(name, known));
      }
    }
  }

  public @Nullable String query(String name) {
    List<String> values = context.queryParam(name);
    if (values.size() > 1) {
      throw new InvalidValueException("the query parameter " + name + " is given twice");
    }
    return values.isEmpty() ? null : values.get(0);
  }

  public boolean flag(String name) {
    String value = requireNonNullElse(query(name), "false");
    if (!value.equals("true") && !value.equals("false")) {
      throw new InvalidValueException(name + " is true or false, not " + quote(value));
    }
    return value.equals("true");
  }

  /**
   * Reads the JSON body off the event loop. No body at all is read as {@code {}}.
   *
   * @param reader may return null if it has recorded a problem
   */
  public <T> Future<T> body(Function<Node, @Nullable T> reader) {
    return read("{}", reader);
  }

  /** As {@link #body}, where no body is a mistake. */
  public <T> Future<T> requiredBody(Function<Node, @Nullable T> reader) {
    return read("", reader);
  }

  /** Fails if the credential or the permission has gone since the call began. */
  public Future<Void> authorizeAgain() {
    return access
        .identify(http())
        .compose(now -> access.require(now, scope(), operation.requirement(), address));
  }

  /** A body may take minutes, and holding it back must not keep a revoked credential alive. */
  private <T> Future<T> read(String ifEmpty, Function<Node, @Nullable T> reader) {
    Future<T> body = bodies.read(http(), operation.mostBodyBytes(), ifEmpty, validated(reader));
    return body.compose(value -> authorizeAgain().map(value));
  }

  public void checkQuery() {
    if (contract != null) {
      contract.checkQuery(this);
    }
  }

  /** The reader goes first, since it can name the line and the likely fix. */
  private <T> Function<Node, @Nullable T> validated(Function<Node, @Nullable T> reader) {
    return node -> {
      T value = reader.apply(node);
      if (contract != null
          && node.document().mistakes() == 0
          && operation.mostBodyBytes() <= MOST_VALIDATED_BYTES) {
        contract.checkBody(node);
      }
      return value;
    };
  }

  /** The author of this call's writes, which are refused if they hand out more than is held. */
  public Author author(@Nullable String reason) {
    return author(reason, List.of(new Delegation.Need(scope(), operation.requirement())));
  }

  public Author author(@Nullable String reason, List<Delegation.Need> needs) {
    Vetting vetting = delegation.vetting(principal, address, needs);
    return new Author(
        principal.name(), address, reason != null ? reason : query("reason"), vetting);
  }
}

package io.portcullis.store;

import static java.util.Objects.requireNonNullElse;

import io.portcullis.policy.InvalidValueException;
import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.store.FactKey.CatalogKey;
import io.portcullis.store.FactKey.HoldingsKey;
import io.portcullis.store.FactKey.ResourceKey;
import io.portcullis.store.FactKey.TenantKey;
import io.vertx.sqlclient.Row;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A fact's key as SQL sees it. The global scope is the empty text, which is no tenant's id. */
public record KeyColumns(String kind, String scope, String name) {
  private static final Pattern ENCODED =
      Pattern.compile("([a-z]+):([0-9]{1,3}):(.*)", Pattern.DOTALL);

  static KeyColumns of(FactKey key) {
    String scope = column(key.scope());
    if (key instanceof HoldingsKey holdings) {
      return new KeyColumns("h", scope, holdings.subject().toString());
    }
    if (key instanceof ResourceKey resource) {
      return new KeyColumns("r", scope, resource.object().toString());
    }
    if (key instanceof FactKey.ApiKeyKey apiKey) {
      return new KeyColumns("k", scope, apiKey.id());
    }
    if (key instanceof FactKey.CutOffKey cutOff) {
      return new KeyColumns("o", scope, cutOff.subject().toString());
    }
    return new KeyColumns(key instanceof TenantKey ? "t" : "c", scope, "");
  }

  public static String column(Scope scope) {
    return requireNonNullElse(scope.tenant(), "");
  }

  public static Scope scopeOf(String column) {
    return column.isEmpty() ? Scope.GLOBAL : Scope.of(column);
  }

  /** Reads a row that starts with a scope and a subject. */
  public static HoldingsKey holdingsKey(Row row) {
    return new HoldingsKey(scopeOf(row.getString(0)), SubjectId.parse(row.getString(1)));
  }

  /** Reads a row that starts with a scope and an object. */
  public static ResourceKey resourceKey(Row row) {
    return new ResourceKey(scopeOf(row.getString(0)), ObjectId.parse(row.getString(1)));
  }

  /** The length of the scope says where the name begins, so nothing needs escaping. */
  String encode() {
    return kind + ':' + scope.length() + ':' + scope + name;
  }

  static @Nullable FactKey decode(String text) {
    Matcher parts = ENCODED.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    String rest = parts.group(3);
    int split = Math.min(Integer.parseInt(parts.group(2)), rest.length());
    try {
      FactKey key = key(parts.group(1), rest.substring(0, split), rest.substring(split));
      return key != null && key.encode().equals(text) ? key : null;
    } catch (InvalidValueException e) {
      return null;
    }
  }

  private static @Nullable FactKey key(String kind, String scope, String name) {
    return switch (kind) {
      case "c" -> new CatalogKey();
      case "t" -> new TenantKey(scope);
      case "h" -> new HoldingsKey(scopeOf(scope), SubjectId.parse(name));
      case "r" -> new ResourceKey(scopeOf(scope), ObjectId.parse(name));
      case "k" -> new FactKey.ApiKeyKey(name);
      case "o" -> new FactKey.CutOffKey(SubjectId.parse(name));
      default -> null;
    };
  }
}

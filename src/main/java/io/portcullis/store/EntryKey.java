package io.portcullis.store;

import static io.portcullis.policy.Text.quote;

import io.portcullis.policy.Names;
import io.portcullis.policy.ObjectId;
import io.portcullis.policy.Permission;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.store.Difference.Kind;

/**
 * Names one entry of the policy.
 *
 * @param scope where the entry stands; for a tenant, that tenant
 */
public record EntryKey(Kind kind, Scope scope, String name) {
  public static final EntryKey CONSTRAINTS =
      new EntryKey(Kind.CONSTRAINTS, Scope.GLOBAL, "constraints");

  public EntryKey {
    switch (kind) {
      case SUBJECT -> name = SubjectId.parse(name).toString();
      case RESOURCE -> name = ObjectId.parse(name).toString();
      case PERMISSION -> name = Permission.parse(name).toString();
      default -> Names.name(kind.word(), name);
    }
  }

  /** The entry that a name means to someone who works in a scope. */
  public static EntryKey of(Kind kind, Scope from, String name) {
    return switch (kind) {
      case ROLE, SUBJECT, RESOURCE -> new EntryKey(kind, from, name);
      case TENANT -> new EntryKey(kind, Scope.of(name), name);
      case CONSTRAINTS -> CONSTRAINTS;
      default -> new EntryKey(kind, Scope.GLOBAL, name);
    };
  }

  /** Whether it needs no declaring, and is merely empty while nothing is stored about it. */
  public boolean isImplicit() {
    return kind == Kind.SUBJECT || kind == Kind.RESOURCE || kind == Kind.CONSTRAINTS;
  }

  /** The cached fact that holds the entry. */
  public FactKey fact() {
    return new Difference(kind, scope, name, null, null).fact();
  }

  @Override
  public String toString() {
    return kind.word() + " " + quote(name) + (kind == Kind.ROLE ? " of " + scope : "");
  }
}

package io.portcullis.bench;

import io.portcullis.engine.CompiledCatalog;
import io.portcullis.engine.CompiledHoldings;
import io.portcullis.engine.CompiledTenant;
import io.portcullis.engine.Engine;
import io.portcullis.engine.Facts;
import io.portcullis.engine.Question;
import io.portcullis.format.PolicyReader;
import io.portcullis.json.Document;
import io.portcullis.policy.Caller;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Holdings;
import io.portcullis.policy.Permission;
import io.portcullis.policy.Requirement;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenancy;
import io.portcullis.policy.Tenant;

/** The engine's decision, for a member of a tenant. */
public class DecisionBenchmark extends Decisions<Question> {
  private static final Caller CALLER = Caller.of(SubjectId.parse("user:alice"));

  private Facts facts;

  @Override
  void load(Grants held) {
    facts = factsOf(catalogOf(held), holdingsOf(held));
  }

  @Override
  Question prepare(String permission) {
    return questionOf(permission);
  }

  @Override
  boolean allows(Question question) {
    return Engine.decide(facts, question).isAllowed();
  }

  static Catalog catalogOf(Grants held) {
    return PolicyReader.catalog(Document.parse("catalog", held.catalogJson()).root());
  }

  static Holdings holdingsOf(Grants held) {
    return PolicyReader.holdings(Document.parse("holdings", held.holdingsJson()).root());
  }

  static Facts factsOf(Catalog catalog, Holdings holdings) {
    return new Facts(
        Tenancy.DEFAULT,
        Scope.of("acme"),
        CompiledCatalog.of(catalog),
        CompiledTenant.of(Tenant.EMPTY),
        CompiledHoldings.NONE,
        CompiledHoldings.of(holdings));
  }

  static Question questionOf(String permission) {
    return Question.of(
        CALLER, new Requirement.HasPermission(Permission.parse(permission), null), 0);
  }
}

package io.portcullis.engine;

import io.portcullis.format.PolicyReader;
import io.portcullis.format.RequirementReader;
import io.portcullis.json.Document;
import io.portcullis.json.Node;
import io.portcullis.policy.Caller;
import io.portcullis.policy.Policy;
import io.portcullis.policy.Scope;
import io.portcullis.policy.SubjectId;
import io.portcullis.policy.Tenancy;
import io.portcullis.testing.RandomModel;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;

/** Asks questions of a policy, both written as JSON with apostrophes for quotes. */
record Asking(PolicyFacts policy, Caller caller, Scope scope, long now) {
  static Asking about(String policy) {
    return about(policy, Tenancy.DEFAULT);
  }

  static Asking about(String json, Tenancy tenancy) {
    Policy policy = read(json, root -> PolicyReader.readComplete(root, RandomModel.NOW));
    Caller caller = Caller.of(SubjectId.parse("user:alice"));
    return new Asking(new PolicyFacts(policy, tenancy), caller, Scope.GLOBAL, RandomModel.NOW);
  }

  private static <T> T read(String json, Function<Node, T> reader) {
    Document document = Document.parse("test", json.replace('\'', '"').replace('`', '\''));
    T value = reader.apply(document.root());
    document.check();
    return value;
  }

  Asking in(String tenant) {
    return new Asking(policy, caller, Scope.of(tenant), now);
  }

  Asking at(String instant) {
    return new Asking(policy, caller, scope, Instant.parse(instant).toEpochMilli());
  }

  Asking as(Caller other) {
    return new Asking(policy, other, scope, now);
  }

  Question question(String requirement) {
    return Question.of(caller, read(requirement, RequirementReader::read), now);
  }

  Facts facts() {
    return policy.facts(caller.subject(), scope);
  }

  Reason decide(String requirement) {
    return policy.decide(scope, question(requirement));
  }

  List<String> explain(String requirement) {
    return Explanations.of(policy, scope, question(requirement)).lines();
  }
}

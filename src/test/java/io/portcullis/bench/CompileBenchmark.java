package io.portcullis.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.portcullis.engine.Engine;
import io.portcullis.engine.Question;
import io.portcullis.policy.Catalog;
import io.portcullis.policy.Holdings;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** From a subject's grants and roles as values to its first decision, with nothing kept. */
@State(org.openjdk.jmh.annotations.Scope.Thread)
public class CompileBenchmark {
  private static final int QUESTIONS = 16;

  @Param("1000")
  public int grants;

  private Catalog catalog;
  private Holdings holdings;
  private Rota<Question> questions;

  @Setup
  public void setUp() {
    Grants held = new Grants(grants);
    catalog = DecisionBenchmark.catalogOf(held);
    holdings = DecisionBenchmark.holdingsOf(held);
    List<Question> prepared = new ArrayList<>();
    for (Grants.Ask ask : held.asks(Grants.MIXED, QUESTIONS)) {
      Question question = DecisionBenchmark.questionOf(ask.permission());
      assertThat(allows(question)).as(ask.permission()).isEqualTo(ask.allowed());
      prepared.add(question);
    }
    questions = new Rota<>(prepared);
  }

  @Benchmark
  public boolean compile() {
    return allows(questions.next());
  }

  private boolean allows(Question question) {
    return Engine.decide(DecisionBenchmark.factsOf(catalog, holdings), question).isAllowed();
  }
}

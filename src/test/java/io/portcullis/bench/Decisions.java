package io.portcullis.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * One warm decision, put to each library in the same way.
 *
 * @param <Q> a question as the library likes it best, parsed before the clock starts
 */
@State(org.openjdk.jmh.annotations.Scope.Thread)
public abstract class Decisions<Q> {
  private static final int QUESTIONS = 1024;

  @Param("1000")
  public int grants;

  @Param(Grants.MIXED)
  public String way;

  private Rota<Q> questions;

  abstract void load(Grants held);

  abstract Q prepare(String permission);

  abstract boolean allows(Q question);

  @Setup
  public void setUp() {
    Grants held = new Grants(grants);
    load(held);
    List<Q> prepared = new ArrayList<>();
    for (Grants.Ask ask : held.asks(way, QUESTIONS)) {
      Q question = prepare(ask.permission());
      assertThat(allows(question)).as(ask.permission()).isEqualTo(ask.allowed());
      prepared.add(question);
    }
    questions = new Rota<>(prepared);
  }

  @Benchmark
  public boolean decide() {
    return allows(questions.next());
  }
}

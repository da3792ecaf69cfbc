package io.portcullis.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Queue;
import org.junit.jupiter.api.Test;

class ShedderTest {
  private static final long MILLISECOND = 1_000_000;

  private final Queue<Runnable> tasks = new ArrayDeque<>();
  private long now;
  private final Shedder shedder = new Shedder(tasks::add, () -> now);

  @Test
  void theBacklogOfAHiccupIsServedInFull() {
    assertThat(refusedInTurn(1000, MILLISECOND / 5)).isZero();
    assertThat(refusedInTurn(1000, MILLISECOND / 5)).isZero();
    assertThat(refusedInTurn(1000, MILLISECOND / 5)).isZero();
  }

  @Test
  void burstsWithAsLongAPauseBetweenAreServedInFull() {
    for (int i = 0; i < 10; i++) {
      assertThat(refusedInTurn(1000, MILLISECOND)).isZero();
      now += 1000 * MILLISECOND;
    }
  }

  @Test
  void aShortTurnDoesNotEndAnOverload() {
    refusedInTurn(1000, MILLISECOND);

    assertThat(refusedInTurn(10, MILLISECOND)).isZero();
    assertThat(refusedInTurn(1000, MILLISECOND)).isEqualTo(1000 - Shedder.MANY_REQUESTS);
  }

  @Test
  void aLongOverloadIsForgottenInHalfASecond() {
    for (int i = 0; i < 60; i++) {
      refusedInTurn(1000, MILLISECOND);
    }
    now += 500 * MILLISECOND;

    assertThat(refusedInTurn(1000, MILLISECOND)).isZero();
  }

  @Test
  void lastingExcessIsRefusedUntilItEnds() {
    refusedInTurn(1000, MILLISECOND);

    assertThat(refusedInTurn(1000, MILLISECOND)).isEqualTo(1000 - Shedder.MANY_REQUESTS);
    assertThat(refusedInTurn(1000, MILLISECOND / 10)).isEqualTo(499);
    assertThat(refusedInTurn(400, MILLISECOND / 10)).isZero();
  }

  @Test
  void fewRequestsAreNeverRefusedHoweverSlowTheMachine() {
    refusedInTurn(Shedder.MANY_REQUESTS, 100 * MILLISECOND);

    assertThat(refusedInTurn(Shedder.MANY_REQUESTS, 100 * MILLISECOND)).isZero();
  }

  private int refusedInTurn(int requests, long nanosEach) {
    int refused = 0;
    for (int i = 0; i < requests; i++) {
      refused += shedder.refuses() ? 1 : 0;
      now += nanosEach;
    }
    tasks.remove().run();
    return refused;
  }
}

package io.portcullis.bench;

import java.util.ArrayList;
import java.util.List;

/** Hands out inputs in turn, so that no two calls in a row ask the same and nothing is constant. */
public final class Rota<T> {
  private final List<T> inputs;
  private int position;

  public Rota(List<T> inputs) {
    this.inputs = new ArrayList<>(inputs);
  }

  public T next() {
    position = position + 1 < inputs.size() ? position + 1 : 0;
    return inputs.get(position);
  }
}

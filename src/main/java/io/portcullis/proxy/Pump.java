package io.portcullis.proxy;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.streams.ReadStream;
import io.vertx.core.streams.WriteStream;

/**
 * Moves bytes from one stream to another, reading only as fast as they can be written. Unlike
 * Vert.x's pipe it can be held, and it tells whether anything has moved.
 */
final class Pump {
  /** Where the bytes come from. */
  interface Source {
    void setPaused(boolean paused);

    static Source of(ReadStream<Buffer> stream) {
      return paused -> {
        if (paused) {
          stream.pause();
        } else {
          stream.resume();
        }
      };
    }
  }

  /** Where the bytes go. */
  interface Sink {
    /** Takes a chunk, and tells whether there is room for more. */
    boolean write(Buffer chunk);

    void whenDrained(Runnable action);

    static Sink of(WriteStream<Buffer> stream) {
      return new Sink() {
        @Override
        public boolean write(Buffer chunk) {
          stream.write(chunk);
          return !stream.writeQueueFull();
        }

        @Override
        public void whenDrained(Runnable action) {
          stream.drainHandler(drained -> action.run());
        }
      };
    }
  }

  private final Source from;
  private final Sink to;
  private boolean full;
  private boolean held;
  private boolean unthrottled;
  private boolean sourceEnded;
  private boolean moved;

  /** The owner handles the source's events, and calls {@link #write} with each chunk. */
  Pump(Source from, Sink to) {
    this.from = from;
    this.to = to;
    to.whenDrained(this::onDrained);
  }

  void write(Buffer chunk) {
    moved = true;
    if (!to.write(chunk) && !full) {
      full = true;
      adjust();
    }
  }

  /** Whether it is waiting for the destination. */
  boolean isFull() {
    return full;
  }

  /** Whether bytes have moved since this was last asked. */
  boolean hasMoved() {
    boolean answer = moved;
    moved = false;
    return answer;
  }

  void hold(boolean hold) {
    held = hold;
    adjust();
  }

  /**
   * Takes all that is left, because the source's connection is closing and Vert.x drops what a
   * paused connection has read. That is no more than the socket's buffer held.
   */
  void unthrottle() {
    unthrottled = true;
    adjust();
  }

  /** The source may no longer be paused or resumed. */
  void detach() {
    sourceEnded = true;
  }

  private void onDrained() {
    moved = true;
    full = false;
    adjust();
  }

  private void adjust() {
    if (!sourceEnded) {
      from.setPaused(!unthrottled && (full || held));
    }
  }
}

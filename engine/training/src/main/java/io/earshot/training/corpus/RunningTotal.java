package io.earshot.training.corpus;

import java.util.function.DoubleConsumer;

/** Adds up what any thread gives it, and tells a listener each sum, one at a time. */
public final class RunningTotal implements DoubleConsumer {
  private final DoubleConsumer listener;
  private double total;

  /** Starts from 0. */
  public RunningTotal(DoubleConsumer listener) {
    this.listener = listener;
  }

  @Override
  public synchronized void accept(double more) {
    total += more;
    listener.accept(total);
  }
}

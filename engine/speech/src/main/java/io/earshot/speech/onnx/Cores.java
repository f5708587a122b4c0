package io.earshot.speech.onnx;

import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/**
 * Shares the processor's cores among the work on neural networks. More of it at once would only
 * take more memory. Urgent work never waits: other work gives way to it between two runs.
 */
public final class Cores {
  private enum Standing {
    OUTSIDE,
    IN_TURN,
    URGENT
  }

  @SuppressWarnings("serial") // Never serialised.
  private static final class FreeCores extends Semaphore {
    FreeCores() {
      super(Runtime.getRuntime().availableProcessors(), true);
    }

    void takeAtOnce() {
      reducePermits(1);
    }
  }

  private static final FreeCores FREE = new FreeCores();
  private static final ThreadLocal<Standing> STANDING =
      ThreadLocal.withInitial(() -> Standing.OUTSIDE);

  private Cores() {}

  /** Does work when a core is free. */
  public static <T> T inTurn(Supplier<T> work) {
    return as(Standing.IN_TURN, FREE::acquireUninterruptibly, work);
  }

  /** Does work at once, since live audio waits for it. */
  public static <T> T urgently(Supplier<T> work) {
    return as(Standing.URGENT, FREE::takeAtOnce, work);
  }

  /** Waits for another turn if urgent work has taken this thread's core. */
  static void giveWay() {
    if (FREE.availablePermits() < 0 && STANDING.get() == Standing.IN_TURN) {
      FREE.release();
      FREE.acquireUninterruptibly();
    }
  }

  private static <T> T as(Standing standing, Runnable takeCore, Supplier<T> work) {
    if (STANDING.get() != Standing.OUTSIDE) {
      return work.get();
    }
    takeCore.run();
    STANDING.set(standing);
    try {
      return work.get();
    } finally {
      STANDING.remove();
      FREE.release();
    }
  }
}

package io.earshot.speech.onnx;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class CoresTest {
  @Test
  @Timeout(120)
  void urgentWorkStartsAtOnceAndOneOtherWaitsUntilItEnds() throws InterruptedException {
    int cores = Runtime.getRuntime().availableProcessors();
    var started = new CountDownLatch(cores);
    var nextRun = new Semaphore(0);
    var passed = new Semaphore(0);
    var end = new Semaphore(0);
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < cores; i++) {
      threads.add(
          new Thread(
              () ->
                  Cores.inTurn(
                      () -> {
                        started.countDown();
                        nextRun.acquireUninterruptibly();
                        Cores.giveWay();
                        passed.release();
                        end.acquireUninterruptibly();
                        return null;
                      })));
      threads.get(i).start();
    }
    started.await();

    int passedMeanwhile =
        Cores.urgently(
            () -> {
              nextRun.release();
              while (nextRun.availablePermits() > 0
                  || threads.stream().anyMatch(one -> one.getState() != Thread.State.WAITING)) {
                Thread.onSpinWait();
              }
              return Cores.inTurn(passed::availablePermits);
            });
    passed.acquire();
    nextRun.release(cores);
    end.release(cores);

    assertThat(passedMeanwhile).isZero();
    for (Thread thread : threads) {
      thread.join();
    }
  }
}

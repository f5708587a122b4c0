package io.earshot.server;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.Daemons;
import io.earshot.net.StopSignal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.kafka.clients.producer.Producer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The resources that a server has opened, which are closed in reverse order. */
final class Resources implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Resources.class);
  private static final Duration FIRST_PAUSE = Duration.ofSeconds(3);

  interface Task {
    void run() throws InterruptedException;
  }

  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  synchronized <T extends AutoCloseable> T keep(T resource) {
    opened.push(resource);
    return resource;
  }

  /** A producer that is given a moment to finish when it is closed. */
  Producer<String, byte[]> producer(Cluster cluster, Duration linger) {
    Producer<String, byte[]> producer = cluster.newProducer(linger);
    keep(() -> producer.close(Duration.ofSeconds(2)));
    return producer;
  }

  /** Repeats a task on its own thread until closed, even after it fails. */
  void repeat(Duration interval, Task task) {
    repeat(() -> interval, task);
  }

  /** Repeats a task while a condition holds. Its first run comes soon after that begins. */
  void repeatWhile(BooleanSupplier condition, Duration interval, Task task) {
    var hasRun = new AtomicBoolean();
    repeat(
        () -> hasRun.get() ? interval : ObjectUtils.min(interval, FIRST_PAUSE),
        () -> {
          hasRun.set(condition.getAsBoolean());
          if (hasRun.get()) {
            task.run();
          }
        });
  }

  private void repeat(Supplier<Duration> pause, Task task) {
    var stop = new StopSignal();
    keep(stop::stop);
    Daemons.named("earshot-task")
        .newThread(
            () -> {
              while (stop.pause(pause.get())) {
                try {
                  task.run();
                } catch (InterruptedException e) {
                  return;
                } catch (RuntimeException e) {
                  LOG.debug("A periodic task failed, and will be retried", e);
                }
              }
            })
        .start();
  }

  @Override
  public synchronized void close() {
    while (!opened.isEmpty()) {
      try {
        opened.pop().close();
      } catch (Exception e) {
        LOG.warn("A component did not stop cleanly: {}", e.toString());
      }
    }
  }
}

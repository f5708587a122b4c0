package io.earshot.kafka.stream;

import io.earshot.kafka.Cluster;
import java.time.Duration;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Waits for the next record of a consumer that has long had none. That consumer would fetch twice a
 * second, since a longer fetch would hold up its other partitions while it is busy. This asks with
 * a second consumer, whose fetch the broker answers only when there is a record.
 */
public final class InputWatch implements AutoCloseable {
  /** Longer than any commit interval, and than most commands, whose end a long poll delays. */
  public static final Duration IDLE_AFTER = Duration.ofSeconds(30);

  private final Cluster cluster;
  private @Nullable Consumer<String, byte[]> watcher;

  public InputWatch(Cluster cluster) {
    this.cluster = cluster;
  }

  /**
   * Returns false if the time passes without a record for the consumer, and true as soon as there
   * may be one. Call {@link #close} when the consumer has taken records.
   */
  public boolean await(Consumer<?, ?> idle, Duration timeout) {
    try {
      if (watcherOf(idle).poll(timeout).isEmpty()) {
        return false;
      }
    } catch (KafkaException e) {
      // The consumer will meet the same fault, and its owner knows what to do.
    }
    close();
    return true;
  }

  /** The next wait begins anew, where the consumer then is. */
  @Override
  public void close() {
    if (watcher != null) {
      watcher.close(CloseOptions.timeout(Duration.ZERO));
      watcher = null;
    }
  }

  private Consumer<String, byte[]> watcherOf(Consumer<?, ?> idle) {
    if (watcher != null && watcher.assignment().equals(idle.assignment())) {
      return watcher;
    }
    close();
    Consumer<String, byte[]> fresh = cluster.newFollower();
    watcher = fresh;
    fresh.assign(idle.assignment());
    idle.assignment().forEach(own -> fresh.seek(own, idle.position(own, Duration.ZERO)));
    return fresh;
  }
}

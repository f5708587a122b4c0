package io.earshot.query;

import io.earshot.pipeline.Daemons;
import io.earshot.pipeline.cluster.Cluster;
import io.earshot.pipeline.cluster.Records;
import io.earshot.pipeline.cluster.TopicFollower;
import io.earshot.pipeline.cluster.Topics;
import io.earshot.schemas.DeadLetter;
import java.time.Instant;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Counts the dead letters on their topic, from any process, and keeps the reasons of the last. */
final class DeadLetterWatch implements AutoCloseable {
  private static final int KEPT = 10;

  /** A dead letter without its record. */
  record Letter(String time, String topic, String reason) {}

  /** How many there are, and the last few, newest first. */
  record Summary(long count, List<Letter> latest) {}

  private final Supplier<TopicFollower> followers;
  private final Deque<Letter> latest = new ConcurrentLinkedDeque<>();
  private final AtomicLong count = new AtomicLong();
  private @Nullable TopicFollower follower;

  DeadLetterWatch(Cluster cluster, Records records) {
    followers =
        () ->
            new TopicFollower(
                cluster,
                Topics.DEAD_LETTERS,
                record -> {
                  DeadLetter letter =
                      records.read(record.topic(), record.value(), DeadLetter.class);
                  latest.push(
                      new Letter(
                          Json.time(Instant.ofEpochMilli(record.timestamp())),
                          letter.getTopic(),
                          letter.getReason()));
                  if (count.incrementAndGet() > KEPT) {
                    latest.removeLast();
                  }
                });
  }

  /** The topic is read from the first call on. */
  synchronized Summary summary() {
    if (follower == null) {
      follower = followers.get();
      follower.catchUp();
      follower.follow(Daemons.named("earshot-dead-letters"));
    }
    return new Summary(count.get(), List.copyOf(latest));
  }

  @Override
  public synchronized void close() {
    if (follower != null) {
      follower.close();
    }
  }
}

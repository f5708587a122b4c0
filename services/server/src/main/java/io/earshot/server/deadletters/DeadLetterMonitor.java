package io.earshot.server.deadletters;

import io.earshot.kafka.Daemons;
import io.earshot.kafka.TopicFollower;
import io.earshot.kafka.Topics;
import io.earshot.query.IndexUnavailableException;
import io.earshot.schemas.DeadLetter;
import io.earshot.server.http.Json;
import java.time.Instant;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Counts the dead letters on their topic, and keeps the reasons of the latest. */
public final class DeadLetterMonitor implements AutoCloseable {
  private static final int KEPT = 10;

  /** A dead letter without its record. */
  record Letter(String time, String topic, String reason) {}

  /** How many there are, and the last few, newest first. */
  public record Summary(long count, List<Letter> latest) {}

  private final DeadLetters letters;
  private @Nullable Count current;

  public DeadLetterMonitor(DeadLetters letters) {
    this.letters = letters;
  }

  /** The topic is read from the first call on, and again once letters have been deleted. */
  public synchronized Summary summary() {
    if (current == null || current.isStale) {
      close();
      current = new Count();
      current.follower.catchUp();
      current.isStale = false;
      current.follower.follow(Daemons.named("earshot-dead-letters"));
    }
    return new Summary(current.count.get(), List.copyOf(current.latest));
  }

  @Override
  public synchronized void close() {
    if (current != null) {
      current.follower.close();
    }
  }

  private final class Count {
    private final Deque<Letter> latest = new ConcurrentLinkedDeque<>();
    private final AtomicLong count = new AtomicLong();
    private Predicate<DeadLetter> deleted = letters.deleted();
    private volatile boolean isStale = true;
    private final TopicFollower follower =
        new TopicFollower(
            letters.cluster(), Topics.DEAD_LETTERS, this::add, tombstone -> isStale = true);

    private void add(ConsumerRecord<String, byte[]> record) {
      DeadLetter letter = letters.records().read(record, DeadLetter.class);
      if (!isKnownToBeDeleted(letter)) {
        latest.push(
            new Letter(
                Json.time(Instant.ofEpochMilli(record.timestamp())),
                letter.getTopic(),
                letter.getReason()));
        if (count.incrementAndGet() > KEPT) {
          latest.removeLast();
        }
      }
    }

    /** The status page matters most when a partition is down, so it must not fail then. */
    private boolean isKnownToBeDeleted(DeadLetter letter) {
      try {
        return deleted.test(letter);
      } catch (IndexUnavailableException e) {
        deleted = unknown -> false;
        return false;
      }
    }
  }
}

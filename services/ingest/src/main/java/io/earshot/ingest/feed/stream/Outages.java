package io.earshot.ingest.feed.stream;

import io.earshot.kafka.ConfigurationTopic;
import io.earshot.schemas.Feed;
import io.earshot.schemas.Outage;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Records when feeds delivered no audio. Like recordings, outages are kept after their feed is
 * removed.
 */
public final class Outages {
  /** The reason of an outage that the user asked for. */
  public static final String PAUSED = "the feed was paused";

  private static final int MAX_STARTS = 16;

  private final ConfigurationTopic.Table<Outage> table;
  private final ConfigurationTopic.Table<Feed> feeds;

  /** For each feed, the start times of the latest recordings that this process wrote. */
  private final Map<String, NavigableSet<Instant>> starts = new ConcurrentHashMap<>();

  public Outages(ConfigurationTopic configuration) {
    table = configuration.table(Outage.class);
    feeds = configuration.table(Feed.class);
  }

  /** Whether the outage is this feed's, and not that of an earlier one with its id. */
  public static boolean isOf(Feed feed, Outage outage) {
    if (outage.getFeedAddedAt() != null) {
      return outage.getFeedAddedAt().equals(feed.getAddedAt());
    }
    // Release 0.1.0 did not store that, but a removed feed left only outages that had ended.
    return outage.getEnd() == null || !outage.getEnd().isBefore(feed.getAddedAt());
  }

  /** Begins an outage, unless one is going on. */
  synchronized void lost(String feed, @Nullable Integer channels, Instant at, String reason) {
    if (open(feed).isEmpty()) {
      add(feed, channels, at, null, reason);
    }
  }

  /** Where the feed's audio ends, if it has had some and has none now. */
  Optional<RecordingSink.Place> place(String feed) {
    return open(feed)
        .filter(outage -> outage.getChannels() != null)
        .map(
            outage ->
                new RecordingSink.Place(outage.getStart(), outage.getReason().equals(PAUSED)));
  }

  /** Makes the pause the reason of an outage that is going on. */
  public synchronized void paused(String feed) {
    open(feed).ifPresent(outage -> put(Outage.newBuilder(outage).setReason(PAUSED).build()));
  }

  /** Forgets an outage that is going on, since no audio is missing after all. */
  synchronized void cancel(String feed) {
    open(feed).ifPresent(outage -> table.remove(key(outage)));
  }

  /**
   * Records the outage after a recording that was left open. It may be over by now.
   *
   * @param began the recording's start
   */
  public synchronized void lostEarlier(
      String feed, int channels, Instant began, Instant at, String reason) {
    Instant back = starts.getOrDefault(feed, new TreeSet<>()).higher(began);
    if (back == null) {
      cancel(feed);
    }
    if (back == null || back.isAfter(at)) {
      add(feed, channels, at, back, reason);
    }
  }

  /** Ends the outage, or forgets it if the new audio reaches back to its start. */
  synchronized void resumed(String feed, Instant from) {
    NavigableSet<Instant> latest = starts.computeIfAbsent(feed, unseen -> new TreeSet<>());
    if (latest.add(from) && latest.size() > MAX_STARTS) {
      latest.pollFirst();
    }
    open(feed)
        .ifPresent(
            outage -> {
              if (from.isAfter(outage.getStart())) {
                put(Outage.newBuilder(outage).setEnd(from).build());
              } else {
                table.remove(key(outage));
              }
            });
  }

  /**
   * Drops a removed feed's open outage, and ties its past ones to it, since the id may be reused.
   */
  public synchronized void removed(Feed feed) {
    for (Outage outage : table.under(feed.getId() + "/").values()) {
      if (outage.getEnd() == null) {
        table.remove(key(outage));
      } else if (outage.getFeedAddedAt() == null && isOf(feed, outage)) {
        put(stamped(Outage.newBuilder(outage), feed));
      }
    }
    release(feed.getId());
  }

  /** Forgets a feed that has moved to another process. */
  public void release(String feed) {
    starts.remove(feed);
  }

  /**
   * Records a finished outage, whose end is the start of a recording that any process may be
   * writing.
   */
  public synchronized void lostBetween(
      String feed, int channels, Instant from, Instant to, String reason) {
    if (to.isAfter(from)) {
      add(feed, channels, from, to, reason);
    }
  }

  private Optional<Outage> open(String id) {
    Optional<Feed> feed = feeds.get(id);
    return table.under(id + "/").values().stream()
        .filter(each -> each.getEnd() == null && feed.isPresent() && isOf(feed.get(), each))
        .findFirst();
  }

  private void add(
      String id, @Nullable Integer channels, Instant start, @Nullable Instant end, String reason) {
    Outage.Builder outage =
        Outage.newBuilder()
            .setFeed(id)
            .setChannels(channels)
            .setStart(start)
            .setEnd(end)
            .setReason(reason);
    feeds.get(id).ifPresent(feed -> put(stamped(outage, feed)));
  }

  private static Outage stamped(Outage.Builder outage, Feed feed) {
    return outage.setFeedAddedAt(feed.getAddedAt()).setLabels(feed.getLabels()).build();
  }

  private void put(Outage outage) {
    table.put(key(outage), outage);
  }

  private static String key(Outage outage) {
    return "%s/%015d".formatted(outage.getFeed(), outage.getStart().toEpochMilli());
  }
}

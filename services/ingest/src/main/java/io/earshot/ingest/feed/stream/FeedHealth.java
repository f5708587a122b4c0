package io.earshot.ingest.feed.stream;

import io.earshot.kafka.ConfigurationTopic;
import io.earshot.schemas.FeedStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one feed's status and outages. Only changes are written. */
public final class FeedHealth {
  private static final Logger LOG = LoggerFactory.getLogger(FeedHealth.class);
  private static final Duration LAG_MEMORY = Duration.ofSeconds(10);

  private static final String FINISHED = "finished";
  private static final String OFF_AIR = "it has ended, and will be heard if it begins again";

  private final String feed;
  private final ConfigurationTopic.Table<FeedStatus> statuses;
  private final Outages outages;

  /** Whether another process has taken the feed over, and so writes its status now. */
  private final BooleanSupplier isElsewhere;

  private volatile Duration lag = Duration.ZERO;
  private volatile Instant lagSeen = Instant.MIN;

  /** How many streams are being pushed to the feed. */
  public final AtomicInteger streams = new AtomicInteger();

  public FeedHealth(
      String feed,
      ConfigurationTopic.Table<FeedStatus> statuses,
      Outages outages,
      BooleanSupplier isElsewhere) {
    this.isElsewhere = isElsewhere;
    this.feed = feed;
    this.statuses = statuses;
    this.outages = outages;
  }

  public void set(String state) {
    set(state, null, null);
  }

  public void down(String reason) {
    set("down", reason, Alarms.CONNECTION_LOST);
  }

  public synchronized void set(String state, @Nullable String reason, @Nullable String alarm) {
    FeedStatus last = statuses.get(feed).orElse(null);
    boolean isSame =
        last != null && last.getState().equals(state) && Objects.equals(last.getAlarm(), alarm);
    if (isElsewhere.getAsBoolean()
        || (last != null && isSame && Objects.equals(last.getReason(), reason))) {
      return;
    }
    if (alarm != null) {
      LOG.warn("The feed {} has an alarm: {}", feed, reason);
    }
    Instant now = Instant.now();
    Optional<FeedStatus> same = Optional.ofNullable(isSame ? last : null);
    statuses.put(
        feed,
        new FeedStatus(
            state,
            same.map(FeedStatus::getSince).orElse(now),
            reason,
            alarm,
            reason == null ? null : same.map(FeedStatus::getReasonSince).orElse(now)));
  }

  /** Sets a state, but leaves the reason if the feed is in that state already. */
  public void enter(String state) {
    if (statuses.get(feed).filter(status -> status.getState().equals(state)).isEmpty()) {
      set(state);
    }
  }

  /** For a source that has been heard to its end. */
  public void finished() {
    outages.cancel(feed);
    set(FINISHED);
  }

  /** For a source that was live, and says that it is over. */
  public void offAir() {
    set(FINISHED, OFF_AIR, null);
  }

  /** Whether it is finished or off the air. That outlasts a restart. */
  public boolean hasEnded() {
    return statuses.get(feed).filter(status -> status.getState().equals(FINISHED)).isPresent();
  }

  public boolean isOffAir() {
    return hasEnded() && statuses.get(feed).map(FeedStatus::getReason).isPresent();
  }

  /** Where the feed's audio ends, if it has had some and has none now. */
  public Optional<RecordingSink.Place> place() {
    return outages.place(feed);
  }

  void resumed(Instant from) {
    outages.resumed(feed, from);
  }

  public void lost(@Nullable Integer channels, Instant at, String reason) {
    if (!isElsewhere.getAsBoolean()) {
      outages.lost(feed, channels, at, reason);
    }
  }

  /** Notes that what was said up to a time has been transcribed. */
  void transcribed(Instant spoken) {
    lagSeen = Instant.now();
    lag = Duration.between(spoken, lagSeen);
  }

  /** The delay of the latest transcript; 0 if there has been none lately. */
  public double lagSeconds() {
    return Instant.now().isAfter(lagSeen.plus(LAG_MEMORY))
        ? 0
        : Math.max(0, lag.toMillis() / 1000.0);
  }
}

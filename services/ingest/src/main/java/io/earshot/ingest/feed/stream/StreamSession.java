package io.earshot.ingest.feed.stream;

import io.earshot.audio.AudioReader;
import io.earshot.ingest.feed.clock.ArrivalClock;
import io.earshot.schemas.Feed;
import io.earshot.schemas.Transcript;
import io.earshot.search.lattice.Place;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One connection of a feed: sends its recordings to the live lane, and keeps the feed's health. */
public final class StreamSession implements RecordingSink {
  /** Gives the listener for each new recording's transcripts. */
  public interface Follower {
    LiveTranscripts.Listener follow(StreamRecording recording);
  }

  private final LiveContext lane;
  private final Feed feed;
  private final FeedHealth health;
  private final int rate;
  private final Follower follower;
  private final StreamWriter writer;
  private volatile @Nullable StreamRecording recording;
  private long silentSamples;
  private volatile @Nullable Boolean wasDead;

  public StreamSession(
      LiveContext lane, Feed feed, FeedHealth health, int rate, Follower follower) {
    this.lane = lane;
    this.feed = feed;
    this.health = health;
    this.rate = rate;
    this.follower = follower;
    var delivery =
        feed.getUrl() == null ? ArrivalClock.Delivery.PUSHED : ArrivalClock.Delivery.PULLED;
    writer = new StreamWriter(this, rate, InstantSource.system(), delivery);
    lane.sessions().add(this);
  }

  public StreamWriter writer() {
    return writer;
  }

  /** Ends the recording and the stream. A reason begins a gap. */
  public void close(@Nullable String reason) throws InterruptedException {
    writer.stop();
    lane.sessions().remove(this);
    try {
      writer.end(reason);
    } finally {
      Optional.ofNullable(recording).ifPresent(StreamRecording::release);
    }
  }

  /** For a source that stays connected but gives no audio. Any thread may call this. */
  public void checkForStall() {
    int limit = feed.getDeadAirSeconds();
    if (limit > 0 && health.streams.get() <= 1 && writer.stalledSeconds() > limit) {
      wasDead = null;
      health.set(
          writer.hasAudio() ? "live" : "connecting",
          "it has sent no audio for over " + limit + " seconds",
          Alarms.DEAD_AIR);
    }
  }

  @Override
  public void arrived(int samples, boolean isSilent) {
    lane.log().reserve().require();
    silentSamples = isSilent ? silentSamples + samples : 0;
    int limit = feed.getDeadAirSeconds();
    boolean isDead = limit > 0 && silentSamples >= (long) limit * rate;
    if (wasDead == null || wasDead != isDead) {
      wasDead = isDead;
      health.set(
          "live",
          isDead ? "it has been silent for over " + limit + " seconds" : null,
          isDead ? Alarms.DEAD_AIR : null);
    }
  }

  @Override
  public void begin(Instant time, int channels) {
    var next = new StreamRecording(lane, feed, rate, channels, time);
    // The last may have failed to open.
    Optional.ofNullable(recording).ifPresent(StreamRecording::release);
    recording = next;
    next.open();
    health.resumed(next.anchor);
    LiveTranscripts.Listener own = follower.follow(next);
    var count = new SegmentCount(channels);
    lane.transcripts()
        .listen(
            next.id,
            event -> {
              if (event.getBody() instanceof Transcript transcript) {
                long millis = transcript.getSpan().getOwnedEnd() * 1000 / AudioReader.SAMPLE_RATE;
                health.transcribed(next.anchor.plusMillis(millis));
              }
              own.onEvent(event);
              if (count.isCompletedBy(event)) {
                lane.transcripts().forget(next.id);
              }
            });
  }

  @Override
  public void write(short[][] samples, int patienceSeconds) throws InterruptedException {
    Objects.requireNonNull(recording).write(samples, patienceSeconds, false);
  }

  @Override
  public void end(short[][] last, @Nullable String reason) throws InterruptedException {
    StreamRecording open = Objects.requireNonNull(recording);
    try {
      open.write(last, 0, true);
      if (reason != null) {
        health.lost(open.channels, open.end(), reason);
      }
      // Only now, so that after a crash in between the gap is still found.
      lane.open().remove(open.id);
    } finally {
      open.release();
    }
    if (open.isRefused) {
      lane.transcripts().forget(open.id);
    }
  }

  @Override
  public void missed(Instant from, @Nullable Instant to, String reason) {
    health.lost(null, from, reason);
    Optional.ofNullable(to).ifPresent(health::resumed);
  }

  @Override
  public boolean isRefused() {
    return Objects.requireNonNull(recording).isRefused;
  }

  /** A recording that a crash left open has no known end until the index has all of it. */
  @Override
  public boolean knowsPlace() {
    return lane.writing().keySet().containsAll(lane.open().under(feed.getId() + "/").keySet());
  }

  @Override
  public Optional<Place> awaitPlace(Duration patience, BooleanSupplier isWanted)
      throws InterruptedException {
    Instant deadline = Instant.now().plus(patience);
    while (!knowsPlace() && isWanted.getAsBoolean() && Instant.now().isBefore(deadline)) {
      Thread.sleep(100);
    }
    return health.place();
  }

  @Override
  public void throttle(double seconds, BooleanSupplier isWanted) throws InterruptedException {
    lane.overloadPolicy().admitEarly(seconds, isWanted);
  }
}

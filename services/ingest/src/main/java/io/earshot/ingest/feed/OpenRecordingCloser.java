package io.earshot.ingest.feed;

import io.earshot.catalog.RecordingStatus;
import io.earshot.catalog.RecordingStatus.State;
import io.earshot.ingest.RecordingLog;
import io.earshot.ingest.feed.stream.LiveContext;
import io.earshot.ingest.feed.stream.Outages;
import io.earshot.ingest.feed.stream.StreamRecording;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.Lane;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.Feed;
import io.earshot.schemas.OpenRecording;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Ends the recordings that a crash left open, and notices those that are deleted while open. */
record OpenRecordingCloser(
    LiveContext lane, Outages outages, ConfigurationTopic.Table<Feed> feeds, FeedOwners owners) {
  private static final String OUTAGE_REASON = "Earshot was not running, or could not reach Kafka";
  private static final Duration TIMEOUT = Duration.ofSeconds(20);

  void sweep() throws InterruptedException {
    for (StreamRecording recording : lane.writing().values()) {
      State state = status(recording.id).map(RecordingStatus::state).orElse(State.QUEUED);
      recording.isRefused = state == State.DELETED || state == State.FAILED;
    }
    Map<String, OpenRecording> left = lane.open().under("");
    left.entrySet()
        .removeIf(
            entry ->
                !isOwnTask(entry.getValue())
                    || lane.writing().containsKey(entry.getKey())
                    || lane.open().get(entry.getKey()).isEmpty());
    for (Map.Entry<String, OpenRecording> entry : left.entrySet()) {
      String id = entry.getKey();
      for (int channel = 1; channel <= entry.getValue().getChannels(); channel++) {
        AudioChunk end = StreamRecording.ending(id, entry.getValue(), channel);
        RecordingLog.confirm(lane.log().send(Lane.LIVE.chunks(), id, id, end));
      }
    }
    Instant deadline = Instant.now().plus(TIMEOUT);
    for (Map.Entry<String, OpenRecording> entry : left.entrySet()) {
      while (Instant.now().isBefore(deadline) && !isEnded(entry.getKey())) {
        Thread.sleep(100);
      }
      record(entry.getKey(), entry.getValue());
    }
  }

  /** A pulled feed's owner also closes the recordings that its previous owner left open. */
  private boolean isOwnTask(OpenRecording open) {
    return feeds
        .get(open.getFeed())
        .filter(feed -> feed.getUrl() != null)
        .map(feed -> feed.getOwner().equals(lane.instance()))
        .orElseGet(
            () ->
                open.getOwner().equals(lane.instance())
                    || owners.inherits(open.getOwner(), open.getFeed()));
  }

  /** The start of the feed's first open recording after this time. */
  private Optional<Instant> resumed(String feed, Instant after) {
    return lane.open().under(feed + "/").values().stream()
        .flatMap(open -> Stream.ofNullable(open.getStart()))
        .filter(after::isBefore)
        .min(Comparator.naturalOrder());
  }

  private boolean isEnded(String id) {
    return status(id)
        .filter(known -> known.duration() != null || known.state() == State.DELETED)
        .isPresent();
  }

  /**
   * Records the outage after a recording. One unknown to the index had no audio; one that has not
   * ended yet is left for the next sweep.
   */
  private void record(String id, OpenRecording open) {
    String feed = open.getFeed();
    RecordingStatus known = status(id).orElse(null);
    if (known != null && !isEnded(id)) {
      return;
    }
    String recordedAt = known == null ? null : known.recordedAt();
    Instant began = recordedAt == null ? open.getStart() : Instant.parse(recordedAt);
    Double seconds = known == null ? Double.valueOf(0) : known.duration();
    if (began != null && seconds != null && feeds.get(feed).isPresent()) {
      Instant end = began.plusMillis(Math.round(seconds * 1000));
      int channels = open.getChannels();
      resumed(feed, began)
          .ifPresentOrElse(
              back -> outages.lostBetween(feed, channels, end, back, OUTAGE_REASON),
              () -> outages.lostEarlier(feed, channels, began, end, OUTAGE_REASON));
    }
    lane.open().remove(id);
  }

  private Optional<RecordingStatus> status(String id) {
    return lane.log().index().status(id);
  }
}

package io.earshot.ingest.feed.stream;

import io.earshot.audio.RawFormat;
import io.earshot.ingest.RecordingLog;
import io.earshot.kafka.Lane;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.Feed;
import io.earshot.schemas.OpenRecording;
import io.earshot.search.redaction.Redaction;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * One unbroken stretch of a stream. The time of a sample is its anchor plus the samples before it.
 */
public final class StreamRecording {
  private static final long GENERATION = 1;
  private static final int MAX_SAMPLES = 400_000;
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH-mm-ss'Z'").withZone(ZoneOffset.UTC);

  public final String id;
  final Instant anchor;
  final int channels;

  /** Set when the index no longer takes its audio, as after a deletion. */
  public volatile boolean isRefused;

  private final LiveContext lane;
  private final Feed feed;
  private final int rate;
  private final Deque<Future<?>> inFlight = new ArrayDeque<>();
  private long written;
  private @Nullable RuntimeException failure;

  StreamRecording(LiveContext lane, Feed feed, int rate, int channels, Instant anchor) {
    this.lane = lane;
    this.feed = feed;
    this.rate = rate;
    this.channels = channels;
    this.anchor = anchor.truncatedTo(ChronoUnit.MILLIS);
    id =
        "%s/%s-%06x"
            .formatted(
                feed.getId(), STAMP.format(anchor), ThreadLocalRandom.current().nextInt(1 << 24));
  }

  /** The chunk that ends a channel of a recording whose writer has died. */
  public static AudioChunk ending(String id, OpenRecording open, int channel) {
    return chunk(id, open, channel, 0, new short[0]).setEndHere(true).build();
  }

  void open() {
    lane.writing().put(id, this);
    lane.open().put(id, description());
  }

  Duration length() {
    return Duration.ofSeconds(written).dividedBy(rate);
  }

  Instant end() {
    return anchor.plus(length());
  }

  /**
   * Sends without waiting, unless {@code end} is set. Throws if Kafka rejected an earlier chunk.
   */
  void write(short[][] samples, int patienceSeconds, boolean end) throws InterruptedException {
    if (failure != null) {
      // Its later chunks would lie beyond a hole.
      throw failure;
    }
    try {
      send(samples, patienceSeconds, end);
    } catch (RuntimeException e) {
      failure = e;
      throw e;
    }
  }

  private void send(short[][] samples, int patienceSeconds, boolean end)
      throws InterruptedException {
    int length = samples[0].length;
    int from = 0;
    do {
      int to = Math.min(length, from + MAX_SAMPLES);
      for (int channel = 1; channel <= channels; channel++) {
        AudioChunk.Builder chunk =
            chunk(
                    id,
                    description(),
                    channel,
                    written,
                    Arrays.copyOfRange(samples[channel - 1], from, to))
                .setPreset(preset())
                .setRedact(feed.getRedact())
                .setPatienceSeconds(patienceSeconds)
                .setEnd(end && to == length);
        if (written == 0) {
          chunk.setModel(feed.getModel()).setLanguage(feed.getLanguage());
          chunk.setAnchor(anchor).setFeed(feed.getId()).setLabels(feed.getLabels());
          chunk.setChannelChoice(channels > 1 ? "split" : "mix");
        }
        inFlight.add(lane.log().send(Lane.LIVE.chunks(), id, id, chunk.build()));
      }
      written += to - from;
      from = to;
    } while (from < length);
    lane.audioSeconds().increment((double) length * channels / rate);
    while (!inFlight.isEmpty() && (end || inFlight.element().isDone())) {
      RecordingLog.confirm(inFlight.remove());
    }
  }

  /** Stops tracking it. If it has not been ended, {@code OpenRecordingCloser} ends it. */
  void release() {
    lane.writing().remove(id);
  }

  /** A faster preset would miss digits, so a redacted feed falls behind instead. */
  private @Nullable String preset() {
    return feed.getRedact() == null && lane.redaction() == Redaction.NONE
        ? lane.overloadPolicy().preset(feed.getPreset())
        : feed.getPreset();
  }

  private OpenRecording description() {
    return new OpenRecording(lane.instance(), feed.getId(), GENERATION, channels, rate, anchor);
  }

  private static AudioChunk.Builder chunk(
      String id, OpenRecording open, int channel, long first, short[] samples) {
    return AudioChunk.newBuilder()
        .setRecording(id)
        .setGeneration(open.getGeneration())
        .setChannel(channel)
        .setChannels(open.getChannels())
        .setSampleRate(open.getSampleRate())
        .setFirstSample(first)
        .setAudio(ByteBuffer.wrap(RawFormat.bytesOf(samples)));
  }
}

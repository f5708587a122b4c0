package io.earshot.ingest.feed.hls;

import io.earshot.ingest.feed.clock.ArrivalClock;
import io.earshot.ingest.feed.clock.Seconds;
import io.earshot.ingest.feed.hls.HlsPlaylist.Part;
import io.earshot.ingest.feed.hls.HlsPlaylist.Resource;
import io.earshot.ingest.feed.stream.Ending;
import io.earshot.ingest.feed.stream.FeedFaults;
import io.earshot.ingest.feed.stream.RecordingSink.Place;
import io.earshot.ingest.feed.stream.SampleDecoder;
import io.earshot.ingest.feed.stream.StreamWriter;
import io.earshot.net.StatusFault;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Plays one connection to an HLS media playlist. It goes on from where the feed's audio ends, so an
 * outage or a restart that is shorter than the playlist loses nothing. A segment that cannot be had
 * is a gap.
 */
public final class HlsSource {
  private static final int MAX_FAILURES_IN_A_ROW = 3;
  private static final double MIN_WAIT_FOR_PLACE = 20;
  private static final double MAX_WAIT_FOR_PLACE = 600;

  /** How many seconds the decoded audio may be off the playlist's times. */
  private static final double MAX_DRIFT = 0.3;

  /** Dates have jitter, so drift must show in this many segments in a row. */
  private static final int DRIFTED_SEGMENTS = 3;

  /** Audio that is lost, and why. */
  private record Loss(Instant from, Instant to, String reason) {}

  private record Segment(Part part, byte[] header, byte[] bytes) {}

  private final HlsOrigin origin;
  private final SampleDecoder decoding;
  private final StreamWriter writer;
  private final HlsTimeline timeline;
  private @Nullable Segment last;
  private @Nullable Loss loss;
  private boolean hasPlace;

  /** How many seconds of audio the decoder holds back until more bytes come. */
  private double decoderDelay;

  /** Reads the playlist. */
  public HlsSource(HlsFetcher fetcher, SampleDecoder decoding, StreamWriter writer)
      throws IOException {
    this(fetcher, decoding, writer, InstantSource.system());
  }

  HlsSource(HlsOrigin origin, SampleDecoder decoding, StreamWriter writer, InstantSource clock)
      throws IOException {
    this.origin = origin;
    this.decoding = decoding;
    this.writer = writer;
    timeline = new HlsTimeline(origin, clock);
  }

  public boolean hasEnded() {
    return timeline.playlist().hasEnded();
  }

  /**
   * Returns when the playlist has ended, or the feed is stopped.
   *
   * @param added when the feed was added
   */
  public Ending play(Instant added) throws IOException, InterruptedException {
    boolean wasLive = !hasEnded();
    double window = Math.min(MAX_WAIT_FOR_PLACE, timeline.playlist().seconds());
    Optional<Place> place =
        writer.awaitPlace(Duration.ofSeconds((long) Math.max(MIN_WAIT_FOR_PLACE, window)));
    hasPlace = timeline.start(place, added);
    if (hasPlace) {
      writer.continueFrom(place.orElseThrow().time());
    }
    int undecodable = 0;
    for (Segment next = awaitNext(); next != null; ) {
      setTime(next.part);
      var run = new Run(next);
      try {
        writer.writeAll(decoding, run, "");
        run.learnDelay();
        undecodable = 0;
        next = run.following != null ? run.following : awaitNext();
      } catch (IOException e) {
        if (run.hasSourceFailed || (++undecodable >= MAX_FAILURES_IN_A_ROW && !hasAudio())) {
          throw e;
        }
        Instant from = writer.time().orElseThrow();
        Instant to = loss == null ? run.current.end() : loss.to;
        loss = new Loss(from, to, "a segment could not be decoded: " + FeedFaults.describe(e));
        next = run.following != null ? run.following : awaitNext();
        if (next == null ? !hasAudio() : undecodable >= MAX_FAILURES_IN_A_ROW && isAtLiveEdge()) {
          throw e;
        }
      }
    }
    if (!origin.pause(Duration.ZERO)) {
      return Ending.DROPPED;
    }
    boolean mayGoOn = wasLive || (place.isPresent() && !timeline.playlist().isOnDemand());
    noteLoss(!mayGoOn);
    return mayGoOn ? Ending.OFF_AIR : Ending.FINISHED;
  }

  private void setTime(Part part) throws InterruptedException {
    boolean hadLoss = noteLoss(false);
    if (hadLoss || part.isExact() || writer.time().isEmpty()) {
      writer.setTime(part.start(), 2 * timeline.playlist().targetSeconds() + 1);
    }
  }

  private boolean noteLoss(boolean isLast) throws InterruptedException {
    Loss known = loss;
    loss = null;
    if (known != null && Seconds.between(known.from, known.to) > MAX_DRIFT) {
      writer.missed(known.from, isLast ? known.to : null, known.reason);
    }
    return known != null;
  }

  private @Nullable Segment awaitNext() throws IOException {
    return writer.sourceWait().during(this::fetchNext);
  }

  /**
   * The next segment that can be had, or null at the end. One that fails is given up only if it
   * fails again after a later one has come, which tells a lost segment from an outage.
   */
  private @Nullable Segment fetchNext() throws IOException {
    List<Part> passed = new ArrayList<>();
    IOException fault = null;
    int failures = 0;
    boolean isSecondTry = false;
    for (Part part = timeline.take(); part != null; part = timeline.take()) {
      Segment segment = null;
      try {
        segment = part.isGap() ? null : fetch(part);
      } catch (IOException e) {
        fault = e;
        if (++failures >= MAX_FAILURES_IN_A_ROW
            && (!(e instanceof StatusFault) || isAtLiveEdge())) {
          throw e;
        }
      }
      if (segment != null && (fault == null || isSecondTry)) {
        notePassed(passed, part.start(), fault);
        return segment;
      }
      passed.add(part);
      if (segment != null) {
        timeline.putBack(passed);
        passed.clear();
        fault = null;
        failures = 0;
        isSecondTry = true;
        origin.pause(Duration.ofSeconds(1));
      }
    }
    if (fault != null
        && !(hasAudio() && fault instanceof StatusFault status && status.isNotFound())) {
      throw fault;
    } else if (!passed.isEmpty()) {
      notePassed(passed, passed.get(passed.size() - 1).end(), fault);
    }
    return null;
  }

  private void notePassed(List<Part> passed, Instant to, @Nullable IOException fault) {
    if (!passed.isEmpty()) {
      loss =
          new Loss(
              loss == null ? passed.get(0).start() : loss.from,
              to,
              fault == null
                  ? "its playlist marks a segment as missing"
                  : "a segment could not be fetched: " + FeedFaults.describe(fault));
    }
  }

  private Segment fetch(Part part) throws IOException {
    Resource wanted = part.header();
    byte[] header =
        last != null && Objects.equals(wanted, last.part.header())
            ? last.header
            : wanted == null ? new byte[0] : origin.fetch(wanted);
    last = new Segment(part, header, Id3Tags.strip(origin.fetch(part.media())));
    return last;
  }

  private boolean hasAudio() {
    return hasPlace || writer.hasAudio();
  }

  private boolean isAtLiveEdge() {
    return timeline.isAtEdge() && !hasEnded();
  }

  /**
   * Consecutive segments as one stream for the decoder. It ends where the playlist breaks or the
   * audio has drifted from its times, since only at an end is it known how much audio there was.
   */
  private final class Run implements SampleDecoder.Source {
    private ByteBuffer bytes;
    private Part current;
    private @Nullable Segment following;
    private boolean hasSourceFailed;
    private boolean isOver;

    /** Segments in a row for which the audio was short (above 0) or long (below). */
    private int drifted;

    private @Nullable Instant timeAtEnd;

    Run(Segment first) {
      current = first.part;
      bytes = ByteBuffer.allocate(first.header.length + first.bytes.length);
      bytes.put(first.header).put(first.bytes).flip();
    }

    @Override
    public byte @Nullable [] next(int maxBytes) throws IOException {
      while (!bytes.hasRemaining()) {
        if (isOver || !advance()) {
          isOver = true;
          return null;
        }
      }
      byte[] some = new byte[Math.min(maxBytes, bytes.remaining())];
      bytes.get(some);
      return some;
    }

    void learnDelay() {
      if (timeAtEnd != null) {
        decoderDelay = Seconds.between(timeAtEnd, writer.time().orElseThrow());
      }
    }

    private boolean advance() throws IOException {
      hasSourceFailed = true;
      Segment next = fetchNext();
      hasSourceFailed = false;
      if (next == null || !follows(next.part) || hasDrifted(next.part)) {
        following = next;
        return false;
      }
      current = next.part;
      bytes = ByteBuffer.wrap(next.bytes);
      return true;
    }

    private boolean follows(Part next) {
      if (loss == null && next.sequence() - current.sequence() > 1) {
        loss =
            new Loss(
                current.end(),
                next.start(),
                "segments had left the playlist before they were fetched");
      }
      return next.sequence() == current.sequence() + 1
          && !next.isDiscontinuous()
          && Objects.equals(next.header(), current.header())
          && Math.abs(Seconds.between(current.end(), next.start())) <= ArrivalClock.MIN_GAP;
    }

    private boolean hasDrifted(Part next) {
      if (!next.isExact()) {
        return false;
      }
      Instant decoded = writer.time().orElseThrow();
      double drift = Seconds.between(decoded, next.start()) - decoderDelay;
      int sign = Math.abs(drift) > MAX_DRIFT ? (int) Math.signum(drift) : 0;
      drifted = sign == Integer.signum(drifted) ? drifted + sign : sign;
      if (Math.abs(drifted) < DRIFTED_SEGMENTS) {
        return false;
      }
      timeAtEnd = decoded;
      return true;
    }
  }
}

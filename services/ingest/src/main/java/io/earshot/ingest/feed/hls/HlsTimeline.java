package io.earshot.ingest.feed.hls;

import io.earshot.ingest.feed.clock.ArrivalClock;
import io.earshot.ingest.feed.clock.Seconds;
import io.earshot.ingest.feed.clock.SourceWait;
import io.earshot.ingest.feed.hls.HlsPlaylist.Part;
import io.earshot.ingest.feed.stream.RecordingSink.Place;
import io.earshot.ingest.feed.stream.StreamWriter;
import io.earshot.net.GuardedHttp;
import io.earshot.net.RemoteFault;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Follows a media playlist, and gives each new segment once, with its time. That is the playlist's
 * date if it has any. Otherwise it is worked out from when segments appear.
 */
final class HlsTimeline {
  /** A live stream is joined this many segments before its end, as RFC 8216 asks. */
  private static final int LEAD = 3;

  private static final int MAX_ATTEMPTS = 3;
  private static final Duration QUICK_POLL = Duration.ofMillis(250);

  /** How much longer an ended playlist's audio may be than its lengths say, in seconds. */
  private static final int MAX_EXCESS = 10;

  private final HlsOrigin origin;
  private final InstantSource clock;
  private final SourceWait wait;
  private final Deque<Part> queue = new ArrayDeque<>();
  private final SplittableRandom random = new SplittableRandom(0);
  private HlsPlaylist playlist;
  private @Nullable ArrivalClock<Part> arrivals;
  private long nextSequence;
  private double lastGrowth;

  /** The end of the last segment that was queued. */
  private @Nullable Instant until;

  /** Reads the playlist for the first time. */
  HlsTimeline(HlsOrigin origin, InstantSource clock) throws IOException {
    this.origin = origin;
    this.clock = clock;
    wait = new SourceWait(clock);
    playlist = origin.playlist();
  }

  /** The playlist as it was last read. */
  HlsPlaylist playlist() {
    return playlist;
  }

  /**
   * Chooses where to begin: where an earlier connection ended if the playlist reaches back there.
   *
   * @param added when the feed was added. An ended playlist without dates is taken to end then, so
   *     that it has the same times on each connection.
   * @return whether the place is used
   */
  boolean start(Optional<Place> place, Instant added) throws IOException {
    Instant heard =
        place.map(known -> Seconds.after(known.time(), -StreamWriter.OVERLAP)).orElse(null);
    while (playlist.parts().isEmpty() && !playlist.hasEnded() && awaitReload()) {
      requireGrowth();
    }
    boolean wasLive = heard != null && heard.isAfter(added.plusSeconds(MAX_EXCESS));
    boolean goesBack = place.filter(known -> !known.isPaused()).isPresent();
    return join(heard, goesBack, wasLive ? clock.instant() : added);
  }

  /** The next segment, once there is one; null at the end, or when the feed is stopped. */
  @Nullable Part take() throws IOException {
    while (queue.isEmpty() && !playlist.hasEnded()) {
      // Having fetched what was known, look at once.
      reload();
      enqueue();
      if (queue.isEmpty() && !playlist.hasEnded()) {
        requireGrowth();
        if (!pause(interval())) {
          return null;
        }
      }
    }
    return origin.pause(Duration.ZERO) ? queue.poll() : null;
  }

  /** Has these segments taken again, before any other. */
  void putBack(List<Part> parts) {
    for (int i = parts.size() - 1; i >= 0; i--) {
      queue.addFirst(parts.get(i));
    }
  }

  /** Whether all segments that are known have been taken. */
  boolean isAtEdge() {
    return queue.isEmpty();
  }

  private void enqueue() throws IOException {
    List<Part> parts = playlist.parts();
    // A cache may serve a slightly old playlist. One that is far behind has begun anew.
    if (!parts.isEmpty()
        && (last().sequence() - nextSequence < -1 - LEAD
            || parts.get(0).sequence() - nextSequence > 0)) {
      takeTimed(true);
      List<Part> held = List.copyOf(queue);
      queue.clear();
      // The times of the two may differ a little, which must not repeat a segment.
      join(
          until == null ? null : Seconds.after(until, StreamWriter.OVERLAP), true, clock.instant());
      putBack(held);
      return;
    }
    for (Part part : parts) {
      if (part.sequence() == nextSequence) {
        nextSequence++;
        lastGrowth = wait.seconds();
        if (arrivals != null) {
          arrivals.add(part, part.seconds());
        } else if (part.time() != null) {
          add(part.at(part.start(), true));
        } else {
          // Its dates have left the playlist.
          add(part.at(Objects.requireNonNull(until), false));
        }
      }
    }
    takeTimed(playlist.hasEnded());
  }

  private boolean join(@Nullable Instant heard, boolean goesBack, Instant endIfEnded)
      throws IOException {
    arrivals = null;
    if (playlist.parts().isEmpty()) {
      return false;
    } else if (last().time() != null) {
      playlist.parts().forEach(part -> add(part.at(part.start(), part.isExact() || isLive())));
    } else if (isLive()) {
      timeByArrival();
    } else {
      until = Seconds.after(endIfEnded, -playlist.seconds());
      playlist.parts().forEach(part -> add(part.at(Objects.requireNonNull(until), false)));
    }
    nextSequence = last().sequence() + 1;
    lastGrowth = wait.seconds();
    // A place far beyond the playlist's end is of another clock.
    boolean hasPlace =
        heard != null
            && Seconds.between(Objects.requireNonNull(until), heard)
                < MAX_EXCESS + LEAD * playlist.targetSeconds();
    if (heard != null && hasPlace) {
      queue.removeIf(part -> !part.end().isAfter(heard));
    }
    while (isLive() && !(hasPlace && goesBack) && queue.size() > LEAD) {
      queue.remove();
    }
    return hasPlace;
  }

  /** The last segment may have ended a whole segment ago, so this waits to see the next appear. */
  private void timeByArrival() throws IOException {
    HlsPlaylist first = playlist;
    long firstEnd = last().sequence();
    reloadUnlessOlder();
    long newest = last().sequence();
    double deadline = wait.seconds() + 1.5 * playlist.targetSeconds();
    while (isLive()
        && last().sequence() == newest
        && wait.seconds() < deadline
        && pause(QUICK_POLL)) {
      reloadUnlessOlder();
    }
    var clockOfParts = new ArrivalClock<Part>(clock, wait, ArrivalClock.Delivery.POLLED);
    long oldest = playlist.parts().get(0).sequence();
    if (oldest - firstEnd <= 1) {
      first.parts().stream()
          .filter(part -> part.sequence() - oldest < 0)
          .forEach(part -> clockOfParts.add(part, part.seconds()));
    }
    playlist.parts().forEach(part -> clockOfParts.add(part, part.seconds()));
    arrivals = clockOfParts;
    takeTimed(true);
  }

  private void reloadUnlessOlder() throws IOException {
    HlsPlaylist before = playlist;
    long newest = last().sequence();
    reload();
    if (playlist.parts().isEmpty() || last().sequence() - newest < 0) {
      playlist = before;
    }
  }

  private void takeTimed(boolean all) {
    ArrivalClock<Part> timing = arrivals;
    if (timing != null) {
      timing.review();
      if (all) {
        timing.flush();
      }
      for (var next = timing.poll(); next != null; next = timing.poll()) {
        add(next.piece().at(next.start(), next.isOnTime() || next.followsGap()));
      }
    }
  }

  private void add(Part part) {
    queue.add(part);
    until = part.end();
  }

  /** Without dates it is random, so that now and then a segment is seen just as it appears. */
  private Duration interval() {
    if (arrivals == null) {
      return Duration.ofMillis(Math.min(2000, 500L * playlist.targetSeconds()));
    }
    return arrivals.isHolding() ? QUICK_POLL : Duration.ofMillis(random.nextLong(500, 1000));
  }

  private boolean awaitReload() throws IOException {
    boolean goesOn = pause(interval());
    if (goesOn) {
      reload();
    }
    return goesOn;
  }

  private void reload() throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        playlist = Objects.requireNonNull(wait.during(origin::playlist));
        return;
      } catch (IOException e) {
        if (attempt == MAX_ATTEMPTS || !origin.pause(Duration.ofSeconds(1))) {
          throw e;
        }
      }
    }
  }

  private void requireGrowth() throws RemoteFault {
    double limit = GuardedHttp.TIMEOUT.toSeconds() + 2.0 * playlist.targetSeconds();
    if (wait.seconds() - lastGrowth > limit) {
      throw new RemoteFault("its playlist gets no new segments; check its encoder");
    }
  }

  private boolean pause(Duration time) {
    wait.begin();
    try {
      return origin.pause(time);
    } finally {
      wait.end();
    }
  }

  private boolean isLive() {
    return !playlist.hasEnded();
  }

  private Part last() {
    return playlist.parts().get(playlist.parts().size() - 1);
  }
}

package io.earshot.ingest.feed.clock;

import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells when each piece of a stream was spoken from when the pieces arrive.
 *
 * <p>A piece's <em>offset</em> is its arrival time minus the stream's length up to its end. Audio
 * may come late but never early, so the lowest offsets give the <em>origin</em>, the time of the
 * stream's first sample. The origin follows them slowly, since a source's clock drifts.
 *
 * <p>After the source has stalled, pieces are held until it is known why. If the offset falls back,
 * they were a backlog and nothing is lost. If it settles higher, the difference is a gap. Only time
 * spent waiting for the source counts as evidence, so Earshot's own delays cause neither.
 *
 * @param <T> a piece of audio
 */
public final class ArrivalClock<T> {
  /** A smaller step, in seconds, cannot be told from drift and jitter. */
  public static final double MIN_GAP = 1;

  /** How far an offset may be above the origin and still be on time. All are in seconds. */
  private static final double SLACK = 0.5;

  private static final double STEADY = 0.2;
  private static final double NOTABLE_FALL = 0.1;

  /** The burst that servers begin with is over when the offset has not fallen for this long. */
  private static final double CALM = 1;

  private static final double MIN_IDLE = 0.02;
  private static final double MAX_IDLE_AT_FIRST = 4;
  private static final double MAX_IDLE = 10;
  private static final double MAX_HOLD = 30;

  /** How fast the origin may fall, in seconds for each second of audio. */
  private static final double MAX_FALL = 0.05;

  /**
   * A piece with its time.
   *
   * @param isOnTime whether its own arrival bears the time out
   */
  public record Timed<T>(T piece, Instant start, boolean followsGap, boolean isOnTime) {}

  /** How pieces come to be seen. */
  public enum Delivery {
    /** A server sends them, and may begin with a long burst. */
    PULLED(MAX_HOLD, 240, 0, 0.001),
    /** A client sends them, and waits for its first words. */
    PUSHED(4, 120, 0, 0.001),
    /** They are seen up to a second late, their lengths are rounded, and they hold no samples. */
    POLLED(MAX_HOLD, Double.POSITIVE_INFINITY, 1, 0.005);

    private final double maxFirstHold;
    private final double maxHeldAudio;
    private final double jitter;
    private final double maxDrift;

    Delivery(double maxFirstHold, double maxHeldAudio, double jitter, double maxDrift) {
      this.maxFirstHold = maxFirstHold;
      this.maxHeldAudio = maxHeldAudio;
      this.jitter = jitter;
      this.maxDrift = maxDrift;
    }
  }

  private record Held<T>(T piece, double position, double offset) {}

  private final InstantSource clock;
  private final Instant epoch;
  private final SourceWait wait;
  private final Delivery delivery;
  private final OffsetWindows windows = new OffsetWindows();
  private final List<Held<T>> held = new ArrayList<>();
  private final Deque<Timed<T>> timed = new ArrayDeque<>();
  private double origin = Double.NaN;
  private double position;
  private double lastOffset = Double.NaN;
  private double lastOnTime;
  private double calmPosition;
  private double lastNotable = Double.POSITIVE_INFINITY;

  /** The offset at which a stall has been made up for. */
  private double recovered;

  // Readings of the wait for the source.
  private double lastArrival;
  private double heldFrom;
  private double calmFrom;

  private boolean isGapNext;
  private boolean isLive;

  public ArrivalClock(InstantSource clock, SourceWait wait, Delivery delivery) {
    this.clock = clock;
    this.wait = wait;
    this.delivery = delivery;
    epoch = clock.instant();
  }

  /** Takes a piece of this length that has just arrived. */
  public void add(T piece, double seconds) {
    double now = Seconds.between(epoch, clock.instant());
    double waited = wait.seconds();
    review();
    if (windows.close(now, waited) && !Double.isNaN(origin)) {
      followLevel();
    }
    double offset = now - position - seconds;
    windows.add(offset, now, waited);
    boolean wasHolding = isHolding();
    if (!wasHolding) {
      heldFrom = waited;
      recovered = Math.max(origin, lastOffset) + SLACK;
    }
    held.add(new Held<>(piece, position, offset));
    position += seconds;
    boolean hasStalled = waited - lastArrival - seconds > SLACK && offset > origin + band();
    if (Double.isNaN(origin)) {
      if (offset < lastNotable - NOTABLE_FALL) {
        lastNotable = offset;
        calmFrom = waited;
        calmPosition = position;
      }
    } else if (offset <= recovered || !(wasHolding || hasStalled)) {
      followDrift(offset);
      release();
    }
    lastOffset = offset;
    lastArrival = waited;
  }

  /** Times what has been held for long enough. To be called often, whether or not audio comes. */
  public void review() {
    if (held.isEmpty()) {
      return;
    }
    double waited = wait.seconds();
    boolean isFull = position - held.get(0).position > delivery.maxHeldAudio;
    if (Double.isNaN(origin)) {
      isLive = isBurstOver(waited);
      if (isLive || isFull || waited - heldFrom > delivery.maxFirstHold) {
        flush();
      }
    } else if (isFull || waited - heldFrom > MAX_HOLD) {
      decide(isUnsteady());
    } else if (waited - lastArrival > MAX_IDLE) {
      decide(false);
    }
  }

  /** Times all that is held, on the evidence so far. */
  public void flush() {
    if (isHolding() && Double.isNaN(origin)) {
      origin = lowest(0, held.size());
      lastOnTime = position;
      release();
    } else if (isHolding()) {
      decide(isUnsteady() && held.get(0).offset - origin < MAX_IDLE);
    }
  }

  /** The next piece whose time is known, or null. */
  public @Nullable Timed<T> poll() {
    return timed.poll();
  }

  public boolean isHolding() {
    return !held.isEmpty();
  }

  /** Whether the first burst came to an end while the stream went on, as a live one's does. */
  public boolean isLive() {
    return isLive;
  }

  /** A server's burst may end a whole packet in the past, so its next packet must be seen too. */
  private boolean isBurstOver(double waited) {
    double idle = waited - lastArrival;
    return waited - calmFrom > CALM
        && (delivery == Delivery.PUSHED
            || idle > MAX_IDLE_AT_FIRST
            || (position > calmPosition + SLACK && idle > MIN_IDLE));
  }

  private double band() {
    return SLACK + delivery.jitter;
  }

  private void followDrift(double offset) {
    if (Math.abs(offset - origin) < band()) {
      double audio = Math.min(MAX_IDLE, position - lastOnTime);
      origin += Math.max(-MAX_FALL * audio, Math.min(delivery.maxDrift * audio, offset - origin));
      lastOnTime = position;
    }
  }

  /** Moves the origin if the source sends in real time at another offset. */
  private void followLevel() {
    double recent = windows.recentLevel(STEADY + delivery.jitter / 4);
    if (isHolding()) {
      if (recent > recovered) {
        releaseAfterGap(recent);
      }
    } else if (recent < origin - SLACK) {
      moveOrigin(recent);
    } else {
      // No stall was seen. A gap may have passed while Earshot was busy, or the source is slow.
      double level =
          windows.wasBehind() && !Double.isNaN(recent) ? recent : windows.lastingLevel(SLACK);
      if (level > origin + band() || level < origin - SLACK) {
        moveOrigin(level);
      }
    }
  }

  private void moveOrigin(double level) {
    isGapNext = level > origin + MIN_GAP;
    origin = level;
    windows.clear();
  }

  /** Whether the source is still falling behind or catching up, which a gap would not explain. */
  private boolean isUnsteady() {
    int third = held.size() / 3;
    if (third == 0) {
      return false;
    }
    double middle = lowest(third, 2 * third);
    return Math.abs(lowest(0, third) - middle) > SLACK
        || Math.abs(lowest(2 * third, held.size()) - middle) > SLACK;
  }

  private void decide(boolean isBacklog) {
    if (isBacklog) {
      release();
    } else {
      releaseAfterGap(lowest(held.size() / 2, held.size()));
    }
  }

  /** A piece's origin is at most the lowest offset from it on, which also places a second gap. */
  private void releaseAfterGap(double level) {
    double[] bounds = new double[held.size()];
    double bound = level;
    for (int i = held.size() - 1; i >= 0; i--) {
      bound = Math.min(bound, held.get(i).offset);
      bounds[i] = bound;
    }
    for (int i = 0; i < bounds.length; i++) {
      if (bounds[i] > origin + SLACK) {
        moveOrigin(bounds[i]);
      }
      time(held.get(i));
    }
    held.clear();
  }

  private void release() {
    held.forEach(this::time);
    held.clear();
  }

  private void time(Held<T> one) {
    Instant start = Seconds.after(epoch, origin + one.position);
    timed.add(new Timed<>(one.piece, start, isGapNext, Math.abs(one.offset - origin) < band()));
    isGapNext = false;
  }

  private double lowest(int from, int to) {
    return held.subList(from, to).stream().mapToDouble(Held::offset).min().orElseThrow();
  }
}

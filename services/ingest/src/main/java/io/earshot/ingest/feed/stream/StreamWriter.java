package io.earshot.ingest.feed.stream;

import io.earshot.ingest.feed.clock.ArrivalClock;
import io.earshot.ingest.feed.clock.Seconds;
import io.earshot.ingest.feed.clock.SourceWait;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream into recordings, so that within one the sample count is the time. It begins a new
 * one after a gap, when the count has drifted from the clock, and each day. The clock is the
 * source's own if it has one, and else an {@link ArrivalClock}.
 */
public final class StreamWriter {
  /**
   * A new connection repeats this many seconds of the last, since neither's times are exact and a
   * word may have been cut.
   */
  public static final double OVERLAP = 0.5;

  private static final String SOURCE_GAP = "the source paused, and sent no audio for that time";

  /** 60 dB below full scale, as a mean square. */
  private static final double SILENT = 33 * 33;

  /** 35 dB below full scale: quiet enough to cut at. */
  private static final double QUIET = 580 * 580;

  // In seconds.
  private static final double CHUNK = 0.5;
  private static final double MAX_WAIT_FOR_PLACE = 120;
  private static final double PAUSE = 0.2;
  private static final double DAY = 86_400;
  private static final double MINUTE = 60;
  private static final double MAX_ERROR_IN_PAUSE = 0.4;
  private static final double MAX_ERROR = 0.7;

  /** Audio further ahead of the clock, or further behind, is not live and may be throttled. */
  private static final double MAX_AHEAD = 3;

  private static final double MAX_BEHIND = 120;

  private record Block(short[][] samples, boolean isPause) {}

  private final RecordingSink sink;
  private final int rate;
  private final InstantSource clock;
  private final ArrivalClock.Delivery delivery;
  private final SourceWait wait;
  private final ReentrantLock lock = new ReentrantLock();
  private final List<short[][]> pending = new ArrayList<>();
  private ArrivalClock<Block> arrivals;
  private int pendingSamples;
  private long quietSamples;

  // The open recording, if there is an anchor.
  private @Nullable Instant anchor;
  private int channels;
  private long samples;

  /** The time of the next sample, if the source tells it. */
  private @Nullable Instant given;

  private @Nullable Instant skipsUntil;
  private @Nullable RuntimeException failure;
  private boolean hasBegun;
  private volatile int patienceSeconds;
  private volatile double waitedAtArrival;
  private volatile boolean hasAudio;
  private volatile boolean closed;

  public StreamWriter(
      RecordingSink sink, int rate, InstantSource clock, ArrivalClock.Delivery delivery) {
    this.sink = sink;
    this.rate = rate;
    this.clock = clock;
    this.delivery = delivery;
    wait = new SourceWait(clock);
    arrivals = new ArrivalClock<>(clock, wait, delivery);
  }

  /** Whoever calls {@link #write} tells this when it waits for the source. */
  public SourceWait sourceWait() {
    return wait;
  }

  /** Writes all of a stream's audio, or as much as comes before {@link #stop}. */
  public void writeAll(SampleDecoder decoding, SampleDecoder.Source source, String session)
      throws IOException, InterruptedException {
    try (SampleDecoder.Blocks blocks =
        decoding.open(maxBytes -> wait.during(() -> source.next(maxBytes)), session)) {
      for (short[][] block = blocks.read(); block != null && !closed; block = blocks.read()) {
        write(block);
      }
    }
  }

  /** Takes the next samples of each channel. */
  public void write(short[][] block) throws InterruptedException {
    double seconds = (double) block[0].length / rate;
    double power = Arrays.stream(block).mapToDouble(StreamWriter::power).max().orElse(0);
    boolean isLive;
    lock.lockInterruptibly();
    try {
      if (failure != null) {
        throw failure;
      }
      waitedAtArrival = wait.seconds();
      hasAudio = true;
      quietSamples = power < QUIET ? quietSamples + block[0].length : 0;
      var next = new Block(block, quietSamples >= PAUSE * rate);
      if (given == null) {
        arrivals.add(next, seconds);
        takeTimedIfPlaced();
      } else {
        take(next, given);
        given = Seconds.after(given, seconds);
      }
      double ahead = anchor == null ? 0 : length() - Seconds.between(anchor, clock.instant());
      // Throttled, a live stream whose first estimate was late would never show its true clock.
      boolean isEstimated = given == null && delivery == ArrivalClock.Delivery.PULLED;
      isLive =
          ahead < (isEstimated ? MAX_BEHIND : MAX_AHEAD + patienceSeconds)
              && (patienceSeconds == 0 || ahead > -MAX_BEHIND - patienceSeconds);
    } finally {
      lock.unlock();
    }
    sink.arrived(block[0].length, power < SILENT);
    if (!isLive) {
      sink.throttle(seconds, () -> !closed);
    }
  }

  /**
   * Sets the time of the next sample, for a source that has its own clock. A jump ahead is a gap.
   *
   * @param pauseSeconds how long the source normally pauses between deliveries
   */
  public void setTime(Instant time, int pauseSeconds) throws InterruptedException {
    lock.lockInterruptibly();
    try {
      if (given != null && Seconds.between(given, time) > ArrivalClock.MIN_GAP) {
        endRecording(SOURCE_GAP);
      }
      given = time;
      patienceSeconds = pauseSeconds;
    } finally {
      lock.unlock();
    }
  }

  /** The time of the next sample, once it has been set. For the thread that writes. */
  public Optional<Instant> time() {
    return Optional.ofNullable(given);
  }

  /** Notes that a source with its own clock has lost audio. See {@link RecordingSink#missed}. */
  public void missed(Instant from, @Nullable Instant to, String reason)
      throws InterruptedException {
    lock.lockInterruptibly();
    try {
      endRecording(reason);
      sink.missed(from, to, reason);
    } finally {
      lock.unlock();
    }
  }

  /** See {@link RecordingSink#awaitPlace}. */
  public Optional<RecordingSink.Place> awaitPlace(Duration patience) throws InterruptedException {
    return sink.awaitPlace(patience, () -> !closed);
  }

  /** Leaves out the first audio if it is from before this time, and so has been heard already. */
  public void continueFrom(Instant time) {
    skipsUntil = Seconds.after(time, -OVERLAP);
  }

  /** Whether any audio has come. */
  public boolean hasAudio() {
    return hasAudio;
  }

  /** Whether the stream has proved to be live. For the thread that writes. */
  public boolean isLive() {
    return arrivals.isLive();
  }

  /** For how many seconds more than usual the source has now been waited for in vain. */
  double stalledSeconds() {
    return wait.isWaiting() ? wait.seconds() - waitedAtArrival - patienceSeconds : 0;
  }

  /** Sends audio that is still held in a stall. A timer calls this, so it never waits its turn. */
  public void tick() throws InterruptedException {
    if (lock.tryLock()) {
      try {
        arrivals.review();
        takeTimedIfPlaced();
        if (pendingSamples > 0 && wait.seconds() > waitedAtArrival + CHUNK) {
          sink.write(takePending(), patienceSeconds);
        }
      } catch (RuntimeException e) {
        failure = failure == null ? e : failure;
      } finally {
        lock.unlock();
      }
    }
  }

  /**
   * Ends the recording once all of it is durable. More audio begins another.
   *
   * @param reason why audio is lost from here on; null if none is
   */
  public void end(@Nullable String reason) throws InterruptedException {
    lock.lockInterruptibly();
    try {
      arrivals.flush();
      takeTimed();
      endRecording(reason);
      arrivals = new ArrivalClock<>(clock, wait, delivery);
    } finally {
      lock.unlock();
    }
  }

  /** Lets {@link #writeAll} and a throttled {@link #write} return. Any thread may call this. */
  public void stop() {
    closed = true;
  }

  /** A server's first burst may reach back into what an earlier connection has had. */
  private boolean needsPlace() {
    return delivery == ArrivalClock.Delivery.PULLED && arrivals.isLive();
  }

  /** After a crash, the first audio is held until it is known where the last ended. */
  private void takeTimedIfPlaced() throws InterruptedException {
    if (hasBegun || !needsPlace() || sink.knowsPlace() || wait.seconds() > MAX_WAIT_FOR_PLACE) {
      takeTimed();
    }
  }

  private void takeTimed() throws InterruptedException {
    for (var next = arrivals.poll(); next != null; next = arrivals.poll()) {
      if (!hasBegun && needsPlace()) {
        awaitPlace(Duration.ZERO)
            .map(RecordingSink.Place::time)
            .filter(clock.instant()::isAfter)
            .ifPresent(this::continueFrom);
      }
      hasBegun = true;
      if (next.followsGap()) {
        endRecording(SOURCE_GAP);
      }
      take(next.piece(), next.start());
    }
  }

  private void take(Block block, Instant time) throws InterruptedException {
    int length = block.samples[0].length;
    if (skipsUntil != null && Seconds.between(time, skipsUntil) * rate >= length) {
      return;
    }
    skipsUntil = null;
    if (anchor != null && isDueForCut(block, Math.abs(Seconds.between(anchor, time) - length()))) {
      endRecording(null);
    }
    if (anchor == null) {
      channels = block.samples.length;
      samples = 0;
      sink.begin(time, channels);
      anchor = time;
    }
    pending.add(block.samples);
    pendingSamples += length;
    samples += length;
    if (pendingSamples >= CHUNK * rate) {
      sink.write(takePending(), patienceSeconds);
    }
  }

  private boolean isDueForCut(Block block, double error) {
    return block.samples.length != channels
        || sink.isRefused()
        || length() >= (block.isPause ? DAY : DAY + MINUTE)
        || error > (block.isPause && length() >= MINUTE ? MAX_ERROR_IN_PAUSE : MAX_ERROR);
  }

  private void endRecording(@Nullable String reason) throws InterruptedException {
    if (anchor != null) {
      anchor = null;
      sink.end(takePending(), reason);
    }
  }

  private double length() {
    return (double) samples / rate;
  }

  private short[][] takePending() {
    short[][] all = new short[channels][pendingSamples];
    int at = 0;
    for (short[][] block : pending) {
      for (int channel = 0; channel < all.length; channel++) {
        System.arraycopy(block[channel], 0, all[channel], at, block[channel].length);
      }
      at += block[0].length;
    }
    pending.clear();
    pendingSamples = 0;
    return all;
  }

  /** The variance, so that a constant offset counts as silence. */
  private static double power(short[] samples) {
    long sum = 0;
    long squares = 0;
    for (short sample : samples) {
      sum += sample;
      squares += sample * sample;
    }
    double mean = (double) sum / samples.length;
    return (double) squares / samples.length - mean * mean;
  }
}

package io.earshot.ingest.feed.stream;

import static io.earshot.ingest.feed.testing.NumberedAudio.BLOCK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.earshot.ingest.feed.clock.ArrivalClock.Delivery;
import io.earshot.ingest.feed.testing.NumberedAudio;
import io.earshot.ingest.feed.testing.SimulatedTime;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Streams without a clock of their own, in simulated time. */
class StreamWriterTest {
  private static final int WEEK = (int) (7 * 86_400 / BLOCK);

  private final SimulatedTime time = new SimulatedTime();
  private final double[] spoken = new double[WEEK + 100_000];
  private final NumberedAudio sink = new NumberedAudio(number -> spoken[number]);
  private SplittableRandom random = new SplittableRandom(1);
  private StreamWriter writer = writer(Delivery.PULLED);

  /** The next block to be sent, and the first that has no time yet. */
  private int next;

  private int known;
  private double speaks;
  private double blockSeconds = BLOCK;

  /** When the source last sent, and how many times real time it can send. */
  private double sent;

  private double speed = 100;
  private double jitter = 0.1;
  private int packetBlocks = 1;

  @ParameterizedTest
  @EnumSource(names = {"PULLED", "PUSHED"})
  void aStallWhoseBacklogComesLaterIsNoGap(Delivery delivery) throws Exception {
    writer = writer(delivery);
    play(15);
    stall(8, 1.5);
    play(60);

    assertThat(sink.assertTimesAndGaps()).isZero();
    assertThat(sink.starts).hasSize(1);
    assertThat(sink.worstError).isLessThan(0.2);
  }

  @Test
  void audioThatNeverComesIsAGapEvenIfPartOfTheBacklogDoes() throws Exception {
    play(15);
    speaks += 3;
    stall(8, 1.5);
    play(60);

    sink.assertTimesAndGaps();
    assertThat(sink.gaps)
        .singleElement()
        .satisfies(gap -> assertThat(gap.end() - gap.start()).isCloseTo(3, within(0.2)));
  }

  @Test
  void ourOwnWaitingMovesNothing() throws Exception {
    play(15);
    sink.onWrite = () -> time.now += 4;
    play(35);
    // For minutes, Earshot is only just as fast as the source.
    sink.onWrite = () -> time.now += BLOCK;
    play(300);
    sink.onWrite = () -> time.now += BLOCK / 2;
    play(600);

    assertThat(sink.assertTimesAndGaps()).isZero();
    assertThat(sink.starts).hasSize(1);
  }

  @Test
  void aFirstBurstIsOfThePastHoweverSlowlyWeReadIt() throws Exception {
    time.now = 100;
    for (int block = 0; block < 400; block++) {
      time.now += 0.2;
      play(BLOCK);
    }
    play(120);

    sink.assertTimesAndGaps();
    assertThat(sink.worstError).isLessThan(0.2);
  }

  @ParameterizedTest
  @CsvSource({"0.9", "0.97", "2", "50"})
  void aClientThatPlaysAFileAtItsOwnPaceMakesOneRecording(double pace) throws Exception {
    writer = writer(Delivery.PUSHED);
    blockSeconds = BLOCK / pace;
    jitter = 0;
    play(600);
    writer.end(null);

    assertThat(sink.starts).hasSize(1);
    assertThat(sink.seconds).isEqualTo(600);
  }

  @Test
  void theLastWordsBeforeAStallAreWritten() throws Exception {
    play(15);
    speaks += 5;
    play(2);
    await(time.now + 11);

    assertThat(sink.seconds).isEqualTo(17);
    sink.assertTimesAndGaps();
  }

  @ParameterizedTest
  @CsvSource({"1, 300, 1", "2, -300, 1", "3, 20, 6"})
  void aWeekOfTroubleKeepsEveryTimeAndReportsJustTheRealGaps(long seed, int ppm, int blocks)
      throws Exception {
    random = new SplittableRandom(seed);
    blockSeconds = BLOCK * (1 + ppm / 1e6);
    packetBlocks = blocks;
    time.now = 8;
    int restarts = 0;
    int lostInRestarts = 0;
    while (next < WEEK) {
      speed = 100;
      jitter = random.nextDouble(0.02, 0.3);
      play(3 * random.nextInt(40, 400));
      switch (random.nextInt(6)) {
        case 0 -> stall(random.nextDouble(1, 9), random.nextDouble(1.3, 4));
        case 1 -> speaks += random.nextDouble(1.5, 6);
        case 2 -> overload();
        case 3 -> {
          // The network is too slow for a while, and then makes up for it.
          speed = random.nextDouble(0.5, 0.8);
          play(3 * random.nextInt(2, 8));
          speed = random.nextDouble(1.5, 4);
        }
        case 4 -> time.now += random.nextDouble(5, 240);
        default -> {
          lostInRestarts += restart();
          restarts++;
        }
      }
      // A gap within a backlog could be anywhere in it, so one trouble ends before the next.
      do {
        play(120);
      } while (time.now > speaks + 1);
    }

    assertThat(sink.assertTimesAndGaps()).isEqualTo(lostInRestarts);
    assertThat(sink.gaps).hasSizeGreaterThan(100);
    assertThat(sink.repeats * BLOCK).isLessThan(restarts);
  }

  @Test
  void aRecordingLastsADay() throws Exception {
    play(86_400 + 600);

    assertThat(sink.assertTimesAndGaps()).isZero();
    assertThat(sink.starts).hasSize(2);
    assertThat(sink.longest).isBetween(86_400.0, 86_410.0);
  }

  private void stall(double seconds, double backlogSpeed) {
    sent += seconds;
    speed = backlogSpeed;
  }

  private void overload() throws Exception {
    double cost = BLOCK * random.nextDouble(0.9, 4);
    sink.onWrite = () -> time.now += cost;
    play(3 * random.nextInt(10, 60));
    sink.onWrite = () -> {};
  }

  /** The server then sends its last 12 s. Returns how many blocks were before those. */
  private int restart() throws Exception {
    writer.end("stopped");
    boolean isLong = random.nextBoolean();
    time.now += isLong ? random.nextDouble(20, 200) : random.nextDouble(0, 6);
    int before = next;
    next -= 60;
    while (spokenAt(next) < time.now - 12 || next % packetBlocks != 0) {
      next++;
    }
    sent = time.now;
    writer = writer(Delivery.PULLED);
    return Math.max(0, next - before);
  }

  private void play(double seconds) throws Exception {
    for (int end = next + (int) (seconds / BLOCK); next < end; next++) {
      if (next % packetBlocks == 0) {
        double ready = spokenAt(next + packetBlocks - 1) + blockSeconds;
        sent = Math.max(sent + packetBlocks * BLOCK / speed, ready + jitter * random.nextDouble());
        await(sent);
      }
      writer.write(NumberedAudio.block(next));
    }
  }

  private double spokenAt(int block) {
    for (; known <= block; speaks += blockSeconds) {
      spoken[known++] = speaks;
    }
    return spoken[block];
  }

  private void await(double until) throws Exception {
    writer.sourceWait().begin();
    while (time.now + 1 < until) {
      time.now += 0.2;
      writer.tick();
    }
    time.now = Math.max(time.now, until);
    writer.sourceWait().end();
  }

  private StreamWriter writer(Delivery delivery) {
    return new StreamWriter(sink, NumberedAudio.RATE, time, delivery);
  }
}

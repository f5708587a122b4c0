package io.earshot.ingest.feed.hls;

import static io.earshot.ingest.feed.testing.NumberedAudio.BLOCK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.earshot.ingest.feed.clock.ArrivalClock.Delivery;
import io.earshot.ingest.feed.hls.HlsPlaylist.Part;
import io.earshot.ingest.feed.hls.HlsPlaylist.Resource;
import io.earshot.ingest.feed.stream.Ending;
import io.earshot.ingest.feed.stream.SampleDecoder;
import io.earshot.ingest.feed.stream.StreamWriter;
import io.earshot.ingest.feed.testing.NumberedAudio;
import io.earshot.ingest.feed.testing.SimulatedTime;
import io.earshot.net.StatusFault;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import okhttp3.HttpUrl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An HLS server in simulated time. A segment's bytes are the numbers of its blocks. */
class HlsSourceTest implements HlsOrigin {
  private static final HttpUrl URL = HttpUrl.get("http://radio.invalid/");
  private static final int SECONDS = 6;
  private static final int BLOCKS = (int) (SECONDS / BLOCK);

  private record Segment(double start, double published, boolean isDiscontinuous, boolean isGap) {}

  private final SimulatedTime time = new SimulatedTime();
  private final List<Segment> segments = new ArrayList<>();
  private final BitSet missing = new BitSet();
  private double length = SECONDS;
  private final NumberedAudio sink =
      new NumberedAudio(
          block -> segments.get(block / BLOCKS).start + block % BLOCKS * length / BLOCKS);
  private double speaks;
  private double held;
  private boolean isDiscontinuous;
  private boolean isDated = true;
  private boolean ends;
  private int window = 10;
  private int published;
  private double stopsAt;
  private double downFrom;
  private double downUntil;

  @Test
  void aDiscontinuityWhoseDateIsLaterIsAGap() throws Exception {
    add(10);
    skip(10);
    add(10);

    playUntil(134);

    assertThat(sink.assertTimesAndGaps()).isZero();
    assertThat(sink.worstError).isLessThan(0.01);
    assertThat(sink.gaps)
        .singleElement()
        .satisfies(gap -> assertThat(gap.end() - gap.start()).isCloseTo(10, within(0.01)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSegmentThatIsMissingIsAGapAndTheNextIsHeard(boolean isMarked) throws Exception {
    window = 1000;
    add(5);
    addMissing(isMarked);
    add(5);

    playUntil(70);

    assertThat(sink.assertTimesAndGaps()).isEqualTo(BLOCKS);
    assertThat(sink.end).isCloseTo(66, within(0.01));
    assertThat(sink.gaps.get(0).reason()).contains(isMarked ? "marks a segment" : "404");
  }

  @Test
  void segmentsThatFailForAWhileAreNotLost() throws Exception {
    add(20);
    downFrom = 29;
    downUntil = 40;

    playUntil(124);

    assertThat(sink.assertTimesAndGaps()).isZero();
    assertThat(sink.end).isCloseTo(120, within(0.01));
  }

  @Test
  void ifNoSegmentCanBeHadTheFeedIsDown() {
    add(20);
    downUntil = 1000;

    assertThatThrownBy(() -> playUntil(121)).hasMessageContaining("503");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anEndedPlaylistIsHeardOnceThoughARestartComesBetween(boolean dated) throws Exception {
    isDated = dated;
    ends = true;
    window = 1000;
    add(100);
    time.now = 600;
    sink.onWrite = () -> time.now += 0.01;

    assertThat(playUntil(605)).isEqualTo(Ending.DROPPED);
    assertThat(sink.seconds).isBetween(100.0, 500.0);
    time.now = 5000;
    assertThat(playUntil(6000)).isNotEqualTo(Ending.DROPPED);

    assertThat(sink.assertTimesAndGaps()).isZero();
    assertThat(sink.seconds).isBetween(600.0, 601.0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLongWindowMakesUpForALongOutage(boolean dated) throws Exception {
    isDated = dated;
    window = 1000;
    add(500);
    playUntil(100);
    time.now = 2000;

    playUntil(2500);

    assertThat(sink.assertTimesAndGaps()).isZero();
    assertThat(sink.end).isGreaterThan(2490);
  }

  @Test
  void whatWasBroadcastDuringAPauseIsNotFetchedAfterIt() throws Exception {
    window = 1000;
    add(100);
    playUntil(64);
    sink.paused();
    time.now = 301;

    playUntil(400);

    assertThat(sink.assertTimesAndGaps() * BLOCK).isEqualTo(300 - 60 - 3 * SECONDS);
  }

  @ParameterizedTest
  @CsvSource({"true, 200", "true, -200", "false, 200", "false, -200"})
  void aWeekOfTroubleKeepsEveryTimeAndReportsJustTheRealGaps(boolean dated, int ppm)
      throws Exception {
    var random = new SplittableRandom(ppm);
    isDated = dated;
    length = SECONDS * (1 + ppm / 1e6);
    List<double[]> outages = new ArrayList<>();
    int longOutages = 0;
    while (speaks < 7 * 86_400) {
      add(random.nextInt(60, 200));
      switch (random.nextInt(6)) {
        case 0 -> skip(random.nextDouble(2, 12));
        case 1 -> addMissing(random.nextBoolean());
        case 2 -> held = speaks + SECONDS + random.nextDouble(2, 12);
        case 3 -> isDiscontinuous = true;
        case 4 -> outages.add(new double[] {speaks, random.nextDouble(30)});
        default -> {
          outages.add(new double[] {speaks, random.nextDouble(90, 200)});
          longOutages++;
        }
      }
    }
    add(100);
    // Now and then Earshot is held up, but for less than the playlist lasts.
    sink.onWrite = () -> time.now += random.nextInt(20_000) == 0 ? 15 : 0.001;

    for (double[] outage : outages) {
      playUntil(outage[0]);
      time.now += outage[1];
    }
    playUntil(speaks);

    sink.assertTimesAndGaps();
    assertThat(sink.gaps).filteredOn(gap -> gap.reason().equals("stopped")).hasSize(longOutages);
    assertThat(sink.repeats * BLOCK).isLessThan(outages.size());
  }

  @Test
  void theDailyCutFollowsTheDates() throws Exception {
    length = SECONDS * (1 + 4e-6);
    add(2 * 86_400 / SECONDS + 100);

    playUntil(speaks);

    assertThat(sink.assertTimesAndGaps()).isZero();
    assertThat(sink.worstError).isLessThan(0.45);
    assertThat(sink.starts).hasSize(3);
  }

  private void add(int count) {
    for (int i = 0; i < count; i++) {
      segments.add(new Segment(speaks, Math.max(held, speaks + length), isDiscontinuous, false));
      isDiscontinuous = false;
      speaks += length;
    }
  }

  private void addMissing(boolean isMarked) {
    missing.set(segments.size());
    segments.add(new Segment(speaks, speaks + length, false, isMarked));
    speaks += length;
  }

  private void skip(double seconds) {
    speaks += seconds;
    isDiscontinuous = true;
  }

  private Ending playUntil(double stop) throws Exception {
    stopsAt = stop;
    var writer = new StreamWriter(sink, NumberedAudio.RATE, time, Delivery.PULLED);
    Ending ending =
        new HlsSource(this, HlsSourceTest::decode, writer, time)
            .play(SimulatedTime.at(ends ? 600 : 0));
    writer.end("stopped");
    return ending;
  }

  /** Like a real decoder, it gives a block only once it has the next. */
  private static SampleDecoder.Blocks decode(SampleDecoder.Source source, String session)
      throws IOException {
    return new SampleDecoder.Blocks() {
      private byte[] ahead = source.next(Integer.BYTES);

      @Override
      public short[][] read() throws IOException {
        byte[] number = ahead;
        ahead = number == null ? null : source.next(Integer.BYTES);
        return number == null ? null : NumberedAudio.block(ByteBuffer.wrap(number).getInt());
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public HlsPlaylist playlist() {
    while (published < segments.size() && segments.get(published).published <= time.now) {
      published++;
    }
    List<Part> parts = new ArrayList<>();
    for (int number = Math.max(0, published - window); number < published; number++) {
      Segment one = segments.get(number);
      Instant date = isDated ? SimulatedTime.at(one.start) : null;
      var media = new Resource(URL, number, 0, null, "");
      parts.add(
          new Part(number, media, null, SECONDS, one.isDiscontinuous, one.isGap, date, isDated));
    }
    return new HlsPlaylist(parts, SECONDS, ends && published == segments.size(), false);
  }

  @Override
  public byte[] fetch(Resource resource) throws IOException {
    int number = (int) resource.offset();
    if (missing.get(number) || (time.now >= downFrom && time.now < downUntil)) {
      throw new StatusFault(missing.get(number) ? 404 : 503);
    }
    ByteBuffer bytes = ByteBuffer.allocate(BLOCKS * Integer.BYTES);
    for (int block = 0; block < BLOCKS; block++) {
      bytes.putInt(number * BLOCKS + block);
    }
    return bytes.array();
  }

  @Override
  public boolean pause(Duration pause) {
    time.now += pause.toMillis() / 1000.0;
    return time.now < stopsAt;
  }
}

package io.earshot.speech.gate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.earshot.audio.AudioBlock;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.speech.Frames;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Samples;
import io.earshot.speech.Segment;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.gaussian.frontend.CepstralFrontEnd;
import io.earshot.speech.gaussian.frontend.CepstralSettings;
import io.earshot.speech.gaussian.frontend.GivenExpectations;
import io.earshot.speech.segment.Pace;
import io.earshot.speech.segment.SegmentStream;
import io.earshot.speech.whisper.WaveformFrontEnd;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpeechGateTest {
  private static final int RATE = Segment.SAMPLE_RATE;
  private static final CepstralSettings USUAL =
      new CepstralSettings(130, 6800, 25, 22, new float[13], CepstralSettings.Analysis.MFCC);
  private static final SpeechGate OPEN =
      new SpeechGate(new SpeechGate.Bands(130, 6800, 25), -10, new float[GateNetwork.SIZE]);

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a beep, 0.4, 5, 1000",
    "an alarm clock, 0.1, 0.1, 2048",
    "ring-back, 2, 1, 440+480",
    "a busy line, 0.5, 0.5, 480+620",
    "dialling, 0.12, 0.1, 697+1209 852+1336 770+1477 941+1336",
    "chords, 0.5, 0.05, 262+330+392 349+440+523 392+494+587",
    "a tune, 0.2, 0.02, 330+660+990 294+588+882 262+524+786 392+784+1176"
  })
  void tonesGiveNoSegments(String name, double on, double off, String notes) {
    short[] sound = tones(on, off, notes);
    for (Pace pace : Pace.values()) {
      assertThat(segments(frontEnd(USUAL, OPEN), pace, sound)).as("with no gate").isNotEmpty();
      assertThat(segments(GaussianModel.bundled().frontEnd(), pace, sound)).as(name).isEmpty();
      assertThat(segments(new WaveformFrontEnd(GaussianModel.bundled().frontEnd()), pace, sound))
          .as(name)
          .isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"lighthouse.mp3", "morning-news.opus", "kitchen-lesson.m4a", "support-call.flac"})
  void everySegmentOfTheSamplesSurvives(String name) throws IOException {
    short[] speech = sample(name);
    FrontEnd gated = frontEnd(USUAL, SpeechGate.of(Optional.empty()));
    for (Pace pace : Pace.values()) {
      List<Segment> all = segments(frontEnd(USUAL, OPEN), pace, speech);
      assertThat(all).hasSizeGreaterThan(2);
      assertThat(segments(gated, pace, speech).stream().map(Segment::ownedStart).toList())
          .isEqualTo(all.stream().map(Segment::ownedStart).toList());
    }
  }

  @Test
  void theWaveformFrontEndHandsOnTheVerySamplesAndItsStateFitsInARecord() throws IOException {
    short[] speech = sample("lighthouse.mp3");
    FrontEnd frontEnd = new WaveformFrontEnd(GaussianModel.bundled().frontEnd());
    SegmentStream stream = SegmentStream.start(frontEnd, RATE, Pace.FILE);
    List<Segment> segments = new ArrayList<>();
    for (int at = 0; at + 1000 < speech.length; at += 1000) {
      segments.addAll(stream.accept(Arrays.copyOfRange(speech, at, at + 1000)));
      byte[] state = stream.save();
      assertThat(state.length).isLessThan(800_000);
      stream = SegmentStream.resume(frontEnd, state);
    }

    assertThat(segments).hasSizeGreaterThan(3);
    for (Segment segment : segments) {
      int first = (int) segment.firstSample();
      short[] own = Arrays.copyOfRange(speech, first, first + segment.frames().values().length);
      assertThat(segment.frames().values()).isEqualTo(WaveformFrontEnd.frames(own).values());
    }
  }

  @Test
  void aStateOfVersionOneWithItsSamplesAsFloatsIsResumed() {
    short[] speech = Samples.story();
    FrontEnd frontEnd = new WaveformFrontEnd(GaussianModel.bundled().frontEnd());
    SegmentStream stream = SegmentStream.start(frontEnd, RATE, Pace.FILE);
    assertThat(stream.accept(Arrays.copyOf(speech, RATE))).isEmpty();
    byte[] state = stream.save();
    int frames = stream.flush().get(0).frames().count();
    int energies = frontEnd.rawDimension() - Frames.SHIFT;
    ByteBuffer now = ByteBuffer.wrap(state);
    now.position(state.length - frames * (4 * energies + 2 * Frames.SHIFT + 5));
    ByteBuffer old = ByteBuffer.allocate(state.length + frames * 2 * Frames.SHIFT);
    old.put(state, 0, now.position()).put(0, (byte) 1);
    for (int i = 0; i < frames * frontEnd.rawDimension(); i++) {
      old.putFloat(i % frontEnd.rawDimension() < energies ? now.getFloat() : now.getShort());
    }

    assertThat(SegmentStream.resume(frontEnd, old.put(now).array()).save()).isEqualTo(state);
  }

  @Test
  void oneSecondOfSpeechKeepsASegmentFullOfBeeps() throws IOException {
    short[] sound = tones(0.2, 0.2, "880");
    System.arraycopy(sample("lighthouse.mp3"), RATE, sound, 4 * RATE, RATE);
    assertThat(segments(GaussianModel.bundled().frontEnd(), Pace.FILE, sound))
        .singleElement()
        .matches(segment -> segment.ownedStart() < RATE && segment.ownedEnd() > 5 * RATE);
  }

  @Test
  void aDoubtfulSegmentIsKeptOnlyRightAfterSureSpeech() {
    // No weights give log odds of 0, a little under this threshold.
    var doubtful = new SpeechGate(OPEN.bands(), 1, new float[GateNetwork.SIZE]);
    Frames energies = new Frames(25, new float[25 * 100]);
    assertThat(doubtful.classify(energies, false)).isEqualTo(SpeechGate.Verdict.NO_SPEECH);
    assertThat(doubtful.classify(energies, true)).isEqualTo(SpeechGate.Verdict.PERHAPS_SPEECH);
  }

  @Test
  void aLongSegmentMustBeSurerThanAShortOne() {
    var lenient = new SpeechGate(OPEN.bands(), -1, new float[GateNetwork.SIZE]);
    assertThat(lenient.classify(new Frames(25, new float[25 * 400]), false))
        .isEqualTo(SpeechGate.Verdict.PERHAPS_SPEECH);
    assertThat(lenient.classify(new Frames(25, new float[25 * 600]), false))
        .isEqualTo(SpeechGate.Verdict.NO_SPEECH);
  }

  @Test
  void aDroppedSegmentTeachesTheChannelNothing() throws IOException {
    FrontEnd frontEnd = GaussianModel.bundled().frontEnd();
    FrontEnd.Channel channel = frontEnd.newChannel();
    short[] sound = tones(0.3, 0.3, "1000");
    boolean[] speech = new boolean[300];
    Arrays.fill(speech, true);
    float[] raw = new float[speech.length * frontEnd.rawDimension()];
    for (int frame = 0; frame < speech.length; frame++) {
      channel.analyse(sound, frame * Frames.SHIFT, raw, frame * frontEnd.rawDimension());
    }
    byte[] before = state(channel);
    assertThat(channel.normalise(raw, speech, speech.length)).isEmpty();
    assertThat(state(channel)).isEqualTo(before);
  }

  @ParameterizedTest
  @EnumSource(Pace.class)
  void savingChangesNothingWhenSegmentsAreDropped(Pace pace) throws IOException {
    short[] sound = Arrays.copyOf(tones(0.3, 0.3, "1000"), 14 * RATE);
    System.arraycopy(sample("lighthouse.mp3"), 0, sound, 8 * RATE, 6 * RATE);
    FrontEnd frontEnd = GaussianModel.bundled().frontEnd();
    SegmentStream stream = SegmentStream.start(frontEnd, RATE, pace);
    List<Segment> resumed = new ArrayList<>();
    for (int at = 0; at < sound.length; at += RATE / 2) {
      resumed.addAll(stream.accept(Arrays.copyOfRange(sound, at, at + RATE / 2)));
      stream = SegmentStream.resume(frontEnd, stream.save());
    }
    resumed.addAll(stream.flush());
    assertThat(resumed).isNotEmpty().allMatch(segment -> segment.ownedStart() > 7 * RATE);
    assertThat(resumed).usingRecursiveComparison().isEqualTo(segments(frontEnd, pace, sound));
  }

  @ParameterizedTest
  @CsvSource({"130, 6800, 40", "200, 3500, 25"})
  void otherMelBandsAreNotJudged(float low, float high, int filters) throws IOException {
    var settings =
        new CepstralSettings(low, high, filters, 22, new float[13], CepstralSettings.Analysis.MFCC);
    FrontEnd frontEnd = frontEnd(settings, SpeechGate.of(Optional.empty()));
    assertThat(segments(frontEnd, Pace.FILE, tones(0.4, 5, "1000"))).isNotEmpty();
  }

  @Test
  void aModelsOwnFileIsUsedUnlessDamagedOrNewer() throws IOException {
    var stored = new ByteArrayOutputStream();
    OPEN.write(stored);
    byte[] bytes = stored.toByteArray();
    FrontEnd own = frontEnd(USUAL, SpeechGate.of(Optional.of(bytes)));
    assertThat(segments(own, Pace.FILE, tones(0.4, 5, "1000"))).isNotEmpty();
    assertRefused(Arrays.copyOf(bytes, bytes.length - 1), "ends too soon");
    assertRefused(Arrays.copyOf(bytes, bytes.length + 1), "too long");
    assertRefused("some text".getBytes(UTF_8), "not a speech gate");
    bytes[4] = 2;
    assertRefused(bytes, "newer Earshot");
  }

  private static void assertRefused(byte[] bytes, String cause) {
    assertThatIOException()
        .isThrownBy(() -> SpeechGate.of(Optional.of(bytes)))
        .withMessageContainingAll(SpeechGate.PATH, cause);
  }

  private static FrontEnd frontEnd(CepstralSettings settings, SpeechGate gate) {
    return new CepstralFrontEnd(settings, GivenExpectations.NONE, gate);
  }

  private static byte[] state(FrontEnd.Channel channel) throws IOException {
    var bytes = new ByteArrayOutputStream();
    channel.save(new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  private static List<Segment> segments(FrontEnd frontEnd, Pace pace, short[] sound) {
    SegmentStream stream = SegmentStream.start(frontEnd, RATE, pace);
    List<Segment> segments = new ArrayList<>(stream.accept(sound));
    segments.addAll(stream.flush());
    return segments;
  }

  /** Half a second of silence, then the notes in turn; each is frequencies joined by "+". */
  private static short[] tones(double on, double off, String notes) {
    short[] sound = new short[6 * RATE];
    List<String> chords = List.of(notes.split(" ", -1));
    int period = (int) ((on + off) * RATE);
    for (int at = RATE / 2, n = 0; at + on * RATE < sound.length; at += period, n++) {
      for (String hertz : chords.get(n % chords.size()).split("\\+", -1)) {
        double step = 2 * Math.PI * Integer.parseInt(hertz) / RATE;
        for (int i = 0; i < on * RATE; i++) {
          sound[at + i] = (short) (sound[at + i] + 4000 * Math.sin(step * i));
        }
      }
    }
    return sound;
  }

  private static short[] sample(String name) throws IOException {
    ShortBuffer samples = ShortBuffer.allocate(90 * RATE);
    Path file = Path.of(System.getProperty("earshot.root"), "samples", name);
    try (AudioReader reader = AudioReader.open(file, ChannelMode.MIX)) {
      for (AudioBlock block = reader.read(); block != null; block = reader.read()) {
        samples.put(block.samples(0), 0, block.length());
      }
    }
    return Arrays.copyOf(samples.array(), samples.position());
  }
}

package io.earshot.speech.whisper;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Recognition;
import io.earshot.speech.Samples;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.WrittenToken;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.segment.Pace;
import io.earshot.speech.segment.SegmentStream;
import io.earshot.speech.transcript.Passage;
import io.earshot.speech.whisper.decoding.Loudness;
import io.earshot.speech.whisper.decoding.WindowDecoder;
import io.earshot.speech.whisper.network.EncodedAudio;
import io.earshot.speech.whisper.network.Padding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Whisper base, and tiny with its phone head, on the synthesised story. */
class WhisperTest {
  private static final int RATE = Segment.SAMPLE_RATE;
  private static final WhisperModel MODEL = PublishedWhisper.BASE.model();
  private static final WhisperModel WITH_HEAD = PublishedWhisper.TINY.model();

  private static short[] story;
  private static List<Segment> segments;
  private static List<Recognition> heard;
  private static List<Word> words;

  @BeforeAll
  static void hear() {
    for (WhisperModel model : List.of(MODEL, WITH_HEAD)) {
      if (!model.isInstalled() && !"true".equals(System.getenv("CI"))) {
        System.out.println("SKIPPED: a test, because " + model.notInstalled());
        Assumptions.abort(model.notInstalled());
      }
    }
    story = Samples.story();
    SegmentStream stream = SegmentStream.start(MODEL.frontEnd(), RATE, Pace.FILE);
    segments = new ArrayList<>(stream.accept(story));
    segments.addAll(stream.flush());
    heard = segments.stream().map(MODEL.newRecogniser(Preset.DEFAULT, null)::recognise).toList();
    words = heard.stream().flatMap(each -> each.words().stream()).toList();
  }

  @Test
  void writesSentencesAndIndexesTheirSpokenWords() throws IOException {
    assertThat(Samples.errorRate(words)).isLessThan(0.04);
    assertThat(WrittenToken.join(WrittenToken.of(words)))
        .startsWith("The old lighthouse stands on a small island")
        .contains("120 steps", "summer.");
    assertThat(words).extracting(Word::text).contains("hundred", "twenty").doesNotContain("120");
    assertThat(heard).extracting(Recognition::language).containsOnly("en");
    assertThat(segments).extracting(Segment::likelyLanguage).containsOnly("en");
  }

  @Test
  void theHeadAndTheDecoderTogetherWriteSentencesAndIndexPhones() throws IOException {
    Recogniser both = WITH_HEAD.newRecogniser(Preset.DEFAULT, null);
    List<Recognition> fused = segments.stream().map(both::recognise).toList();
    List<Word> best = fused.stream().flatMap(each -> each.words().stream()).toList();

    assertThat(Samples.errorRate(best)).isLessThan(0.07);
    assertThat(WrittenToken.join(WrittenToken.of(best)))
        .startsWith("The old lighthouse stands on a small island")
        .contains("120 steps");
    assertThat(fused.get(0).alternatives()).extracting(Word::text).contains("/s_m_ao_l/");
    assertThat(WITH_HEAD.newRecogniser(Preset.DEFAULT, null).recognise(segments.get(1)))
        .isEqualTo(fused.get(1));
    assertLieWhereTheGaussianModelHearsThem(best);
  }

  @Test
  void wordsLieWhereTheGaussianModelHearsThem() {
    assertLieWhereTheGaussianModelHearsThem(words);
  }

  private static void assertLieWhereTheGaussianModelHearsThem(List<Word> words) {
    List<Word> other =
        Samples.words(
            GaussianModel.bundled().newRecogniser(Preset.DEFAULT),
            Samples.segments(story, Pace.FILE));
    List<Long> gaps = new ArrayList<>();
    for (Word word : words) {
      other.stream()
          .filter(same -> same.text().equals(word.text()) && word.text().length() > 4)
          .map(
              same ->
                  Math.max(
                      Math.abs(same.start() - word.start()), Math.abs(same.end() - word.end())))
          // The Gaussian model may have misheard this one, and have the word only elsewhere.
          .filter(gap -> gap < 2 * RATE)
          .min(Long::compare)
          .ifPresent(gaps::add);
    }

    assertThat(gaps).hasSizeGreaterThan(30);
    assertThat(gaps.stream().filter(gap -> gap > RATE / 5).count()).isLessThan(gaps.size() / 10);
    for (int i = 1; i < words.size(); i++) {
      assertThat(words.get(i).start()).isGreaterThanOrEqualTo(words.get(i - 1).end());
    }
  }

  @Test
  void aSegmentGivesTheSameWhateverCameBeforeItAndHoweverItsStateWasSaved() {
    SegmentStream stream = SegmentStream.start(MODEL.frontEnd(), RATE, Pace.FILE);
    List<Segment> again = new ArrayList<>();
    for (int at = 0; again.size() < 2; at += RATE) {
      again.addAll(stream.accept(Arrays.copyOfRange(story, at, at + RATE)));
      stream = SegmentStream.resume(MODEL.frontEnd(), stream.save());
    }

    assertThat(MODEL.newRecogniser(Preset.DEFAULT, null).recognise(again.get(1)))
        .isEqualTo(heard.get(1));
  }

  @Test
  void inNoiseTheCompetingWordsAreAlternativesAtTheTimesOfTheBest() {
    var random = new Random(1);
    short[] noisy = Arrays.copyOf(story, 9 * RATE);
    for (int i = 0; i < noisy.length; i++) {
      noisy[i] = (short) (noisy[i] / 2 + 1800 * random.nextGaussian());
    }

    Recognition unsure = hear(MODEL, noisy, Preset.ACCURATE);

    assertThat(unsure.words()).extracting(Word::text).contains("island");
    assertThat(unsure.alternatives())
        .hasSizeGreaterThan(2)
        .allMatch(
            other -> other.confidence() > 0 && other.confidence() < 1 && !other.phones().isEmpty())
        .allMatch(
            other ->
                unsure.words().stream()
                    .anyMatch(best -> best.start() < other.end() && other.start() < best.end()));
  }

  @Test
  void musicAndSilenceThatPassTheGateGiveNoWords() {
    short[] tune = new short[8 * RATE];
    int[] notes = {262, 330, 392, 523, 392, 330, 294, 349};
    for (int i = 0; i < tune.length; i++) {
      double phase = 2 * Math.PI * notes[i * 3 / RATE % notes.length] * i / RATE;
      double fade = 1 - i * 3 % RATE / (double) RATE;
      tune[i] =
          (short)
              (5000 * fade * (Math.sin(phase) + Math.sin(2 * phase) / 2 + Math.sin(3 * phase) / 3));
    }

    for (short[] sound : List.of(tune, new short[2 * RATE])) {
      assertThat(hear(MODEL, sound, Preset.DEFAULT).words()).isEmpty();
      assertThat(hear(WITH_HEAD, sound, Preset.DEFAULT).words()).isEmpty();
      assertThat(hear(WITH_HEAD, sound, Preset.FAST).words()).isEmpty();
    }
  }

  @Test
  void whatWasSaidIsLikelierAtItsPlaceThanANearMissAndThatThanAnotherWord() {
    Word island =
        words.stream().filter(word -> word.text().equals("island")).findFirst().orElseThrow();
    var window =
        new HeardWindow(
            MODEL, MODEL.language(), 0, Arrays.copyOf(story, (int) island.end() + RATE));

    List<Double> shortfalls =
        Stream.of("island", "islands", "telegram")
            .map(text -> window.likelihood(List.of(text), island.start(), island.end()).shortfall())
            .toList();

    assertThat(shortfalls).isSorted();
    assertThat(shortfalls.get(0)).isLessThan(0.01);
    assertThat(shortfalls.get(2)).isGreaterThan(10);
  }

  @Test
  void theLightPassAloneHearsTheStoryInLiveSegments() throws IOException {
    SegmentStream stream = SegmentStream.start(WITH_HEAD.frontEnd(), RATE, Pace.LIVE);
    List<Segment> live = new ArrayList<>(stream.accept(story));
    live.addAll(stream.flush());

    assertThat(Samples.errorRate(Samples.words(WITH_HEAD.newRecogniser(Preset.FAST, null), live)))
        .isLessThan(0.15);
  }

  @Test
  void aDraftRightOrWrongLeavesTheTextAsItIs() {
    float[] samples = segments.get(0).frames().values();
    EncodedAudio audio = MODEL.loaded().network().encode(samples, Padding.FULL);
    Function<List<Word>, List<String>> text =
        draft ->
            MODEL
                .loaded()
                .read(
                    audio,
                    "en",
                    decoder ->
                        decoder.decode(
                            "en",
                            WindowDecoder.Breadth.of(Preset.FAST),
                            new Loudness(samples),
                            draft))
                .words()
                .stream()
                .map(Passage::text)
                .toList();

    assertThat(text.apply(List.of()))
        .hasSizeGreaterThan(5)
        .isEqualTo(text.apply(heard.get(0).words()))
        .isEqualTo(text.apply(heard.get(1).words()));
  }

  @Test
  void textGetsThePublishedTokens() {
    assertThat(MODEL.loaded().tokens().encode(" Hello, world")).containsExactly(2425, 11, 1002);
  }

  private static Recognition hear(WhisperModel model, short[] samples, Preset preset) {
    return model
        .newRecogniser(preset, model.language())
        .recognise(new Segment(0, 0, samples.length, WaveformFrontEnd.frames(samples)));
  }
}

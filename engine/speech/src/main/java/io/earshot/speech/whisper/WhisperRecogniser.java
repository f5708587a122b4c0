package io.earshot.speech.whisper;

import io.earshot.language.Language;
import io.earshot.speech.Frames;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.onnx.Cores;
import io.earshot.speech.transcript.Passage;
import io.earshot.speech.whisper.decoding.Loudness;
import io.earshot.speech.whisper.decoding.WindowDecoder;
import io.earshot.speech.whisper.decoding.WindowText;
import io.earshot.speech.whisper.network.EncodedAudio;
import io.earshot.speech.whisper.network.Padding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a segment with Whisper. It now and then stops early or skips a sentence, so any long
 * stretch of sound that got no words is heard again by itself.
 *
 * @param told null to tell each segment's language from its audio and its channel's
 */
public record WhisperRecogniser(
    LoadedWhisper whisper,
    List<Language> languages,
    @Nullable Language told,
    WindowDecoder.Breadth breadth)
    implements Recogniser {
  /** So much sound between words may be speech that was skipped. */
  private static final int SKIPPED_SAMPLES = Segment.SAMPLE_RATE * 3 / 4;

  /** So many phones that the light pass is sure of are. */
  private static final int SKIPPED_PHONES = 6;

  /** The most stretches of a segment that are heard again. */
  private static final int MAX_RETRIES = 3;

  /** Judges the stretches that got no words, by their samples from the segment's start. */
  private interface Gaps {
    boolean holdsSpeech(int start, int end);
  }

  @Override
  public Recognition recognise(Segment segment) {
    return Cores.inTurn(() -> read(segment, encode(segment), null)).ownedBy(segment);
  }

  static Frames checked(Segment segment) {
    if (segment.frames().dimension() != Frames.SHIFT) {
      throw new IllegalArgumentException("Whisper takes samples, not frames");
    }
    return segment.frames();
  }

  EncodedAudio encode(Segment segment) {
    return whisper.network().encode(checked(segment).values(), Padding.FULL);
  }

  /** Whether a segment is told to be in English, or its channel is not known to be in another. */
  boolean expectsEnglish(Segment segment) {
    return Language.matches(expected(segment), Language.ENGLISH);
  }

  /**
   * All the words in a segment, owned or not.
   *
   * @param light gives the light pass's words, and is asked only for English; null without a head
   */
  Recognition read(Segment segment, EncodedAudio audio, @Nullable Supplier<List<Word>> light) {
    var loudness = new Loudness(segment.frames().values());
    WindowText text =
        whisper.read(
            audio,
            expected(segment),
            decoder -> {
              String language = languageOf(segment, decoder);
              List<Word> draft =
                  light != null && language.equals(Language.ENGLISH) ? light.get() : List.of();
              return decoder.decode(language, breadth, loudness, draft);
            });
    Gaps gaps =
        light != null && text.language().equals(Language.ENGLISH)
            ? (start, end) ->
                surePhones(light.get(), segment.firstSample() + start, segment.firstSample() + end)
                    >= SKIPPED_PHONES
            : (start, end) -> loudness.loudSamples(start, end) >= SKIPPED_SAMPLES;
    List<Passage> words = new ArrayList<>();
    List<Passage> alternatives = new ArrayList<>();
    if (!TextChecks.isInvented(text)) {
      add(text, segment.firstSample(), words, alternatives);
      hearSkipped(segment, gaps, text.language(), words, alternatives);
    }
    return SpokenWords.of(
        languages.stream()
            .filter(own -> Language.matches(own.tag(), text.language()))
            .findFirst()
            .orElseThrow(),
        words,
        alternatives);
  }

  private String expected(Segment segment) {
    return told == null
        ? Objects.requireNonNullElse(segment.likelyLanguage(), Language.ENGLISH)
        : told.tag();
  }

  private String languageOf(Segment segment, WindowDecoder decoder) {
    if (told != null) {
      return told.tag().split("-", 2)[0];
    }
    List<String> tags = whisper.tags();
    String likely = segment.likelyLanguage();
    return tags.get(
        LanguageChoice.choose(
            LanguageChoice.evidence(decoder, segment.frames().values().length),
            likely == null ? -1 : tags.indexOf(likely)));
  }

  private void hearSkipped(
      Segment segment,
      Gaps gaps,
      String language,
      List<Passage> words,
      List<Passage> alternatives) {
    float[] samples = segment.frames().values();
    long origin = segment.firstSample();
    int retries = 0;
    for (int next = 0; !words.isEmpty() && next <= words.size() && retries < MAX_RETRIES; next++) {
      int start = next == 0 ? 0 : (int) (words.get(next - 1).end() - origin);
      int end = next == words.size() ? samples.length : (int) (words.get(next).start() - origin);
      if (gaps.holdsSpeech(start, end)) {
        retries++;
        float[] skipped = Arrays.copyOfRange(samples, start, end);
        WindowText text =
            whisper.read(
                whisper.network().encode(skipped, Padding.FULL),
                language,
                decoder -> decoder.decode(language, breadth, new Loudness(skipped), List.of()));
        if (TextChecks.isConvincing(text)) {
          add(text, origin + start, words, alternatives);
        }
      }
    }
  }

  private static double surePhones(List<Word> words, long start, long end) {
    return words.stream()
        .filter(word -> word.start() >= start && word.end() <= end)
        .mapToDouble(word -> word.confidence() * word.phones().split(" ").length)
        .sum();
  }

  private static void add(
      WindowText text, long origin, List<Passage> words, List<Passage> alternatives) {
    TextChecks.withoutSqueezed(text.words()).forEach(word -> words.add(word.moved(origin)));
    words.sort(Comparator.comparingLong(Passage::start));
    text.alternatives().stream()
        .filter(other -> other.end() > other.start())
        .forEach(other -> alternatives.add(other.moved(origin)));
  }
}

package io.earshot.speech.whisper;

import io.earshot.language.Language;
import io.earshot.speech.Frames;
import io.earshot.speech.Preset;
import io.earshot.speech.Recognition;
import io.earshot.speech.onnx.Cores;
import io.earshot.speech.transcript.Passage;
import io.earshot.speech.whisper.decoding.Loudness;
import io.earshot.speech.whisper.decoding.WindowDecoder;
import io.earshot.speech.whisper.decoding.WindowText;
import io.earshot.speech.whisper.network.EncodedAudio;
import io.earshot.speech.whisper.network.Padding;
import io.earshot.speech.whisper.network.WhisperConfig;
import io.earshot.speech.whisper.network.WhisperNetwork;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.WordUtils;

/**
 * A few seconds as Whisper heard them, kept so that it can be asked how likely other words are at a
 * place. Thread-safe.
 */
public final class HeardWindow {
  private static final WindowDecoder.Breadth BREADTH = WindowDecoder.Breadth.of(Preset.DEFAULT);

  /** The words after a phrase that are scored with it, since they show where it must end. */
  private static final int WORDS_AFTER = 1;

  private static final Pattern CLOSING_MARKS = Pattern.compile("\\p{P}*$");

  /**
   * How a phrase compares with what was heard.
   *
   * @param shortfall by how much the log probability of the text falls with the phrase put in
   * @param surprise the mean negative log probability of the phrase's own tokens
   */
  public record Likelihood(double shortfall, double surprise) {}

  /** A text's tokens, of which those from {@code from} to before {@code to} are the phrase. */
  private record Trial(int[] tokens, int from, int to) {}

  private final LoadedWhisper whisper;
  private final EncodedAudio audio;
  private final String language;
  private final List<Passage> words;
  private final Recognition recognition;

  /** Hears samples at 16 kHz that begin at {@code firstSample} of their recording. */
  public HeardWindow(WhisperModel model, Language language, long firstSample, short[] samples) {
    whisper = model.loaded();
    this.language = language.tag().split("-", 2)[0];
    Frames frames =
        WaveformFrontEnd.frames(
            Arrays.copyOf(
                samples, Math.min(samples.length + Frames.SHIFT, WhisperNetwork.MAX_SAMPLES)));
    var loudness = new Loudness(frames.values());
    audio = Cores.inTurn(() -> whisper.network().encode(frames.values(), Padding.FULL));
    WindowText text = read(decoder -> decoder.decode(this.language, BREADTH, loudness, List.of()));
    words = moved(text.words(), firstSample);
    boolean isInvented = TextChecks.isInvented(text);
    recognition =
        SpokenWords.of(
            language,
            isInvented ? List.of() : words,
            isInvented ? List.of() : moved(text.alternatives(), firstSample));
  }

  /** The words that were heard. */
  public Recognition recognition() {
    return recognition;
  }

  /** About how much memory it holds. */
  public int bytes() {
    return (audio.states().length + audio.inner().length) * Float.BYTES;
  }

  /**
   * The likelihood of the best of a phrase's spellings, in place of the words between two samples.
   */
  public Likelihood likelihood(List<String> spellings, long start, long end) {
    int first = (int) words.stream().filter(word -> middle(word) < start).count();
    int next = (int) words.stream().filter(word -> middle(word) <= end).count();
    // A hit that covers the middle of no word lies in a longer one, or in a pause.
    if (first == next && first > 0 && words.get(first - 1).end() > (start + end) / 2) {
      first--;
    } else if (first == next
        && next < words.size()
        && words.get(next).start() < (start + end) / 2) {
      next++;
    }
    String before = text(0, first);
    String heard = text(first, next);
    String after = text(next, Math.min(words.size(), next + WORDS_AFTER));
    String marks = CLOSING_MARKS.matcher(heard).results().findFirst().orElseThrow().group();
    List<Trial> trials = new ArrayList<>(List.of(trial(before, heard, after)));
    for (String spelling : spellings) {
      Stream.of(spelling, StringUtils.capitalize(spelling), WordUtils.capitalize(spelling))
          .distinct()
          .forEach(written -> trials.add(trial(before, " " + written, marks + after)));
    }
    List<float[]> logs =
        read(
            decoder ->
                decoder.logProbabilities(language, trials.stream().map(Trial::tokens).toList()));
    double asHeard = sum(logs.get(0), 0, logs.get(0).length);
    return IntStream.range(1, trials.size())
        .mapToObj(
            i -> {
              Trial trial = trials.get(i);
              return new Likelihood(
                  Math.max(0, asHeard - sum(logs.get(i), 0, trial.tokens.length)),
                  -sum(logs.get(i), trial.from, trial.to) / Math.max(1, trial.to - trial.from));
            })
        .min(Comparator.comparingDouble(Likelihood::shortfall))
        .orElseThrow();
  }

  private Trial trial(String before, String phrase, String after) {
    int[] tokens = whisper.tokens().encode(before + phrase + after);
    // The prompt takes up to four places.
    int length = Math.min(tokens.length, WhisperConfig.MAX_TOKENS - 4);
    return new Trial(
        Arrays.copyOf(tokens, length),
        Math.min(length, whisper.tokens().encode(before).length),
        Math.min(length, whisper.tokens().encode(before + phrase).length));
  }

  private <T> T read(Function<WindowDecoder, T> work) {
    return Cores.inTurn(() -> whisper.read(audio, language, work));
  }

  private String text(int from, int to) {
    return words.subList(from, to).stream()
        .map(word -> " " + word.text())
        .collect(Collectors.joining());
  }

  private static List<Passage> moved(List<Passage> passages, long by) {
    return passages.stream().map(each -> each.moved(by)).toList();
  }

  private static long middle(Passage word) {
    return (word.start() + word.end()) / 2;
  }

  private static double sum(float[] values, int from, int to) {
    return IntStream.range(from, to).mapToDouble(i -> values[i]).sum();
  }
}

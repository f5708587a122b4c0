package io.earshot.training.head;

import io.earshot.language.Language;
import io.earshot.search.scoring.Calibration;
import io.earshot.speech.Preset;
import io.earshot.speech.Word;
import io.earshot.speech.whisper.HeadRecogniser;
import io.earshot.speech.whisper.WhisperModel;
import io.earshot.speech.whisper.light.BothHeard;
import io.earshot.speech.whisper.light.Fusion;
import io.earshot.speech.whisper.light.WordCandidates;
import io.earshot.training.calibration.HitJudge;
import io.earshot.training.calibration.NetworkFitter;
import io.earshot.training.calibration.ScoredExample;
import io.earshot.training.corpus.Parallel;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Reporter;
import io.earshot.training.corpus.RunningTotal;
import io.earshot.training.corpus.Segmenter;
import io.earshot.training.corpus.Utterance;
import io.earshot.training.sound.Distortion;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Fits the {@link Fusion} to speech that the head was not trained on. */
public final class FusionTrainer {
  private static final int MIN_RIGHT = 2000;

  /** People seldom search for words of fewer letters, so those count for less. */
  private static final int FULL_LETTERS = 5;

  private FusionTrainer() {}

  /** Decodes the recordings with both passes of a model that has a head, and fits the weights. */
  public static Fusion train(
      WhisperModel model, Preset preset, List<Recording> recordings, Reporter reporter) {
    Language english = model.language();
    var segmenter =
        new Segmenter(model.frontEnd(english), new RunningTotal(reporter.pass(recordings)));
    ThreadLocal<HeadRecogniser> own =
        ThreadLocal.withInitial(() -> model.withHead(preset, english, null));
    return fit(
        Parallel.map(
                recordings,
                each ->
                    judged(
                        each,
                        segmenter.segments(each, Distortion.none()).stream()
                            .flatMap(segment -> own.get().hearBoth(segment).stream()),
                        english))
            .stream()
            .flatMap(List::stream)
            .toList());
  }

  /** Each word that was said is credited to the likeliest candidate in its utterance. */
  public static List<ScoredExample> judged(
      Recording recording, Stream<BothHeard> heard, Language english) {
    Map<String, HitJudge> judges = new HashMap<>();
    Map<String, List<Utterance>> truth = Map.of(recording.id(), recording.utterances());
    return heard
        .flatMap(
            both ->
                WordCandidates.of(both, english).stream()
                    .filter(each -> both.segment().owns(each.word().start(), each.word().end())))
        .sorted(Comparator.comparingDouble(each -> -each.plausibility()))
        .map(
            each -> {
              Word word = each.word();
              boolean right =
                  judges
                      .computeIfAbsent(word.text(), text -> new HitJudge(truth, text))
                      .credits(recording.id(), word.start(), word.end());
              float length = Math.min(1, (float) word.text().length() / FULL_LETTERS);
              return new ScoredExample(each.features(), right, length * length);
            })
        .toList();
  }

  /** The network for these candidates. */
  public static Fusion fit(List<ScoredExample> examples) {
    long right = examples.stream().filter(each -> each.target() > 0).count();
    if (right < MIN_RIGHT) {
      throw new IllegalArgumentException(
          "only %d of the words were heard, and fusion needs %d; give an hour or more of English that the head was not trained on"
              .formatted(right, MIN_RIGHT));
    }
    Calibration network = NetworkFitter.fit(examples, Fusion.UNITS);
    return new Fusion(network.weights(), network.thresholds(), network.output(), network.bias());
  }
}

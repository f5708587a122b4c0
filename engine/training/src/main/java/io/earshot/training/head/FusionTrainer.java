package io.earshot.training.head;

import io.earshot.speech.whisper.light.BothHeard;
import java.util.Comparator;
import io.earshot.training.sound.Distortion;
import io.earshot.speech.whisper.light.Fusion;
import java.util.HashMap;
import io.earshot.speech.whisper.HeadRecogniser;
import io.earshot.training.calibration.HitJudge;
import io.earshot.language.Language;
import java.util.List;
import io.earshot.training.linear.LogisticRegression;
import java.util.Map;
import io.earshot.training.corpus.Parallel;
import io.earshot.speech.Preset;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Reporter;
import io.earshot.training.corpus.RunningTotal;
import io.earshot.training.corpus.Segmenter;
import java.util.stream.Stream;
import io.earshot.training.corpus.Utterance;
import io.earshot.speech.whisper.WhisperModel;
import io.earshot.speech.Word;
import io.earshot.speech.whisper.light.WordCandidates;
/** Fits the {@link Fusion} to speech that the head was not trained on. */
public final class FusionTrainer {
private static final int MIN_RIGHT = 30;

/** People seldom search for words of fewer letters, so those count for less. */
private static final int FULL_LETTERS = 5;

/** A candidate, and whether it was said. */
public record Judged(WordCandidates.Origin origin, LogisticRegression.Example example) {}

private FusionTrainer() {}

/** Decodes the recordings with both passes of a model that has a head, and fits the weights. */
public static Fusion train(WhisperModel model, Preset preset, List<Recording> recordings, Reporter reporter) {
Language english = model.language();
var segmenter = new Segmenter(model.frontEnd(english), new RunningTotal(reporter.pass(recordings)));
ThreadLocal<HeadRecogniser> own = ThreadLocal.withInitial(() -> model.withHead(preset, english, null));
return fit(
Parallel.map(recordings,
each -> judged(each,
segmenter.segments(each, Distortion.none()).stream()
.flatMap(segment -> own.get().hearBoth(segment).stream()),
english))
.stream()
.flatMap(List::stream)
.toList());
}

/** Each word that was said is credited to the likeliest candidate in its utterance. */
public static List<Judged> judged(Recording recording, Stream<BothHeard> heard, Language english) {
Map<String, HitJudge> judges = new HashMap<>();
Map<String, List<Utterance>> truth = Map.of(recording.id(), recording.utterances());
return heard
.flatMap(both -> WordCandidates.of(both, english).stream().filter(each -> both.segment().owns(each.word().start(), each.word().end())))
.sorted(Comparator.comparingDouble(each -> -each.plausibility()))
.map(each -> {
Word word = each.word();
boolean right = judges.computeIfAbsent(word.text(), text -> new HitJudge(truth, text)).credits(recording.id(), word.start(), word.end());
double length = Math.min(1.0, (double) word.text().length() / FULL_LETTERS);
return new Judged(each.origin(), new LogisticRegression.Example(each.terms(), right, length * length));
})
.toList();
}

/** The weights for each origin. */
public static Fusion fit(List<Judged> all) {
return new Fusion(
Stream.of(WordCandidates.Origin.values())
.map(origin -> fitOne(all.stream().filter(each -> each.origin == origin).map(Judged::example).toList()))
.toArray(float[][]::new));
}

private static float[] fitOne(List<LogisticRegression.Example> examples) {
if (examples.stream().filter(LogisticRegression.Example::right).count() < MIN_RIGHT) {
throw new IllegalArgumentException(
"the two passes disagree too seldom here to weigh them; give an hour or more of speech that the head was not trained on");
}
return LogisticRegression.fit(examples, WordCandidates.TERMS);
}
}

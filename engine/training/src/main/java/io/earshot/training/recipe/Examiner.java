package io.earshot.training.recipe;

import io.earshot.detectors.FirstPass;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Segment;
import io.earshot.speech.model.Model;
import io.earshot.speech.trained.Fields;
import io.earshot.training.corpus.Cores;
import io.earshot.training.corpus.Decoded;
import io.earshot.training.corpus.Decoding;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Reporter;
import io.earshot.training.corpus.RunningTotal;
import io.earshot.training.corpus.Segmenter;
import io.earshot.training.corpus.Work;
import io.earshot.training.evaluation.WordErrorCount;
import io.earshot.training.sound.Distortion;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.DoubleAdder;

/** Counts a model's word errors and times it. Results are kept in a folder. */
record Examiner(List<Recording> test, Path folder, Reporter reporter) {
  /** Decoded before the clock starts, so that compiling does not count. */
  private static final int WARM_UP_FRAMES = 12_000;

  /** A way to hear the test speech: as it is, or with noise so many decibels below it. */
  record Condition(String name, short[] noise, int decibels) {
    static final Condition CLEAN = new Condition("clean", new short[0], 0);
  }

  /** {@code speed} is in seconds of audio for a CPU second of decoding, without the front end. */
  record Score(WordErrorCount errors, double speed) {}

  private record Cut(Recording recording, List<Segment> segments) {}

  private record Timed(Decoded decoded, long nanoseconds) {}

  Score score(Model model, Condition condition) {
    var scores = new Work(folder.resolve("scores"));
    Score score =
        scores.keep(
            Work.key(
                model.id(),
                test.stream().map(Work::key).toList(),
                Arrays.hashCode(condition.noise),
                condition.decibels),
            () -> decode(model, condition),
            (made, out) -> {
              Fields.writeInts(out, made.errors.errors());
              Fields.writeInts(out, made.errors.words());
              out.writeDouble(made.speed);
            },
            in ->
                new Score(
                    new WordErrorCount(Fields.readInts(in), Fields.readInts(in)), in.readDouble()));
    reporter.note(
        String.format(
            Locale.ROOT, "%s: %.1f%% word errors", condition.name, score.errors.percent()));
    return score;
  }

  private Score decode(Model model, Condition condition) {
    var seconds = new DoubleAdder();
    var segmenter =
        new Segmenter(
            model.frontEnd(), new RunningTotal(reporter.pass(test)).andThen(seconds::add));
    List<Cut> cuts =
        Cores.map(
            test,
            each ->
                new Cut(
                    each,
                    segmenter.segments(
                        each,
                        condition.noise.length == 0
                            ? Distortion.none()
                            : Distortion.noisy(
                                condition.noise, condition.decibels, each.id().hashCode()))));
    Recogniser first = FirstPass.newRecogniser(model, Preset.DEFAULT);
    int[] frames = {0};
    cuts.stream()
        .flatMap(cut -> cut.segments.stream())
        .takeWhile(each -> (frames[0] += each.frames().count()) < WARM_UP_FRAMES)
        .forEach(first::recognise);
    ThreadLocal<Recogniser> own =
        ThreadLocal.withInitial(() -> FirstPass.newRecogniser(model, Preset.DEFAULT));
    List<Timed> all = Cores.map(cuts, cut -> decode(own.get(), cut));
    return new Score(
        WordErrorCount.of(all.stream().map(Timed::decoded).toList()),
        1e9 * seconds.sum() / Math.max(1, all.stream().mapToLong(Timed::nanoseconds).sum()));
  }

  private static Timed decode(Recogniser recogniser, Cut cut) {
    long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    Decoded decoded = Decoding.decode(recogniser, cut.recording, cut.segments);
    return new Timed(
        decoded, ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before);
  }
}

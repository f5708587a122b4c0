package io.earshot.training.mce;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.speech.Preset;
import io.earshot.speech.gaussian.GraphModel;
import io.earshot.speech.gaussian.graph.GraphDelta;
import io.earshot.training.alignment.UtteranceUsage;
import io.earshot.training.corpus.Decoding;
import io.earshot.training.corpus.Parallel;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Reporter;
import io.earshot.training.corpus.RunningTotal;
import io.earshot.training.corpus.Segmenter;
import io.earshot.training.evaluation.WordErrorCount;
import io.earshot.training.mce.CompetitorFinder.Statistics;
import io.earshot.training.sound.Distortion;
import io.earshot.training.sound.Distortion.Kind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * Minimum classification error training. An iteration decodes all the speech with the weights so
 * far, then descends the {@link Loss} of its competitors and those of the last few iterations.
 */
public final class MceTrainer {
  /**
   * Each iteration applies the next of these distortions to a recording, so that it makes new
   * errors.
   */
  private static final List<Kind> DISTORTIONS =
      List.of(Kind.NONE, Kind.TELEPHONE, Kind.FASTER, Kind.NONE, Kind.NOISE, Kind.SLOWER);

  private static final int ITERATIONS_REMEMBERED = 4;

  /** A process's share of the recordings: every {@code of}th, from the {@code number}th. */
  public record Shard(int number, int of) {}

  /** Which weights are trained. Word weights adapt to the topic of the speech. */
  public enum Scope {
    STATES_AND_WORDS(MceParameters.Spreads.USUAL),
    STATES(MceParameters.Spreads.STATES_ONLY);

    private final MceParameters.Spreads prior;

    Scope(MceParameters.Spreads prior) {
      this.prior = prior;
    }
  }

  private final GraphModel base;
  private final Preset preset;
  private final List<Recording> recordings;
  private final List<Recording> heldOut;
  private final Reporter reporter;
  private final MceParameters parameters;
  private final WorkFolder work;

  /** Keeps its work in a folder inside {@code out} that is named after the other arguments. */
  public MceTrainer(
      GraphModel base,
      Preset preset,
      Scope scope,
      List<Recording> recordings,
      List<Recording> heldOut,
      Path out,
      Reporter reporter)
      throws IOException {
    this.base = base;
    this.preset = preset;
    this.recordings = recordings;
    this.heldOut = heldOut;
    this.reporter = reporter;
    parameters = new MceParameters(base.topology(), base.graph().entries(), scope.prior);
    // Not the audio's paths, which may differ from one machine to the next.
    CRC32C run = new CRC32C();
    run.update((base.id() + preset + scope + recordings.size()).getBytes(UTF_8));
    for (Recording each : Stream.concat(recordings.stream(), heldOut.stream()).toList()) {
      run.update((each.id() + Files.size(each.audio()) + each.utterances()).getBytes(UTF_8));
    }
    work =
        new WorkFolder(out.resolve("mce-v%s-%08x".formatted(WorkFolder.VERSION, run.getValue())));
  }

  /** Where the finished steps are kept. */
  public Path workFolder() {
    return work.path();
  }

  /**
   * Does the first shard's work and the updates, and returns the weights that do best on held-out
   * speech.
   */
  public GraphDelta lead(int iterations, int shards) throws IOException {
    double[] values = new double[parameters.count()];
    double[] best = values;
    int bestIteration = 0;
    double fewest = heldOutErrors(0, values);
    for (int iteration = 1; iteration <= iterations; iteration++) {
      if (!Files.exists(work.values(iteration))) {
        gather(iteration, values, new Shard(1, shards));
        WorkFolder.writeNumbers(work.values(iteration), update(iteration, values));
      }
      values = WorkFolder.readNumbers(work.values(iteration));
      double errors = heldOutErrors(iteration, values);
      if (errors < fewest) {
        fewest = errors;
        best = values;
        bestIteration = iteration;
      }
    }
    reporter.note(
        bestIteration == 0
            ? "no iteration did better on the held-out speech, so the weights stay as they were"
            : "keeping iteration " + bestIteration);
    return parameters.delta(base.delta(), best);
  }

  /** Does another shard's work, each iteration when the first shard has made its weights. */
  public void follow(int iterations, Shard shard) throws IOException {
    gather(1, new double[parameters.count()], shard);
    for (int iteration = 2; iteration <= iterations; iteration++) {
      await(work.values(iteration - 1), "the first shard");
      gather(iteration, WorkFolder.readNumbers(work.values(iteration - 1)), shard);
    }
  }

  private void gather(int iteration, double[] values, Shard shard) throws IOException {
    List<Integer> waiting =
        IntStream.range(0, recordings.size())
            .filter(i -> i % shard.of + 1 == shard.number)
            .filter(i -> !Files.exists(work.statistics(iteration, i)))
            .boxed()
            .toList();
    if (waiting.isEmpty()) {
      return;
    }
    GraphModel model = modelWith(values);
    var finder =
        new CompetitorFinder(model, model.effort(preset).frameByFrame(), parameters, values);
    var progress = new RunningTotal(reporter.pass(waiting.stream().map(recordings::get).toList()));
    var segmenter = new Segmenter(model.frontEnd(model.language()), progress);
    Parallel.map(
        waiting,
        i -> {
          long seed = (long) iteration << Integer.SIZE | i;
          var copy =
              new Distortion(DISTORTIONS.get((i + iteration - 1) % DISTORTIONS.size()), seed);
          Statistics found = finder.gather(segmenter.utterances(recordings.get(i), copy), seed);
          try {
            WorkFolder.writeStatistics(work.statistics(iteration, i), found);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return i;
        });
  }

  private double[] update(int iteration, double[] values) throws IOException {
    List<Competitor> competitors = new ArrayList<>();
    UtteranceUsage usage = UtteranceUsage.NONE;
    for (int past = Math.max(1, iteration - ITERATIONS_REMEMBERED + 1); past <= iteration; past++) {
      usage = UtteranceUsage.NONE;
      for (int i = 0; i < recordings.size(); i++) {
        await(work.statistics(past, i), "the shard that has " + recordings.get(i).id());
        Statistics statistics = WorkFolder.readStatistics(work.statistics(past, i));
        usage = usage.plus(statistics.usage());
        competitors.addAll(statistics.competitors());
      }
    }
    reporter.note("iteration " + iteration + ": " + usage.describe());
    return new Loss(parameters, competitors, Loss.GAMMA, Loss.THETA).descendFrom(values);
  }

  private double heldOutErrors(int iteration, double[] values) throws IOException {
    Path kept = work.errors(iteration);
    if (!Files.exists(kept)) {
      var decoding = new Decoding(modelWith(values), preset, reporter.pass(heldOut));
      WorkFolder.writeNumbers(kept, WordErrorCount.of(decoding.decode(heldOut)).percent());
    }
    double errors = WorkFolder.readNumbers(kept)[0];
    reporter.note(
        String.format(
            Locale.ROOT, "iteration %d: %.2f%% word errors on held-out speech", iteration, errors));
    return errors;
  }

  private GraphModel modelWith(double[] values) throws IOException {
    return base.withDelta(parameters.delta(base.delta(), values));
  }

  private void await(Path file, String writer) throws IOException {
    if (!Files.exists(file)) {
      reporter.note("waiting for " + writer);
      WorkFolder.await(file);
    }
  }
}

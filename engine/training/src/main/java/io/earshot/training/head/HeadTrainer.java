package io.earshot.training.head;

import io.earshot.speech.Segment;
import io.earshot.speech.whisper.WhisperModel;
import io.earshot.speech.whisper.head.PhoneHead;
import io.earshot.speech.whisper.head.PhoneUnits;
import io.earshot.speech.whisper.head.WordUnits;
import io.earshot.training.corpus.Parallel;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Reporter;
import io.earshot.training.corpus.RunningTotal;
import io.earshot.training.corpus.StepCache;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Trains a phone head on English speech, or adapts one to it.
 *
 * @param noise recorded sounds that are not speech; may be empty
 * @param work keeps the encoded speech and each finished pass, so that a run can go on
 */
public record HeadTrainer(WhisperModel model, short[] noise, StepCache work, Reporter reporter) {
  private static final float RATE = 1.2e-3f;
  private static final float ADAPTING_RATE = 4e-4f;

  /** A head from random weights. */
  public PhoneHead train(List<Recording> recordings, int passes) throws IOException {
    PhoneHead plain = encoder().standardiser(recordings);
    var start = new PhoneHead(plain.means(), plain.scales(), randomWeights(plain.means().length));
    return descend(start, recordings, passes, RATE);
  }

  /** A head that starts from another. */
  public PhoneHead adapt(PhoneHead head, List<Recording> recordings, int passes)
      throws IOException {
    return descend(head, recordings, passes, ADAPTING_RATE);
  }

  private PhoneHead descend(PhoneHead start, List<Recording> recordings, int passes, float rate)
      throws IOException {
    List<HeadExample> examples = examples(recordings, start);
    var descent =
        new HeadDescent(
            examples, new WordUnits(model.language()), start.means().length, passes, rate);
    String run =
        StepCache.key(
            start.weights().get(0),
            passes,
            recordings.stream().map(Recording::utterances).toList());
    AdamState state = AdamState.from(start.weights().stream().map(float[]::clone).toList());
    for (int number = 0; number < passes; number++) {
      int pass = number;
      AdamState before = state;
      state =
          work.getOrCompute(
              StepCache.key(run, pass),
              () -> {
                double loss = descent.run(pass, before);
                reporter.note(
                    String.format(
                        Locale.ROOT,
                        "pass %d of %d: a loss of %.3f for each word",
                        pass + 1,
                        passes,
                        loss));
                return before;
              },
              AdamState::write,
              AdamState::read);
    }
    return new PhoneHead(start.means(), start.scales(), state.weights());
  }

  private List<HeadExample> examples(List<Recording> recordings, PhoneHead head) {
    var progress = new RunningTotal(reporter.pass(recordings));
    List<HeadExample> examples =
        Parallel.map(
                recordings,
                each -> {
                  try {
                    List<HeadExample> own = encoder().examples(each, head);
                    progress.accept(
                        (double) each.utterances().get(each.utterances().size() - 1).end()
                            / Segment.SAMPLE_RATE);
                    return own;
                  } catch (IOException e) {
                    throw new UncheckedIOException(e);
                  }
                })
            .stream()
            .flatMap(List::stream)
            .toList();
    long used =
        examples.stream().filter(each -> !each.words().isEmpty()).count() / ExampleEncoder.COPIES;
    long all = recordings.stream().mapToLong(each -> each.utterances().size()).sum();
    String counts =
        "%s of %s utterances have words and last from 0.2 to %s seconds"
            .formatted(used, all, ExampleEncoder.MAX_SAMPLES / Segment.SAMPLE_RATE);
    if (used == 0) {
      throw new IllegalArgumentException(counts + "; add a file 'segments' that cuts them shorter");
    }
    reporter.note(counts + ", and are used");
    return examples;
  }

  private ExampleEncoder encoder() {
    return new ExampleEncoder(model.loaded().network(), noise, work);
  }

  /**
   * Small enough that each convolution at first adds little, and with a blank at every other step.
   */
  private static List<float[]> randomWeights(int values) {
    var random = new Random(1);
    List<float[]> weights = new ArrayList<>();
    for (PhoneHead.Shape shape : PhoneHead.shapes(values)) {
      float[] matrix = new float[shape.rows() * shape.columns()];
      double spread =
          shape.rows() == 1 ? 0 : (weights.isEmpty() ? 1 : 0.4) / Math.sqrt(shape.rows());
      for (int i = 0; i < matrix.length; i++) {
        matrix[i] = (float) (spread * random.nextGaussian());
      }
      weights.add(matrix);
    }
    weights.get(weights.size() - 1)[PhoneUnits.BLANK] = (float) Math.log(PhoneUnits.BLANK);
    return weights;
  }
}

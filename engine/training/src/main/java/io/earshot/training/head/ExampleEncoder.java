package io.earshot.training.head;

import io.earshot.language.text.Lazy;
import io.earshot.speech.Segment;
import io.earshot.speech.whisper.head.PhoneHead;
import io.earshot.speech.whisper.network.EncodedAudio;
import io.earshot.speech.whisper.network.Padding;
import io.earshot.speech.whisper.network.WhisperNetwork;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.StepCache;
import io.earshot.training.corpus.Utterance;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Runs distorted copies of speech through the encoder, which is half of the cost of training.
 *
 * @param noise recorded sounds that are not speech; may be empty
 * @param files where the results are kept
 */
record ExampleEncoder(WhisperNetwork network, short[] noise, StepCache files) {
  /** An utterance that is played more slowly must still fit the window. */
  static final int MAX_SAMPLES = WhisperNetwork.MAX_SAMPLES * 4 / 5;

  private static final int MIN_SAMPLES = Segment.SAMPLE_RATE / 5;

  /** Each utterance is distorted in so many ways. */
  static final int COPIES = 2;

  /** A file must stay under the 2 GB that can be mapped at once. */
  private static final int UTTERANCES_A_FILE = 250;

  /** After one utterance in so many comes a sound with no speech. */
  private static final int NON_SPEECH_EVERY = 20;

  private static final int RECORDINGS_TO_STANDARDISE = 12;
  private static final int UTTERANCES_TO_STANDARDISE = 5;

  /** A head without weights, that standardises the encoder's values for such speech. */
  PhoneHead standardiser(List<Recording> recordings) {
    int values = 2 * network.config().width();
    var head = new PhoneHead(new float[values], new float[values], List.of());
    Arrays.fill(head.scales(), 1);
    double[] sums = new double[values];
    double[] squares = new double[values];
    double count = Double.MIN_NORMAL;
    var augmentation = new Augmentation(new SplittableRandom(1), noise);
    int stride = Math.max(1, recordings.size() / RECORDINGS_TO_STANDARDISE);
    for (int r = 0; r < recordings.size(); r += stride) {
      short[] samples = recordings.get(r).samples();
      for (Utterance each :
          usable(recordings.get(r).utterances(), samples)
              .limit(UTTERANCES_TO_STANDARDISE)
              .toList()) {
        EncodedAudio audio = network.encode(copy(each, samples, augmentation), Padding.FULL);
        float[] inputs = head.inputs(audio, audio.positions());
        for (int i = 0; i < inputs.length; i++) {
          sums[i % values] += inputs[i];
          squares[i % values] += inputs[i] * inputs[i];
        }
        count += audio.positions();
      }
    }
    for (int i = 0; i < values; i++) {
      double mean = sums[i] / count;
      head.means()[i] = (float) mean;
      head.scales()[i] = (float) (1 / Math.sqrt(squares[i] / count - mean * mean + 1e-5));
    }
    return head;
  }

  /** The copies of a recording's utterances. */
  List<HeadExample> examples(Recording recording, PhoneHead head) throws IOException {
    var samples = new Lazy<>(recording::samples);
    List<HeadExample> examples = new ArrayList<>();
    List<Utterance> all = recording.utterances();
    for (int from = 0; from < all.size(); from += UTTERANCES_A_FILE) {
      List<Utterance> some = all.subList(from, Math.min(all.size(), from + UTTERANCES_A_FILE));
      // Not the audio's path, so that the copies are the same on every machine.
      long seed = StepCache.key(recording.id(), some, Files.size(recording.audio())).hashCode();
      String key = StepCache.key(recording.id(), seed, head.means(), noise.length);
      files.writeIfAbsent(
          key, out -> write(some, samples.get(), head, new SplittableRandom(seed), out));
      examples.addAll(HeadExample.mapped(files.folder().resolve(key)));
    }
    return examples;
  }

  private void write(
      List<Utterance> some,
      short[] samples,
      PhoneHead head,
      SplittableRandom random,
      DataOutputStream out)
      throws IOException {
    var augmentation = new Augmentation(random, noise);
    for (Utterance each : usable(some, samples).toList()) {
      for (int copy = 0; copy < COPIES; copy++) {
        // One head serves the light pass and the pass with Whisper's decoder.
        Padding padding = Padding.values()[copy % Padding.values().length];
        HeadExample.write(
            each.words(), network.encode(copy(each, samples, augmentation), padding), head, out);
        if (random.nextInt(NON_SPEECH_EVERY) == 0) {
          HeadExample.write(
              List.of(), network.encode(augmentation.nonSpeech(), padding), head, out);
        }
      }
    }
  }

  private static Stream<Utterance> usable(List<Utterance> utterances, short[] samples) {
    return utterances.stream()
        .filter(each -> endOf(each, samples) - each.start() >= MIN_SAMPLES)
        .filter(each -> endOf(each, samples) - each.start() <= MAX_SAMPLES);
  }

  private static float[] copy(Utterance utterance, short[] samples, Augmentation augmentation) {
    return augmentation.speech(samples, (int) utterance.start(), endOf(utterance, samples));
  }

  private static int endOf(Utterance utterance, short[] samples) {
    return (int) Math.min(utterance.end(), samples.length);
  }
}

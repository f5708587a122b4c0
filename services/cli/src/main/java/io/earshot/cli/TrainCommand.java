package io.earshot.cli;

import io.earshot.search.match.Calibration;
import io.earshot.search.match.Confusions;
import io.earshot.search.spelling.LetterToSound;
import io.earshot.speech.Segment;
import io.earshot.speech.gate.SpeechGate;
import io.earshot.speech.model.Model;
import io.earshot.training.calibration.CalibrationTrainer;
import io.earshot.training.confusions.ConfusionTrainer;
import io.earshot.training.corpus.DataFolder;
import io.earshot.training.corpus.Decoded;
import io.earshot.training.corpus.Decoding;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Utterance;
import io.earshot.training.gate.GateTrainer;
import io.earshot.training.spelling.LetterToSoundTrainer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** Trains one part of a model and writes a whole model that has it. */
@Command(name = "train", description = "Trains a part of a model, and writes a model with it.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TrainCommand implements Callable<Integer> {
  enum Kind {
    G2P,
    CONFUSIONS,
    CALIBRATION,
    GATE
  }

  @ParentCommand private Earshot earshot;

  @Parameters(
      index = "0",
      paramLabel = "KIND",
      description =
          "g2p (letter-to-sound, from the model's lexicon), confusions, calibration or gate"
              + " (tells speech from other sounds).")
  private Kind kind;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "DATA",
      description = "A Kaldi-style folder: wav.scp, text and perhaps segments. Not for g2p.")
  private @Nullable Path data;

  @Mixin private ModelOutput output;

  @Option(
      names = "--noise",
      paramLabel = "FILE",
      description = "For gate: audio of sounds to ignore, with no speech in it.")
  private @Nullable Path noise;

  @Mixin private RecogniserOptions recogniser;

  @Override
  public Integer call() throws IOException {
    Model model = recogniser.model();
    output.prepare(recogniser.modelFolder());
    var trained = new ByteArrayOutputStream();
    String name;
    try {
      name = train(model, trained);
    } catch (IllegalArgumentException e) {
      throw new UserError(String.valueOf(e.getMessage()));
    }
    output.write(model, name, trained.toByteArray(), earshot.terminal());
    return Earshot.SUCCESS;
  }

  /** Returns where the part belongs in a model's folder. */
  private String train(Model model, ByteArrayOutputStream into) throws IOException {
    return switch (kind) {
      case G2P -> {
        letterToSound(model, into);
        yield LetterToSound.FILE.path();
      }
      case CONFUSIONS -> {
        new ConfusionTrainer(model).train(decode(model)).write(into);
        yield Confusions.FILE.path();
      }
      case CALIBRATION -> {
        List<Decoded> corpus = decode(model);
        earshot.terminal().note("searching for terms that were and were not said");
        new CalibrationTrainer(model, corpus).train().write(into);
        yield Calibration.FILE.path();
      }
      case GATE -> {
        if (noise == null) {
          throw new UserError("gate needs sounds that are not speech; add --noise FILE");
        }
        List<Recording> recordings = recordings();
        earshot.terminal().note("training the gate, which takes a minute or two");
        new GateTrainer(model.frontEnd()).train(recordings, noise).write(into);
        yield SpeechGate.PATH;
      }
    };
  }

  private void letterToSound(Model model, ByteArrayOutputStream into) throws IOException {
    if (data != null) {
      throw new UserError("g2p learns from the model's lexicon; leave out " + data);
    }
    var trainer = new LetterToSoundTrainer(model.lexicon());
    LetterToSoundTrainer.Errors errors = trainer.testOnHeldOutTenth();
    String report =
        String.format(
            Locale.ROOT,
            "%.2f%% phone errors and %.1f%% word errors on %d held-out words%n",
            100 * errors.phoneErrorRate(),
            100 * errors.wordErrorRate(),
            errors.words());
    earshot.terminal().out().write(report);
    trainer.train().write(into);
  }

  private List<Recording> recordings() throws IOException {
    if (data == null) {
      throw new UserError("this needs speech; name a folder with wav.scp and text after the kind");
    }
    return DataFolder.read(data);
  }

  private List<Decoded> decode(Model model) throws IOException {
    List<Recording> recordings = recordings();
    double total = seconds(recordings);
    try (var progress = new Progress(earshot.terminal(), System::nanoTime)) {
      return new Decoding(model, recogniser.preset(), done -> progress.update(done, total))
          .decode(recordings);
    }
  }

  /** The length of the recordings, or 0 if the segments do not tell. */
  private static double seconds(List<Recording> recordings) {
    double total = 0;
    for (Recording recording : recordings) {
      long end = recording.utterances().stream().mapToLong(Utterance::end).max().orElse(0);
      if (end == Long.MAX_VALUE) {
        return 0;
      }
      total += (double) end / Segment.SAMPLE_RATE;
    }
    return total;
  }
}

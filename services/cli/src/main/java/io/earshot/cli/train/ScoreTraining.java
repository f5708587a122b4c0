package io.earshot.cli.train;

import io.earshot.cli.options.ModelFetcher;
import io.earshot.cli.options.ServerFinder;
import io.earshot.cli.terminal.Terminal;
import io.earshot.client.UserError;
import io.earshot.search.Verifier;
import io.earshot.search.scoring.Calibration;
import io.earshot.search.scoring.Confusions;
import io.earshot.search.scoring.Verification;
import io.earshot.speech.Preset;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.TrainedFile;
import io.earshot.training.calibration.CalibrationTrainer;
import io.earshot.training.calibration.VerificationTrainer;
import io.earshot.training.confusions.ConfusionTrainer;
import io.earshot.training.corpus.Decoded;
import io.earshot.training.corpus.Decoding;
import io.earshot.training.corpus.Parallel;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.StepCache;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Fits the parts of a hit's score, which a model of any family has. */
final class ScoreTraining {
  static final Set<TrainCommand.Kind> KINDS =
      EnumSet.of(
          TrainCommand.Kind.CONFUSIONS,
          TrainCommand.Kind.CALIBRATION,
          TrainCommand.Kind.VERIFICATION);

  @Option(
      names = "--imported",
      description =
          "For confusions and calibration with Whisper: fit those of imported transcripts.")
  private boolean imported;

  @Option(
      names = "--decoded",
      paramLabel = "DIR",
      description =
          "For confusions, calibration and verification: keep what is decoded there, for the next step with the same recogniser.")
  private @Nullable Path cache;

  /** The model with one part fitted to speech that it decodes with this preset. */
  SpeechModel train(
      TrainCommand.Kind kind,
      SpeechModel model,
      Preset preset,
      List<Recording> recordings,
      Terminal terminal)
      throws IOException {
    if (imported && (kind == TrainCommand.Kind.VERIFICATION || model instanceof GaussianModel)) {
      throw new UserError(
          "--imported is for confusions and calibration with Whisper; leave it out");
    }
    String profile = imported ? TrainedFile.IMPORTED_PROFILE : model.profile(preset);
    if (kind == TrainCommand.Kind.VERIFICATION) {
      new ModelFetcher(terminal).fetchIfMissing(Verifier.model().id());
    }
    List<Decoded> corpus = decode(model, preset, recordings, terminal);
    var part = new ByteArrayOutputStream();
    String name;
    switch (kind) {
      case CONFUSIONS -> {
        new ConfusionTrainer(model).train(corpus).write(part);
        name = Confusions.FILE.path(profile);
      }
      case CALIBRATION -> {
        terminal.note("searching for terms that were and were not said");
        new CalibrationTrainer(model, Confusions.FILE.of(model, profile), corpus)
            .train()
            .write(part);
        name = Calibration.FILE.path(profile);
      }
      default -> {
        new VerificationTrainer(model, preset, corpus).train().write(part);
        name = Verification.FILE.path(Verifier.weightsFor(profile));
      }
    }
    return model.withFile(name, part.toByteArray());
  }

  /** The model with its calibration fitted to the marks on a server's hits. */
  static SpeechModel fitToMarks(
      SpeechModel model, Preset preset, ServerFinder server, Terminal terminal) throws IOException {
    String profile = model.profile(preset);
    var part = new ByteArrayOutputStream();
    MarkTraining.fit(Calibration.FILE.of(model, profile), server, terminal).write(part);
    return model.withFile(Calibration.FILE.path(profile), part.toByteArray());
  }

  private List<Decoded> decode(
      SpeechModel model, Preset preset, List<Recording> recordings, Terminal terminal) {
    var decoding = new Decoding(model, preset, new TrainingReporter(terminal).pass(recordings));
    List<Decoded> corpus =
        Parallel.map(recordings, each -> decode(decoding, model.name(), preset, each));
    // Subtitles give no confidences, and most recognisers' transcripts do.
    return imported
        ? IntStream.range(0, corpus.size())
            .mapToObj(i -> corpus.get(i).asImported(i % 2 == 0))
            .toList()
        : corpus;
  }

  private Decoded decode(Decoding decoding, String model, Preset preset, Recording recording) {
    if (cache == null) {
      return decoding.decode(recording, Decoding.MIXED);
    }
    File audio = recording.audio().toFile();
    return new StepCache(cache)
        .getOrCompute(
            StepCache.key(
                model, preset, audio.getAbsolutePath(), audio.length(), audio.lastModified()),
            () -> decoding.decode(recording, Decoding.MIXED),
            Decoded::write,
            in -> Decoded.read(recording, in));
  }
}

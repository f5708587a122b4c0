package io.earshot.cli.train;

import io.earshot.cli.model.ModelOutput;
import io.earshot.cli.options.RecogniserOptions;
import io.earshot.cli.options.ServerFinder;
import io.earshot.cli.terminal.ExitCodes;
import io.earshot.cli.terminal.RootCommand;
import io.earshot.cli.terminal.Terminal;
import io.earshot.cli.terminal.TypedFlags;
import io.earshot.client.UserError;
import io.earshot.search.match.Ceiling;
import io.earshot.speech.Preset;
import io.earshot.speech.gate.SpeechGate;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.gaussian.GraphModel;
import io.earshot.speech.gaussian.ModelChange;
import io.earshot.speech.model.ModelParts;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.whisper.WhisperModel;
import io.earshot.training.adaptation.Adapter;
import io.earshot.training.calibration.CeilingTrainer;
import io.earshot.training.corpus.Decoded;
import io.earshot.training.corpus.Decoding;
import io.earshot.training.corpus.KaldiFolder;
import io.earshot.training.corpus.Recording;
import io.earshot.training.gate.GateTrainer;
import io.earshot.training.mce.MceTrainer;
import io.earshot.training.mce.MceTrainer.Shard;
import io.earshot.training.mce.WeightTuner;
import io.earshot.training.predictor.PhonePredictorTrainer;
import io.earshot.training.sound.Clips;
import io.earshot.training.spelling.LetterToSoundTrainer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Trains one part of a model and writes a whole model that has it. */
@Command(name = "train", description = "Trains a part of a model, and writes a model with it.")
@SuppressWarnings("NullAway.Init")
public // picocli sets the fields.
final class TrainCommand implements Callable<Integer> {
  private static final int MCE_ITERATIONS = 4;
  private static final int ADAPT_ITERATIONS = 2;
  private static final int GUIDE_ITERATIONS = 2;

  enum Kind {
    ACOUSTIC,
    ADAPT,
    GUIDE,
    HEAD,
    FUSION,
    WEIGHTS,
    MCE,
    G2P,
    CONFUSIONS,
    CALIBRATION,
    CEILING,
    VERIFICATION,
    GATE,
    UNITS,
    DIRECT,
    TEMPLATES,
    CRF,
    LIKENESS
  }

  @ParentCommand private RootCommand earshot;

  @Parameters(
      index = "0",
      paramLabel = "KIND",
      description =
          "acoustic (a new acoustic model), adapt (the default one), guide (its phone network),"
              + " head (Whisper's phone head), fusion (how it is weighed with the text), weights (the language weight and"
              + " penalties), mce (the graph),"
              + " g2p (letter-to-sound, from the model's lexicon), confusions, calibration, ceiling (what lets a search skip),"
              + " verification, gate"
              + " (tells speech from other sounds), units (multi-phone units), direct (for match), templates (of words),"
              + " crf (rescoring) or likeness (the scores of examples and marks).")
  private Kind kind;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "DATA",
      description =
          "A Kaldi-style folder: wav.scp, text and perhaps segments. Not for g2p. Without it, calibration and templates learn from the marks on hits.")
  private @Nullable Path data;

  @Mixin private ModelOutput output;

  @Option(
      names = "--noise",
      paramLabel = "FILE",
      description =
          "For acoustic, gate, guide and head: audio of sounds to ignore, with no speech in it.")
  private @Nullable Path noise;

  @Option(
      names = "--iterations",
      paramLabel = "N",
      description = "Passes over DATA. Default: 4 for mce, 2 for adapt and guide, 6 for head.")
  private @Nullable Integer iterations;

  @Option(
      names = "--afresh",
      description = "For guide and head: start from scratch. Guide also drops the MCE weights.")
  private boolean afresh;

  @Mixin private AcousticOptions acoustic;
  @Mixin private DetectorOptions detectors;
  @Mixin private HeadTraining head;
  @Mixin private MceOptions mce;
  @Mixin private RecogniserOptions recogniser;
  @Mixin private ScoreTraining scores;
  @Mixin private ServerFinder server;
  @Spec private CommandSpec command;

  @Override
  public Integer call() throws IOException {
    try {
      if (kind != Kind.HEAD) {
        new TypedFlags(command).refuse("for this kind", "--encoded");
      }
      if (ScoreTraining.KINDS.contains(kind)) {
        trainScores();
        return ExitCodes.SUCCESS;
      }
      new TypedFlags(command).refuse("for this kind", "--imported", "--decoded");
      if (kind == Kind.HEAD || kind == Kind.FUSION) {
        trainHead();
      } else if (kind == Kind.MCE) {
        trainMce();
      } else if (kind == Kind.TEMPLATES && data == null && !output.isNamed()) {
        MarkTraining.cutTemplates(server, earshot.terminal());
      } else {
        output.prepare(recogniser.modelFolder());
        output.write(train(recogniser.model()), earshot.terminal());
        if (kind == Kind.ACOUSTIC) {
          AcousticOptions.deleteWork(output.folder());
        }
      }
    } catch (IllegalArgumentException e) {
      throw new UserError(String.valueOf(e.getMessage()));
    }
    return ExitCodes.SUCCESS;
  }

  private GaussianModel train(GaussianModel model) throws IOException {
    var part = new ByteArrayOutputStream();
    String name;
    switch (kind) {
      case ACOUSTIC -> {
        return acoustic.train(model, data(), noiseSamples(), output.folder(), reporter());
      }
      case ADAPT -> {
        int rounds = iterations(ADAPT_ITERATIONS);
        return new Adapter(recordings(), reporter()).adapt(model, rounds);
      }
      case GUIDE -> {
        int passes = iterations(GUIDE_ITERATIONS);

        var trainer = new PhonePredictorTrainer(recordings(), noiseSamples(), passes, reporter());
        return afresh ? trainer.trainFromScratch(model) : trainer.train(model);
      }
      case WEIGHTS -> {
        return new WeightTuner(model, recogniser.preset(), recordings(), reporter()).tune();
      }
      case UNITS, DIRECT, TEMPLATES, CRF, LIKENESS -> {
        if (kind == Kind.TEMPLATES && data == null) {
          // Templates are stored with their marks, so that they are deleted with the recording.
          MarkTraining.cutTemplates(server, earshot.terminal());
          return model;
        }
        return detectors.train(kind, model, recordings(), output.folder(), reporter());
      }
      case G2P -> {
        letterToSound(model, part);
        name = ModelParts.LETTER_TO_SOUND.path();
      }
      case CEILING -> {
        new CeilingTrainer(model, recogniser.preset(), decode(model))
            .train()
            .write(part, List.of(Ceiling.Input.values()));
        name = Ceiling.FILE.path();
      }
      default -> {
        gate(model, part);
        name = SpeechGate.PATH;
      }
    }
    return new ModelChange(model).file(name, part.toByteArray()).apply();
  }

  private void trainScores() throws IOException {
    Terminal terminal = earshot.terminal();
    output.prepare(recogniser.modelFolder());
    boolean isFromMarks = kind == Kind.CALIBRATION && data == null;
    List<Recording> recordings = isFromMarks ? List.of() : recordings();
    SpeechModel model = recogniser.ready(null, terminal);
    output.write(
        isFromMarks
            ? ScoreTraining.fitToMarks(model, recogniser.preset(), server, terminal)
            : scores.train(kind, model, recogniser.preset(), recordings, terminal),
        terminal);
  }

  private void trainHead() throws IOException {
    output.prepare(recogniser.modelFolder());
    var material =
        new HeadTraining.Material(recordings(), noiseSamples(), iterations(HeadTraining.PASSES));
    WhisperModel model = HeadTraining.whisper(recogniser.ready(null, earshot.terminal()));
    output.write(
        kind == Kind.HEAD
            ? head.train(model, material, afresh, output.folder(), reporter())
            : HeadTraining.fuse(model, recogniser.preset(), material.recordings(), reporter()),
        earshot.terminal());
    HeadTraining.deleteWork(output.folder());
  }

  private void trainMce() throws IOException {
    SpeechModel named = recogniser.named();
    boolean isLight = named != null && !(named instanceof GaussianModel);
    GraphModel model =
        isLight
            ? HeadTraining.withHead(recogniser.ready(null, earshot.terminal()))
            : recogniser.model();
    int rounds = iterations(MCE_ITERATIONS);
    Shard shard = mce.shard();
    MceOptions.Split split = mce.split(recordings());
    var trainer =
        new MceTrainer(
            model,
            isLight ? Preset.FAST : recogniser.preset(),
            mce.scope(),
            split.training(),
            split.heldOut(),
            output.folder(),
            reporter());
    if (!Files.exists(trainer.workFolder())) {
      output.prepare(recogniser.modelFolder());
    }
    if (shard.number() > 1) {
      trainer.follow(rounds, shard);
      return;
    }
    GraphModel trained = model.withDelta(trainer.lead(rounds, shard.of()));
    earshot
        .terminal()
        .note("delete " + trainer.workFolder() + " unless you want more --iterations");
    output.write(trained, earshot.terminal());
  }

  private void gate(GaussianModel model, ByteArrayOutputStream into) throws IOException {
    if (noise == null) {
      throw new UserError("gate needs sounds that are not speech; add --noise FILE");
    }
    List<Recording> recordings = recordings();
    earshot.terminal().note("training the gate, which takes a minute or two");
    new GateTrainer(model.frontEnd()).train(recordings, noise).write(into);
  }

  private void letterToSound(GaussianModel model, ByteArrayOutputStream into) throws IOException {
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

  private short[] noiseSamples() throws IOException {
    return noise == null ? new short[0] : Clips.noise(noise);
  }

  private List<Recording> recordings() throws IOException {
    return KaldiFolder.readForTraining(data());
  }

  private Path data() {
    if (data == null) {
      throw new UserError("this needs speech; name a folder with wav.scp and text after the kind");
    }
    return data;
  }

  private List<Decoded> decode(GaussianModel model) throws IOException {
    List<Recording> recordings = recordings();
    return new Decoding(model, recogniser.preset(), reporter().pass(recordings)).decode(recordings);
  }

  private int iterations(int usual) {
    int count = Objects.requireNonNullElse(iterations, usual);
    UserError.requireWithin("--iterations", count, 1, 100);
    return count;
  }

  private TrainingReporter reporter() {
    return new TrainingReporter(earshot.terminal());
  }
}

package io.earshot.cli.train;

import io.earshot.cli.model.ModelOutput;
import io.earshot.client.UserError;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.whisper.WhisperModel;
import io.earshot.speech.whisper.head.PhoneHead;
import io.earshot.speech.whisper.light.Fusion;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Reporter;
import io.earshot.training.corpus.StepCache;
import io.earshot.training.head.FusionTrainer;
import io.earshot.training.head.HeadTrainer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Trains the phone head of a Whisper model. */
final class HeadTraining {
  static final int PASSES = 6;
  private static final String WORK = "head-work";

  @Option(
      names = "--encoded",
      paramLabel = "DIR",
      description =
          "For head: keep the encoded speech there, for the next run with the same encoder. It takes 300 MB or more for an hour.")
  private @Nullable Path kept;

  /** What to train on. */
  record Material(List<Recording> recordings, short[] noise, int passes) {}

  /** The model with its head adapted, or with a new one if it has none or {@code afresh} is set. */
  SpeechModel train(
      WhisperModel model, Material material, boolean afresh, Path out, Reporter reporter)
      throws IOException {
    Path work = kept == null ? out.resolve(WORK) : kept;
    var trainer = new HeadTrainer(model, material.noise, new StepCache(work), reporter);
    PhoneHead head =
        afresh || !model.has(PhoneHead.PATH)
            ? trainer.train(material.recordings, material.passes)
            : trainer.adapt(
                PhoneHead.read(model.source(), model.loaded().network().config().width()),
                material.recordings,
                material.passes);
    return model.withFile(PhoneHead.PATH, head.toBytes());
  }

  /** The model with the weights of its two passes fitted. */
  static SpeechModel fuse(
      WhisperModel model, Preset preset, List<Recording> recordings, Reporter reporter)
      throws IOException {
    return model.withFile(
        Fusion.PATH, FusionTrainer.train(withHead(model), preset, recordings, reporter).toBytes());
  }

  /** Refuses a model of another family. */
  static WhisperModel whisper(SpeechModel model) {
    if (model.parts().get(0) instanceof WhisperModel whisper) {
      return whisper;
    }
    throw new UserError("only Whisper has a phone head; add --model whisper-tiny, or another size");
  }

  /** Refuses a model without a head. */
  static WhisperModel withHead(SpeechModel model) {
    if (!model.has(PhoneHead.PATH)) {
      throw new UserError(
          "the model " + model.id() + " has no phone head; run 'earshot train head' first");
    }
    return whisper(model);
  }

  /** Removes what a finished run has left in the model's folder. */
  static void deleteWork(Path out) throws IOException {
    ModelOutput.delete(out.resolve(WORK));
  }
}

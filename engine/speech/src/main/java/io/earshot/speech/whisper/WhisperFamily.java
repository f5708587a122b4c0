package io.earshot.speech.whisper;

import io.earshot.speech.model.ModelFamily;
import io.earshot.speech.model.ModelSource;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.whisper.network.WhisperConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Whisper, in the sizes that OpenAI publishes or fine-tuned from one. */
public final class WhisperFamily implements ModelFamily {
  @Override
  public String type() {
    return "whisper";
  }

  @Override
  public SpeechModel open(ModelSource source) throws IOException {
    return WhisperModel.open(source);
  }

  @Override
  public List<SpeechModel> builtIn() {
    return Stream.<SpeechModel>concat(
            Stream.of(
                new TinyAndBase(PublishedWhisper.TINY.model(), PublishedWhisper.BASE.model())),
            Stream.of(PublishedWhisper.values()).map(PublishedWhisper::model))
        .toList();
  }

  @Override
  public Optional<SpeechModel> openPublished(Path folder) throws IOException {
    return Files.exists(folder.resolve(WhisperConfig.FILES.get(0)))
        ? Optional.of(open(new ModelSource.Folder(WhisperFolder.converted(folder))))
        : Optional.empty();
  }
}

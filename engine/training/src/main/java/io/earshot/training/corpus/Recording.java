package io.earshot.training.corpus;

import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;

/** An audio file and what was said in it, in order of time. */
public record Recording(String id, Path audio, List<Utterance> utterances) {
  /** Who said one of them: its speaker, or else the recording. */
  public String speakerOf(Utterance utterance) {
    return utterance.speaker().isEmpty() ? id : utterance.speaker();
  }

  /** All of its audio, with the channels mixed. */
  public short[] samples() {
    try (AudioReader reader = AudioReader.open(audio, ChannelMode.MIX)) {
      return reader.readFirstChannel(Integer.MAX_VALUE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

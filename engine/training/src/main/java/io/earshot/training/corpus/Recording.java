package io.earshot.training.corpus;

import java.nio.file.Path;
import java.util.List;

/** An audio file and what was said in it, in order of time. */
public record Recording(String id, Path audio, List<Utterance> utterances) {
  /** Who said one of them: its speaker, or else the recording. */
  public String speakerOf(Utterance utterance) {
    return utterance.speaker().isEmpty() ? id : utterance.speaker();
  }
}

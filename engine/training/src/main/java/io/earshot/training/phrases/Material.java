package io.earshot.training.phrases;

import io.earshot.speech.Preset;
import io.earshot.speech.model.Lazy;
import io.earshot.speech.model.Model;
import io.earshot.training.corpus.Cores;
import io.earshot.training.corpus.Decoded;
import io.earshot.training.corpus.Decoding;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Reporter;
import io.earshot.training.corpus.Work;
import java.nio.file.Path;
import java.util.List;

/**
 * What the detectors' trainers make of some recordings. Each part is made once, and kept in a
 * folder.
 */
public final class Material {
  private final Model model;
  private final List<Recording> recordings;
  private final Work work;
  private final Reporter reporter;
  private final Lazy<List<Said>> aligned;

  /** The model aligns them. */
  public Material(Model model, List<Recording> recordings, Path folder, Reporter reporter) {
    this.model = model;
    this.recordings = recordings;
    this.reporter = reporter;
    work = new Work(folder);
    aligned = new Lazy<>(() -> Said.in(model, recordings, work, reporter));
  }

  /** The recordings. */
  public List<Recording> recordings() {
    return recordings;
  }

  /** Their utterances that can be aligned. */
  public List<Said> aligned() {
    return aligned.get();
  }

  /** Up to so many different short phrases. */
  public List<Phrase> phrases(int count) {
    return Phrase.draw(aligned(), count);
  }

  /** What a model hears in them, with its default preset. */
  public List<Decoded> decodedBy(Model hearing) {
    var decoding = new Decoding(hearing, Preset.DEFAULT, reporter.pass(recordings));
    return Cores.map(
        recordings,
        recording ->
            work.keep(
                Work.key("decoded", hearing.id(), recording),
                () -> decoding.decode(recording, Decoding.MIXED),
                Decoded::write,
                in -> Decoded.read(recording, in)));
  }

  /** The model that aligns them. */
  public Model model() {
    return model;
  }
}

package io.earshot.detectors;

import io.earshot.detectors.crf.Crf;
import io.earshot.detectors.crf.SegmentFeatures;
import io.earshot.detectors.templates.Detectors;
import io.earshot.detectors.units.UnitStream;
import io.earshot.detectors.units.Units;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Recognition;
import io.earshot.speech.decoder.WordLattice;
import io.earshot.speech.model.Model;
import java.util.Optional;

/** A model's recogniser, with the rescoring and the stream of units that its folder asks for. */
public final class FirstPass {
  private FirstPass() {}

  /** A recogniser for one thread. */
  public static Recogniser newRecogniser(Model model, Preset preset) {
    Optional<Crf> crf = Crf.FILE.ownOf(model).map(Crf::new);
    if (preset == Preset.CAREFUL || (crf.isEmpty() && model.unitStream().isEmpty())) {
      return model.newRecogniser(preset);
    }
    var listener = new Listener(model, preset);
    Detectors detectors = Detectors.of(model);
    // Faults in the files show now, and not with the first segment.
    listener.words();
    listener.units();
    return segment -> {
      listener.turnTo(segment.frames());
      if (crf.isPresent()) {
        var features = new SegmentFeatures(listener, Units.FILE.of(model), detectors);
        WordLattice lattice = listener.words().lattice();
        listener.words().rescore(crf.get().scores(lattice, features.ofSpans(lattice)));
      } else {
        listener.hearWords();
        listener.hearUnits();
      }
      Recognition words = listener.words().read(segment);
      return model
          .unitStream()
          .map(least -> UnitStream.join(words, listener.units().read(segment), least))
          .orElse(words);
    };
  }
}

package io.earshot.speech.gaussian;

import io.earshot.language.lm.LanguageModel;
import io.earshot.speech.Preset;
import io.earshot.speech.gaussian.acoustic.AcousticScorer;
import io.earshot.speech.gaussian.acoustic.HmmTopology;
import io.earshot.speech.gaussian.decoder.TrigramWeights;
import io.earshot.speech.gaussian.graph.Graph;
import io.earshot.speech.gaussian.graph.GraphDelta;
import io.earshot.speech.model.SpeechModel;
import java.io.IOException;

/** A model that decodes by a beam search on a graph, whose weights MCE can train. */
public interface GraphModel extends SpeechModel {
  /** The states of its phones. */
  HmmTopology topology();

  /** The graph that its recognisers search. Each call loads or compiles it. */
  Graph graph() throws IOException;

  /** The trigram model. */
  LanguageModel languageModel();

  /** The weights for the trigram. */
  TrigramWeights rescoring();

  /** A preset's settings for this model. */
  Effort effort(Preset preset);

  /** An acoustic scorer with these settings, for one thread. */
  AcousticScorer newScorer(Effort effort);

  /** What training has added to the graph's weights. */
  GraphDelta delta() throws IOException;

  /** This model with another {@link #delta}. */
  GraphModel withDelta(GraphDelta delta) throws IOException;
}

package io.earshot.speech.decoder;

import io.earshot.speech.AcousticScorer;
import io.earshot.speech.Recogniser;
import io.earshot.speech.acoustic.Topology;
import io.earshot.speech.graph.Graph;
import io.earshot.speech.lm.LanguageModel;
import java.util.List;

/** A graph and a trigram model, shared by the recognisers that it makes. */
public final class Decoder {
  private final List<Graph.Entry> entries;
  private final Network network;
  private final Topology topology;
  private final LanguageModel languageModel;
  private final Rescoring rescoring;

  /** Joins a graph with the language model that it was compiled from. */
  public Decoder(Graph graph, Topology topology, LanguageModel languageModel, Rescoring rescoring) {
    entries = graph.entries();
    network = new Network(graph, topology, languageModel);
    this.topology = topology;
    this.languageModel = languageModel;
    this.rescoring = rescoring;
  }

  /** A recogniser for one thread, which takes over the scorer. */
  public Recogniser newRecogniser(AcousticScorer scorer, Pruning pruning) {
    return newSearch(scorer, pruning);
  }

  /** The same, with its lattice open to a further pass. */
  public LatticeSearch newSearch(AcousticScorer scorer, Pruning pruning) {
    Trellis trellis = new Trellis(network, topology.phones().size(), languageModel, rescoring);
    BeamSearch search = new BeamSearch(network, topology, scorer, pruning, trellis);
    return new LatticeSearch(
        search, trellis, new Lattice(trellis, network), state -> entries.get(network.label(state)));
  }

  /** A sampler for one thread, which takes over the scorer. */
  public PathSampler newSampler(AcousticScorer scorer, Pruning pruning) {
    Trellis trellis = new Trellis(network, topology.phones().size(), languageModel, rescoring);
    BeamSearch search = new BeamSearch(network, topology, scorer, pruning, trellis);
    return new PathSampler(search, new Lattice(trellis, network), trellis.ends, network);
  }
}

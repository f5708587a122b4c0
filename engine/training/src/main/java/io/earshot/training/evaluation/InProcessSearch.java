package io.earshot.training.evaluation;

import io.earshot.language.QueryException;
import io.earshot.language.QueryParser;
import io.earshot.search.Hit;
import io.earshot.search.SearchOptions;
import io.earshot.search.Searcher;
import io.earshot.search.store.MemoryStore;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;
import io.earshot.training.corpus.Decoded;
import io.earshot.training.corpus.Decoding;
import io.earshot.training.corpus.Parallel;
import io.earshot.training.corpus.Recording;
import io.earshot.training.evaluation.data.Detection;
import io.earshot.training.evaluation.data.Keyword;
import io.earshot.training.evaluation.data.Span;
import io.earshot.training.evaluation.data.TermHits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/**
 * Earshot's recogniser and search, run in this process with the index in memory.
 *
 * @param threads how many recordings are decoded, or terms searched for, at once
 * @param hitsPerTerm the most hits that a search returns
 */
public record InProcessSearch(SpeechModel model, Preset preset, int threads, int hitsPerTerm) {
  /** One channel of a recording. */
  record Track(Recording recording, int channel) {}

  /** Refuses a term that cannot be searched for, before the long work of decoding. */
  void check(List<Keyword> terms) throws IOException {
    QueryParser parser = new QueryParser(model.language());
    for (Keyword term : terms) {
      try {
        parser.parse(term.text());
      } catch (QueryException e) {
        throw term.line().error(String.valueOf(e.getMessage()));
      }
    }
  }

  List<Decoded> decode(List<Track> tracks, DoubleConsumer progress) {
    Decoding decoding = new Decoding(model, preset, progress);
    return Parallel.map(tracks, threads, track -> decoding.decode(track.recording, track.channel));
  }

  List<TermHits> search(List<Decoded> corpus, List<Keyword> terms) {
    MemoryStore store = Decoded.index(corpus, model, preset);
    Searcher searcher = new Searcher(model);
    return Parallel.map(terms, threads, term -> answer(term, searcher, store));
  }

  private TermHits answer(Keyword term, Searcher searcher, MemoryStore store) {
    long began = System.nanoTime();
    List<Detection> hits = new ArrayList<>();
    for (Hit hit :
        searcher.search(searcher.parse(term.text()), store, new SearchOptions(hitsPerTerm, 0))) {
      Span span = Span.ofSamples(hit.recording(), hit.channel(), hit.start(), hit.end());
      hits.add(new Detection(span, hit.score()));
    }
    long unknown =
        term.words().stream()
            .filter(word -> model.language().languageModel().wordId(word) < 0)
            .count();
    return new TermHits(term, hits, (System.nanoTime() - began) / 1e9, unknown);
  }
}

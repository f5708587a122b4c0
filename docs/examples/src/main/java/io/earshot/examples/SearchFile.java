package io.earshot.examples;

import io.earshot.audio.AudioBlock;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.search.Hit;
import io.earshot.search.SearchOptions;
import io.earshot.search.Searcher;
import io.earshot.search.index.IndexWriter;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.search.store.MemoryStore;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Segment;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.model.SpeechModels;
import io.earshot.speech.segment.Pace;
import io.earshot.speech.segment.SegmentStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** Indexes an audio file in memory and searches it, without Kafka or a server. */
public final class SearchFile {
  private SearchFile() {}

  /** Takes a phrase and a file. */
  public static void main(String[] args) throws IOException {
    for (Hit hit : search(args[0], Path.of(args[1]))) {
      double seconds = (double) hit.start() / AudioReader.SAMPLE_RATE;
      System.out.printf("%.1f s: %.2f %s%n", seconds, hit.score(), hit.text());
    }
  }

  /** Up to ten hits that score 0.5 or more, best first. */
  static List<Hit> search(String phrase, Path file) throws IOException {
    // Or "whisper-tiny", once 'earshot model pull' has fetched it.
    SpeechModel model = SpeechModels.open("cmu-en-us");
    Recogniser recogniser = model.newRecogniser(Preset.DEFAULT, model.language());
    ProfileKey profile = ProfileKey.of(model, Preset.DEFAULT);
    var store = new MemoryStore();
    var writer = new IndexWriter(store);
    Consumer<Segment> index =
        segment -> {
          var place = new Place(file.toString(), 0, 1, segment.ownedStart(), segment.ownedEnd());
          writer.add(place, profile, model.language(), recogniser.recognise(segment));
        };

    var segments =
        SegmentStream.start(model.frontEnd(model.language()), AudioReader.SAMPLE_RATE, Pace.FILE);
    try (AudioReader reader = AudioReader.open(file, ChannelMode.MIX)) {
      for (AudioBlock block = reader.read(); block != null; block = reader.read()) {
        segments.accept(block.samples(0)).forEach(index);
      }
      reader.warnings().forEach(System.err::println);
    }
    segments.flush().forEach(index);

    var searcher = new Searcher(model);
    return searcher.search(searcher.parse(phrase), store, new SearchOptions(10, 0.5));
  }
}

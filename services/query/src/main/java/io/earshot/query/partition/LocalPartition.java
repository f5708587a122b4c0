package io.earshot.query.partition;

import io.earshot.catalog.AudioTotals;
import io.earshot.catalog.Catalog;
import io.earshot.catalog.FactIndex;
import io.earshot.catalog.HeardRecording;
import io.earshot.catalog.IndexingProgress;
import io.earshot.catalog.RebuildStatus;
import io.earshot.catalog.RecordingChoice;
import io.earshot.catalog.RecordingStatus;
import io.earshot.catalog.TranscriptOrigins;
import io.earshot.kafka.Records;
import io.earshot.kafka.SpeechRecords;
import io.earshot.kafka.store.ReadableStore;
import io.earshot.query.IndexPartition;
import io.earshot.query.IndexPartition.Found;
import io.earshot.query.IndexPartition.Page;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.IndexPartition.Words;
import io.earshot.query.IndexUnavailableException;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.Transcript;
import io.earshot.search.Hit;
import io.earshot.search.Searcher;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Word;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A partition of the index that this process holds. Each answer comes from one snapshot. */
public final class LocalPartition implements IndexPartition {
  private final int number;
  private final ReadableStore store;
  private final Records records;
  private final Searcher searcher;
  private final Consumer<List<Hit>> shown;

  /** {@code shown} is called with the hits of each search. */
  public LocalPartition(
      int number,
      ReadableStore store,
      Records records,
      Searcher searcher,
      Consumer<List<Hit>> shown) {
    this.shown = shown;
    this.number = number;
    this.store = store;
    this.records = records;
    this.searcher = searcher;
  }

  @Override
  public Optional<RecordingStatus> status(String id) {
    return read(catalog -> status(id, catalog));
  }

  private static Optional<RecordingStatus> status(String id, Catalog catalog) {
    Optional<RecordingState> known = Optional.ofNullable(catalog.recording(id));
    known.ifPresent(recording -> TranscriptOrigins.fillIn(id, recording, catalog));
    return known.map(recording -> IndexingProgress.status(id, recording));
  }

  @Override
  public List<RecordingStatus> list(Page page) {
    Predicate<RecordingStatus> wanted =
        status -> page.states().contains(status.state()) && page.filter().admits(status);
    return read(
        catalog ->
            catalog
                .recordings(page.prefix(), page.after())
                .filter(wanted)
                .limit(page.limit())
                .map(one -> one.hearings().isEmpty() ? status(one.id(), catalog).orElse(one) : one)
                .toList());
  }

  @Override
  public List<RecordingStatus> lookUp(Lookup lookup) {
    return read(
        catalog ->
            Stream.concat(lookup.ids().stream(), new FactIndex(catalog).idsWith(lookup.facts()))
                .distinct()
                .flatMap(id -> status(id, catalog).stream())
                .toList());
  }

  @Override
  public long undated(RecordingChoice choice) {
    return read(
        catalog -> {
          Set<String> named = choice.ids();
          Stream<String> ids =
              named == null
                  ? new FactIndex(catalog).idsWith(Set.of(FactIndex.UNDATED))
                  : named.stream();
          return choice.equals(RecordingChoice.ALL)
              ? ids.count()
              : ids.flatMap(id -> status(id, catalog).stream())
                  .filter(status -> status.recordedAt() == null && choice.admits(status))
                  .count();
        });
  }

  @Override
  public Optional<Words> words(Part part) {
    String id = part.id();
    return read(
        catalog ->
            Optional.ofNullable(catalog.recording(id))
                .filter(recording -> !recording.getDeleted())
                .map(
                    recording ->
                        wordsOf(IndexingProgress.status(id, recording), part.stretch(), catalog)));
  }

  @Override
  public Optional<HeardRecording> heard(String id) {
    return read(
        catalog ->
            status(id, catalog)
                .filter(RecordingStatus::isLive)
                .map(status -> HeardRecording.of(status, catalog)));
  }

  @Override
  public Found search(Search search) {
    Found found = read(new RescoredSearch(searcher, search)::run);
    shown.accept(found.hits());
    return found;
  }

  @Override
  public AudioTotals totals() {
    return read(Catalog::totals);
  }

  @Override
  public RebuildStatus rebuild() {
    return read(catalog -> RebuildStatus.of(catalog.rebuildState()));
  }

  private static Words wordsOf(RecordingStatus status, Stretch stretch, Catalog catalog) {
    List<List<Word>> channels = new ArrayList<>();

    for (int channel = 1; channel <= status.channels(); channel++) {
      channels.add(
          catalog
              .transcripts(status.id(), status.generation(), channel, stretch)
              .flatMap(event -> SpeechRecords.bestWords((Transcript) event.getBody()).stream())
              .filter(word -> word.end() >= stretch.start() && word.start() < stretch.end())
              .toList());
    }
    return new Words(Objects.requireNonNullElse(status.duration(), status.progress()), channels);
  }

  private <T> T read(Function<Catalog, T> reader) {
    return store
        .read(snapshot -> reader.apply(new Catalog(snapshot, records)))
        .orElseThrow(() -> new IndexUnavailableException(number, null));
  }
}

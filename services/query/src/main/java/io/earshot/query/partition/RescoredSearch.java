package io.earshot.query.partition;

import io.earshot.catalog.Catalog;
import io.earshot.catalog.Filter;
import io.earshot.catalog.IndexingProgress;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.SpeechRecords;
import io.earshot.query.IndexPartition.Found;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.Rescoring;
import io.earshot.query.Row;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.Transcript;
import io.earshot.search.Hit;
import io.earshot.search.Searcher;
import io.earshot.search.align.Quote;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Word;
import io.earshot.speech.WrittenToken;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a search with the rescorings that pass its filter and whose audio still exists. */
final class RescoredSearch {

  private final Search search;
  private final PartitionSearch partitionSearch;

  /** Pronounces the query, which throws if it is invalid. */
  RescoredSearch(Searcher searcher, Search search) {
    this.search = search;
    partitionSearch = new PartitionSearch(searcher, search);
  }

  Found run(Catalog catalog) {
    List<Rescoring> own =
        search.rescorings().stream().flatMap(each -> admitted(each, catalog).stream()).toList();
    Found found = partitionSearch.run(catalog, new Rescorings(own));
    return new Found(
        found.rows().stream().map(row -> quoted(row, catalog)).toList(),
        found.totals(),
        found.tally(),
        found.tried(),
        found.cutShort(),
        own.stream()
            .filter(each -> each.source() == Rescoring.Source.MARK && each.hit().score() == 0)
            .count(),
        found.unsearched());
  }

  private Optional<Rescoring> admitted(Rescoring rescoring, Catalog catalog) {
    Hit hit = rescoring.hit();
    Set<String> named = search.recordings();
    RecordingState state =
        named == null || named.contains(hit.recording())
            ? catalog.recording(hit.recording())
            : null;
    if (state == null) {
      return Optional.empty();
    }
    RecordingStatus recording = IndexingProgress.status(hit.recording(), state);
    Filter filter = search.filter();
    boolean isWithin =
        filter.admits(recording)
            && filter.admitsChannel(hit.channel())
            && filter.range(recording).overlaps(new Stretch(hit.start(), hit.start() + 1));
    return rescoring
        .in(recording)
        .filter(
            now ->
                isWithin
                    && (filter.languages().isEmpty()
                        || filter.admitsLanguage(languageOf(now.hit(), catalog))));
  }

  /** Fills in the text of a mark's hit from the current transcript. */
  private static Row quoted(Row row, Catalog catalog) {
    Hit hit = row.hit();
    if (hit == null || !hit.text().isEmpty()) {
      return row;
    }
    List<Word> words =
        near(hit, catalog).flatMap(segment -> SpeechRecords.bestWords(segment).stream()).toList();
    String text = Quote.ofTokens(WrittenToken.of(words), hit.start(), hit.end());
    var whole =
        new Hit(
            hit.recording(),
            hit.generation(),
            hit.channel(),
            hit.start(),
            hit.end(),
            hit.score(),
            text,
            hit.explanation(),
            languageOf(hit, catalog),
            hit.said());
    return new Row(row.position(), whole, row.hitCount(), row.feed());
  }

  private static @Nullable String languageOf(Hit hit, Catalog catalog) {
    return near(hit, catalog)
        .filter(segment -> segment.getSpan().getOwnedEnd() > hit.start())
        .findFirst()
        .map(Transcript::getLanguage)
        .orElse(null);
  }

  /** The transcripts that a hit's quote may reach into, in order. */
  private static Stream<Transcript> near(Hit hit, Catalog catalog) {
    return catalog
        .transcripts(hit.recording(), hit.generation(), hit.channel(), hit.stretch())
        .map(event -> (Transcript) event.getBody())
        .filter(
            segment ->
                segment.getSpan().getOwnedEnd()
                        > hit.start() - (segment.getTokens().isEmpty() ? 0 : Quote.MAX_REACH)
                    && segment.getSpan().getOwnedStart()
                        < hit.end() + (segment.getTokens().isEmpty() ? 0 : Quote.MAX_REACH));
  }
}

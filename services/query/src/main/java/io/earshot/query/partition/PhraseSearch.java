package io.earshot.query.partition;

import io.earshot.catalog.Filter;
import io.earshot.query.IndexPartition.Search;
import io.earshot.query.Listing.Position;
import io.earshot.query.Row;
import io.earshot.query.partition.Selection.Selected;
import io.earshot.search.Hit;
import io.earshot.search.Query;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.SegmentSource;
import io.earshot.search.match.Collector;
import io.earshot.search.match.Match;
import io.earshot.search.match.SearchOutcome;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Searches for one phrase. Its hits are independent, so only those on the page are kept in memory.
 */
record PhraseSearch(
    Query phrase, Search search, Selection selection, Rescorings rescorings, ResultPage page)
    implements Collector {

  SearchOutcome run(SegmentSource index, BooleanSupplier isLate) {
    for (Hit hit : rescorings.hitsOf(phrase.text())) {
      if (hit.score() >= minScore()) {
        add(
            hit.score(),
            hit.recording(),
            hit.channel(),
            hit.start(),
            () -> phrase.withShareSaid(hit));
      }
    }
    return phrase.find(index, selection::admitsLanguage, this, isLate);
  }

  @Override
  public double minScore() {
    return search.minScore();
  }

  @Override
  public double threshold() {
    return search.countsAll() ? minScore() : Math.max(minScore(), page.threshold());
  }

  @Override
  public void collect(Match match) {
    if (match.score() < page.threshold() && selection.isAllOfScope() && rescorings.isEmpty()) {
      page.count();
      return;
    }
    Place place = match.place();
    if (selection.admits(place.recording(), match.start())
        && !rescorings.replaces(phrase.text(), place, match.start(), match.end())) {
      add(
          match.score(),
          place.recording(),
          place.channel(),
          match.start(),
          () -> phrase.hit(match, search.explain()));
    }
  }

  private void add(double score, String id, int channel, long start, Supplier<Hit> hit) {
    Selected recording = selection.of(id);
    var position = new Position(score, Filter.timeAt(recording.began(), start), id, channel, start);
    page.add(recording, position, () -> new Row(position, hit.get(), 1, recording.status().feed()));
  }
}

package io.earshot.search.sentence;

import io.earshot.language.phone.PhoneTable;
import io.earshot.search.align.Quote;
import io.earshot.search.lattice.Arc;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.SegmentSource;
import io.earshot.search.match.Match;
import io.earshot.search.match.Term;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A place whose best words are a sentence's, but for a few.
 *
 * @param term the phrase, whose phones an explanation shows
 * @param segments those that hold it, in order; they are read again if it is shown
 * @param score the share of the sentence that does not differ
 */
record SentenceMatch(
    SegmentSource index,
    Term term,
    List<Long> segments,
    Place place,
    long start,
    long end,
    double score)
    implements Match {
  @Override
  public Details details() {
    List<SegmentSource.Stored> stored = segments.stream().map(index::segment).toList();
    List<Arc> heard =
        stored.stream()
            .flatMap(segment -> segment.lattice().words().stream())
            .filter(word -> word.start() >= start && word.end() <= end)
            .toList();
    PhoneTable phones = term.language().phones();
    return new Details(
        Quote.of(index, stored, start, end),
        phones.format(term.pronunciations().get(0).phones()),
        heard.stream().map(word -> phones.format(word.phones())).collect(Collectors.joining(" ")),
        heard.stream().map(Arc::text).collect(Collectors.joining(" ")),
        new float[0],
        stored.get(0).lattice().profile());
  }
}

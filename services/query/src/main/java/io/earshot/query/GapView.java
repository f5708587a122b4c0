package io.earshot.query;

import io.earshot.pipeline.index.Filter;
import io.earshot.schemas.Outage;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A time in which a feed was not heard. It has no end while it goes on. */
record GapView(String feed, String start, @Nullable String end, String reason) {
  /** The gaps in the feeds and times that a filter admits, the latest first. */
  static Stream<GapView> within(Filter filter, List<Outage> outages) {
    long from = Objects.requireNonNullElse(filter.from(), Long.MIN_VALUE);
    long to = Objects.requireNonNullElse(filter.to(), Long.MAX_VALUE);
    return outages.stream()
        .filter(outage -> filter.feeds().isEmpty() || filter.feeds().contains(outage.getFeed()))
        .filter(outage -> outage.getStart().toEpochMilli() < to)
        .filter(outage -> outage.getEnd() == null || outage.getEnd().toEpochMilli() > from)
        .sorted(Comparator.comparing(Outage::getStart).reversed())
        .map(GapView::of);
  }

  static GapView of(Outage outage) {
    Instant end = outage.getEnd();
    return new GapView(
        outage.getFeed(),
        Json.time(outage.getStart()),
        end == null ? null : Json.time(end),
        outage.getReason());
  }
}

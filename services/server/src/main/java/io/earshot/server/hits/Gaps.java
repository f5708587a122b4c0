package io.earshot.server.hits;

import io.earshot.audio.ChannelMode;
import io.earshot.catalog.Filter;
import io.earshot.ingest.feed.stream.Outages;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.query.IndexPartition.Search;
import io.earshot.schemas.Feed;
import io.earshot.schemas.Outage;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Finds the periods in which feeds delivered no audio, latest first. */
public record Gaps(ConfigurationTopic configuration) {
  /**
   * The gaps that pass a search's filter, which includes the caller's labels. Gaps lie between a
   * feed's recordings, so a search of named recordings has none.
   */
  public List<GapView> in(Search search) {
    return search.recordings() == null ? in(search.filter()) : List.of();
  }

  public List<GapView> in(Filter filter) {
    return configuration.table(Outage.class).all().stream()
        .filter(outage -> selects(filter, outage))
        .sorted(Comparator.comparing(Outage::getStart).reversed())
        .map(outage -> GapView.of(outage, feedOf(outage).isEmpty()))
        .toList();
  }

  public List<GapView> of(Feed feed, int limit) {
    return configuration
        .table(Outage.class)
        .under(feed.getId() + "/")
        .descendingMap()
        .values()
        .stream()
        .filter(outage -> Outages.isOf(feed, outage))
        .limit(limit)
        .map(outage -> GapView.of(outage, false))
        .toList();
  }

  private boolean selects(Filter filter, Outage outage) {
    Optional<Feed> feed = feedOf(outage);
    return (feed.isPresent() || outage.getEnd() != null)
        && filter.admitsSource(
            outage.getFeed(), feed.map(Feed::getLabels).orElse(outage.getLabels()))
        && (filter.channel() == null || mayHave(filter.channel(), outage, feed))
        && (filter.to() == null || outage.getStart().toEpochMilli() < filter.to())
        && (filter.from() == null
            || outage.getEnd() == null
            || outage.getEnd().toEpochMilli() > filter.from());
  }

  /**
   * A feed that has never delivered audio may have any number of channels, unless it mixes them.
   */
  private static boolean mayHave(int channel, Outage outage, Optional<Feed> feed) {
    if (outage.getChannels() != null) {
      return channel <= outage.getChannels();
    }
    return channel == 1
        || feed.filter(known -> ChannelMode.parse(known.getChannels()) == ChannelMode.MIX)
            .isEmpty();
  }

  /** Empty if it has been removed. */
  private Optional<Feed> feedOf(Outage outage) {
    return configuration
        .table(Feed.class)
        .get(outage.getFeed())
        .filter(feed -> Outages.isOf(feed, outage));
  }
}

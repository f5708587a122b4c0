package io.earshot.server.watchlists;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.alerts.delivery.Destinations;
import io.earshot.alerts.inbox.AlertStore;
import io.earshot.alerts.match.RuleCompiler;
import io.earshot.alerts.names.Names;
import io.earshot.catalog.Filter;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.Labels;
import io.earshot.net.AddressRule;
import io.earshot.net.Urls;
import io.earshot.query.Index;
import io.earshot.schemas.WatchedName;
import io.earshot.schemas.Watchlist;
import io.earshot.server.access.Caller;
import io.earshot.server.hits.HitView;
import io.earshot.server.http.Problem;
import io.earshot.server.marks.Marks;
import io.javalin.http.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Checks and stores watchlists, and fits the thresholds of those with a false-alarm budget. */
public record Watchlists(
    ConfigurationTopic configuration,
    RuleCompiler rules,
    Index index,
    Marks marks,
    Destinations destinations,
    AddressRule addresses) {
  private static final int MAX_LISTS = 1000;
  private static final int MAX_SHOWN_CHARACTERS = 60;
  static final int MAX_QUERIES = 25_000;
  private static final int MAX_BYTES = 2 << 20;
  private static final double MIN_SECONDS_TO_REFIT = 600;

  public ConfigurationTopic.Table<Watchlist> table() {
    return configuration.table(Watchlist.class);
  }

  /** Refuses a list that cannot be watched. */
  void check(Watchlist list) {
    long others =
        table().all().stream()
            .filter(other -> !other.getId().equals(list.getId()))
            .mapToLong(other -> size(other))
            .sum();
    if (others + size(list) > MAX_QUERIES || list.toString().getBytes(UTF_8).length > MAX_BYTES) {
      throw new Problem(
          400,
          "all watchlists together may have "
              + MAX_QUERIES
              + " queries and names, and each 2 MiB; remove some");
    }
    if (list.getWebhook() != null) {
      checkUrl(list.getWebhook());
    }
    List<String> faults = new ArrayList<>();
    for (int i = 0; i < list.getQueries().size(); i++) {
      String query = list.getQueries().get(i);
      String place = place("query", i, query);
      rules.faultOf(list, query).ifPresent(fault -> faults.add(place + fault));
    }
    for (int i = 0; i < list.getNames().size(); i++) {
      WatchedName name = list.getNames().get(i);
      String place = place("name", i, name.getName());
      faultOf(list, name).ifPresent(fault -> faults.add(place + fault));
    }
    if (!faults.isEmpty()) {
      throw new Problem(400, String.join("\n", faults));
    }
  }

  /** Why a list cannot watch a name, if it cannot. */
  Optional<String> faultOf(Watchlist list, WatchedName name) {
    if (name.getName().chars().anyMatch(Character::isISOControl)) {
      return Optional.of("It has a control character; type it again");
    }
    try {
      name.getLabels()
          .forEach((key, values) -> values.forEach(value -> Labels.check(Map.of(key, value))));
    } catch (IllegalArgumentException e) {
      return Optional.of(StringUtils.capitalize(String.valueOf(e.getMessage())));
    }
    return rules.faultOf(list, Names.query(name));
  }

  void checkUrl(String url) {
    try {
      addresses.check(Urls.web(url).host());
    } catch (IllegalArgumentException e) {
      throw new Problem(400, e.getMessage());
    }
  }

  /** The list that a request's path names, if its caller may see it. */
  public Watchlist named(Context context) {
    return table()
        .get(context.pathParam("id"))
        .filter(list -> Caller.of(context).sees(list.getOwnerLabels()))
        .orElseThrow(
            () ->
                new Problem(404, "no watchlist has this id; list the watchlists to see their ids"));
  }

  /** The lists that a caller may see. */
  List<Watchlist> seenBy(Caller caller) {
    return table().all().stream().filter(list -> caller.sees(list.getOwnerLabels())).toList();
  }

  /** The audio that a list watches, between two times in milliseconds. */
  public static Filter audioOf(Watchlist list, @Nullable Long from, @Nullable Long to) {
    Filter all = Filter.of(list);
    return new Filter(all.channel(), all.feeds(), all.labels(), from, to, all.languages());
  }

  public AlertStore alerts() {
    return destinations.inbox().store();
  }

  private static String place(String kind, int index, String text) {
    return "%s %d (%s) cannot be watched: "
        .formatted(kind, index + 1, StringUtils.abbreviate(text, "…", MAX_SHOWN_CHARACTERS));
  }

  private static int size(Watchlist list) {
    return list.getQueries().size() + list.getNames().size();
  }

  /** The list with the threshold that its budget asks for, if it has one. */
  Watchlist fitted(Watchlist list) {
    Double budget = list.getFalseAlarmsPerHour();
    if (budget == null) {
      return list;
    }
    double seconds = searchableSeconds();
    return Watchlist.newBuilder(list)
        .setMinScore(new WatchlistPreview(list, index, marks).thresholdFor(budget))
        .setFittedSeconds(seconds)
        .build();
  }

  /** Stores a list, unless the stored one is no longer {@code known}. */
  synchronized boolean replace(@Nullable Watchlist known, Watchlist list) {
    if (!Objects.equals(known, table().get(list.getId()).orElse(null))) {
      return false;
    } else if (known == null && table().all().size() >= MAX_LISTS) {
      throw new Problem(400, "there may be at most " + MAX_LISTS + " watchlists; remove one");
    }
    destinations.putList(known, list);
    return true;
  }

  synchronized void remove(Watchlist list) {
    destinations.of(list).stream()
        .filter(to -> !to.getId().equals(Destinations.WEBHOOK))
        .forEach(destinations::remove);
    table().remove(list.getId());
    Destinations.webhookOf(list).ifPresent(destinations::remove);
  }

  /** Refits the thresholds of lists with a budget, once the indexed audio has doubled. */
  public void refit() {
    for (Watchlist list : table().all()) {
      if (list.getFalseAlarmsPerHour() != null
          && searchableSeconds() > Math.max(MIN_SECONDS_TO_REFIT, 2 * list.getFittedSeconds())) {
        replace(list, fitted(list));
      }
    }
  }

  private double searchableSeconds() {
    return HitView.seconds(index.totals().searchable());
  }
}

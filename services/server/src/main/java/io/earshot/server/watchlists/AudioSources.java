package io.earshot.server.watchlists;

import io.earshot.schemas.Feed;
import io.earshot.schemas.Watchlist;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Problem;
import io.earshot.server.http.UnknownNames;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The feeds and labels that a caller's audio has, which a list may be limited to. */
public final class AudioSources {
  private static final int MAX_VALUES_OF_A_LABEL = 1000;

  private final Watchlists lists;
  private final Caller caller;
  private final SortedSet<String> feeds = new TreeSet<>();
  private final SortedMap<String, SortedSet<String>> labels = new TreeMap<>();

  /** The labels of names are those of the lists that the caller sees. */
  record Choices(
      Set<String> feeds, Map<String, List<String>> labels, Map<String, List<String>> nameLabels) {}

  public AudioSources(Watchlists lists, Caller caller) {
    this.lists = lists;
    this.caller = caller;
  }

  Choices choices() {
    addFeeds();
    addRecordings();
    SortedMap<String, SortedSet<String>> ofNames = new TreeMap<>();
    lists.seenBy(caller).stream()
        .flatMap(list -> list.getNames().stream())
        .forEach(
            name -> name.getLabels().forEach((key, all) -> valuesOf(ofNames, key).addAll(all)));
    return new Choices(feeds, shortened(labels), shortened(ofNames));
  }

  /**
   * Refuses a new feed or label of a list that is a slip for a known one. Any other that is unknown
   * may be still to come, and gets a warning.
   */
  List<String> check(Watchlist list, @Nullable Watchlist known) {
    Set<String> newFeeds = new TreeSet<>(list.getFeeds());
    Set<String> newLabels = pairs(list.getLabels());
    list.getOwnerLabels().forEach((key, value) -> newLabels.remove(key + ":" + value));
    if (known != null) {
      known.getFeeds().forEach(newFeeds::remove);
      newLabels.removeAll(pairs(known.getLabels()));
    }
    return check(newFeeds, newLabels);
  }

  /** The same for what chooses among a list's alerts, where its names' labels count too. */
  public List<String> checkFilters(
      Watchlist list,
      Set<String> askedFeeds,
      Map<String, ? extends Collection<String>> askedLabels) {
    list.getNames()
        .forEach(name -> name.getLabels().forEach((key, all) -> valuesOf(labels, key).addAll(all)));
    return check(askedFeeds, pairs(askedLabels));
  }

  private List<String> check(Set<String> askedFeeds, Set<String> askedLabels) {
    addFeeds();
    if (!feeds.containsAll(askedFeeds) || !pairs(labels).containsAll(askedLabels)) {
      addRecordings();
    }
    return Stream.concat(
            unknown("feed", askedFeeds, feeds), unknown("label", askedLabels, pairs(labels)))
        .toList();
  }

  private static Stream<String> unknown(String kind, Set<String> asked, Set<String> known) {
    List<String> warnings = new ArrayList<>();
    for (String name : asked.stream().filter(each -> !known.contains(each)).toList()) {
      for (String other : known) {
        if (plain(other).equals(plain(name))) {
          throw new Problem(
              400, "nothing has the %s %s; write it as %s".formatted(kind, name, other));
        }
      }
      warnings.add(
          "nothing has the %s %s yet, so no alert has it%s"
              .formatted(
                  kind,
                  name,
                  known.isEmpty() ? "" : "; the nearest is " + UnknownNames.nearest(name, known)));
    }
    return warnings.stream();
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[\\s\\p{Z}_-]", "");
  }

  private void addFeeds() {
    lists
        .configuration()
        .table(Feed.class)
        .all()
        .forEach(feed -> add(feed.getId(), feed.getLabels()));
  }

  private void addRecordings() {
    lists.index().all().forEach(recording -> add(recording.feed(), recording.labels()));
  }

  private void add(@Nullable String feed, Map<String, String> own) {
    if (caller.sees(own)) {
      Optional.ofNullable(feed).ifPresent(feeds::add);
      own.forEach((key, value) -> valuesOf(labels, key).add(value));
    }
  }

  private static Set<String> valuesOf(Map<String, SortedSet<String>> all, String key) {
    return all.computeIfAbsent(key, unseen -> new TreeSet<>());
  }

  private static Set<String> pairs(Map<String, ? extends Collection<String>> all) {
    Set<String> pairs = new TreeSet<>();
    all.forEach((key, values) -> values.forEach(value -> pairs.add(key + ":" + value)));
    return pairs;
  }

  private static Map<String, List<String>> shortened(Map<String, SortedSet<String>> all) {
    Map<String, List<String>> some = new TreeMap<>();
    all.forEach(
        (key, values) -> some.put(key, values.stream().limit(MAX_VALUES_OF_A_LABEL).toList()));
    return some;
  }
}

package io.earshot.server.watchlists;

import io.earshot.alerts.inbox.AlertStore;
import io.earshot.alerts.inbox.StoredAlert;
import io.earshot.catalog.Filter;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.search.SearchRequest;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The alerts that a request's filters ask for. An empty set asks for any.
 *
 * @param queries names or queries, in any letter case
 * @param audio the feeds, the labels, the languages, and when it was said
 */
public record AlertSelection(
    Set<String> watchlists,
    Set<String> queries,
    Set<String> states,
    Set<String> groups,
    Filter audio) {
  private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");

  /** A date in {@code from} or {@code to} is its start in the {@code zone}. */
  public static AlertSelection of(Parameters parameters) {
    Set<String> queries = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    queries.addAll(parameters.all("query"));
    if (!StoredAlert.STATES.containsAll(parameters.all("state"))) {
      throw new Problem(400, "state must be one of " + String.join(", ", StoredAlert.STATES));
    }
    Long from = time(parameters, "from");
    Long to = time(parameters, "to");
    if (from != null && to != null && from >= to) {
      throw new Problem(400, "from must be before to, which is exclusive");
    }
    return new AlertSelection(
        Set.copyOf(parameters.all("watchlist")),
        queries,
        Set.copyOf(parameters.all("state")),
        Set.copyOf(parameters.all("group")),
        new Filter(
            null,
            Set.copyOf(parameters.all("feed")),
            labels(parameters.all("label")),
            from,
            to,
            Set.copyOf(SearchRequest.languages(parameters.all("language")))));
  }

  /** The request's time zone, or else UTC. */
  public static ZoneId zone(Parameters parameters) {
    return zone(parameters.optional("zone").orElse("UTC"));
  }

  static ZoneId zone(String name) {
    try {
      // A plus sign that was not percent-encoded arrives as a space.
      return ZoneId.of(name.replace(' ', '+'));
    } catch (DateTimeException e) {
      throw new Problem(400, "zone must be a time zone such as Europe/Berlin or +01:00");
    }
  }

  /** This selection in another period. */
  public AlertSelection between(Instant from, Instant to) {
    var then =
        new Filter(
            null,
            audio.feeds(),
            audio.labels(),
            from.toEpochMilli(),
            to.toEpochMilli(),
            audio.languages());
    return new AlertSelection(watchlists, queries, states, groups, then);
  }

  /** Any of its alerts names a group, since two processes may not agree on which came first. */
  AlertSelection withGroupsIn(AlertStore store) {
    Set<String> own =
        groups.stream()
            .map(id -> store.get(id).map(StoredAlert::group).orElse(id))
            .collect(Collectors.toSet());
    return new AlertSelection(watchlists, queries, states, own, audio);
  }

  public boolean admits(StoredAlert stored) {
    return isInTime(stored.time()) && admitsAtAnyTime(stored);
  }

  /** Whether the alert is left out only because nobody knows when it was said. */
  public boolean lacksOnlyATime(StoredAlert stored) {
    return audio.limitsTime() && stored.time() == StoredAlert.NO_TIME && admitsAtAnyTime(stored);
  }

  private boolean isInTime(long time) {
    Long from = audio.from();
    Long to = audio.to();
    return time == StoredAlert.NO_TIME
        ? !audio.limitsTime()
        : (from == null || time >= from) && (to == null || time < to);
  }

  private boolean admitsAtAnyTime(StoredAlert stored) {
    return admits(watchlists, stored.watchlist())
        && admits(audio.feeds(), stored.feed())
        && admits(states, stored.state())
        && admits(groups, stored.group())
        && admits(queries, stored.watched())
        && (audio.labels().isEmpty() || stored.hasLabels(audio.labels()))
        && (audio.languages().isEmpty() || audio.admitsLanguage(stored.alert().getLanguage()));
  }

  private static boolean admits(Set<String> wanted, @Nullable String value) {
    return wanted.isEmpty() || (value != null && wanted.contains(value));
  }

  private static Map<String, Set<String>> labels(List<String> pairs) {
    Map<String, Set<String>> labels = new TreeMap<>();
    for (String pair : pairs) {
      int colon = pair.indexOf(':');
      if (colon < 1) {
        throw new Problem(400, "a label must be KEY:VALUE");
      }
      labels
          .computeIfAbsent(pair.substring(0, colon), key -> new HashSet<>())
          .add(pair.substring(colon + 1));
    }
    return labels;
  }

  private static @Nullable Long time(Parameters parameters, String name) {
    ZoneId zone = zone(parameters);
    String text = parameters.optional(name).orElse(null);
    if (text == null) {
      return null;
    }
    long millis = SearchRequest.time(name, text);
    return DATE.matcher(text).matches()
        ? LocalDate.parse(text).atStartOfDay(zone).toInstant().toEpochMilli()
        : millis;
  }
}

package io.earshot.server.reports;

import io.earshot.alerts.inbox.AlertQuote;
import io.earshot.schemas.Alert;
import io.earshot.server.clips.ClipLinks;
import io.earshot.server.hits.HitView;
import io.earshot.server.watchlists.MarkedAlert;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.commons.lang3.time.DurationFormatUtils;

/**
 * One quote for a reader. It stands for all airings of its words.
 *
 * @param alert the airing that is quoted: the one with the best score
 * @param source where and when it was heard
 * @param clip a link that needs no key
 */
record Mention(Alert alert, String name, AlertQuote quote, String source, String clip) {
  private static final int MAX_NAMED_FEEDS = 5;

  /** The alerts of each group, in the order of their first. */
  static List<List<MarkedAlert>> groups(List<MarkedAlert> alerts) {
    return List.copyOf(
        alerts.stream()
            .collect(
                Collectors.groupingBy(
                    each -> each.stored().groupNumber(), LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  static Mention of(List<MarkedAlert> airings, Wording wording, ClipLinks links) {
    MarkedAlert best = Collections.max(airings, Comparator.comparingDouble(MarkedAlert::score));
    Alert alert = best.alert();
    Instant time = alert.getTime();
    String source =
        "%s · %s · %s%% sure"
            .formatted(
                placeOf(alert),
                time == null
                    ? "at " + DurationFormatUtils.formatDuration(millisOf(alert), "H:mm:ss")
                    : wording.moment(time),
                Math.round(100 * best.score()));
    return new Mention(
        alert,
        best.stored().watched(),
        AlertQuote.of(alert),
        source + repeats(airings),
        links.to(alert, ClipLinks.DAYS_IF_SENT));
  }

  /** Its feed, or the recording if it has none. */
  static String placeOf(Alert alert) {
    return Objects.requireNonNullElse(alert.getFeed(), alert.getRecording());
  }

  Html quoteHtml() {
    return Html.of("%s<b>%s</b>%s", quote.before(), quote.match(), quote.after());
  }

  private static long millisOf(Alert alert) {
    return Math.round(1000 * HitView.seconds(alert.getStart()));
  }

  private static String repeats(List<MarkedAlert> airings) {
    if (airings.size() == 1) {
      return "";
    }
    List<String> places =
        airings.stream().map(each -> placeOf(each.alert())).distinct().sorted().toList();
    String where =
        places.size() > MAX_NAMED_FEEDS
            ? Wording.counted(places.size(), "feed")
            : String.join(", ", places);
    return " · heard %s times%s"
        .formatted(Wording.number(airings.size()), places.size() > 1 ? ", on " + where : "");
  }
}

package io.earshot.server.reports;

import io.earshot.alerts.inbox.StoredAlert;
import io.earshot.catalog.RecordingStatus;
import io.earshot.query.IndexUnavailableException;
import io.earshot.schemas.Alert;
import io.earshot.schemas.Watchlist;
import io.earshot.server.clips.ArchivedClips;
import io.earshot.server.clips.ClipLinks;
import io.earshot.server.hits.GapView;
import io.earshot.server.http.Problem;
import io.earshot.server.watchlists.AlertAccess;
import io.earshot.server.watchlists.AlertSelection;
import io.earshot.server.watchlists.MarkedAlert;
import io.earshot.server.watchlists.MarkedAlerts;
import io.earshot.server.watchlists.Watchlists;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Gathers a list's alerts, gaps and clips into a report. */
public record Reports(Watchlists lists, MarkedAlerts marked, ArchivedClips clips, ClipLinks links) {
  private static final Duration ALERTS_KEPT = Duration.ofDays(30);

  /** The selection must have both its times. */
  MentionReport gather(Watchlist list, AlertSelection wanted, ZoneId zone, AlertAccess access) {
    Instant from = Instant.ofEpochMilli(Objects.requireNonNull(wanted.audio().from()));
    Instant to = Instant.ofEpochMilli(Objects.requireNonNull(wanted.audio().to()));

    List<StoredAlert> found =
        lists
            .alerts()
            .find(
                each ->
                    (wanted.admits(each)
                            || (wanted.lacksOnlyATime(each) && isRaisedIn(each, from, to)))
                        && each.watchlist().equals(list.getId())
                        && !each.isDismissed()
                        && access.sees(each))
            .alerts();
    List<MarkedAlert> all = marked.apply(found, access.caller().labels());
    List<MarkedAlert> dated =
        all.stream()
            .filter(each -> each.alert().getTime() != null)
            .sorted(Comparator.comparing(each -> each.alert().getTime()))
            .toList();
    var wording = new Wording(zone);
    List<String> caveats = caveats(list, from, wording, all.size() - dated.size());
    List<GapView> gaps = new ReportGaps(lists, list, from, to).find(wanted.audio().feeds(), dated);
    return new MentionReport(
        list.getId(), from, to, wording, filters(wanted), dated, gaps, caveats);
  }

  String html(MentionReport report) {
    return new ReportPage(report, links, this::mp3).html();
  }

  /** The name of a report's file, in letters that any system takes. */
  static String fileName(MentionReport report) {
    return "%s-%s.html"
        .formatted(
            report.list().replaceAll("[^\\w-]+", "_"),
            report.wording().format("uuuu-MM-dd", report.from()));
  }

  private static boolean isRaisedIn(StoredAlert stored, Instant from, Instant to) {
    Instant raised = stored.alert().getRaisedAt();
    return !raised.isBefore(from) && raised.isBefore(to);
  }

  private List<String> caveats(Watchlist list, Instant from, Wording wording, int undated) {
    List<String> caveats = new ArrayList<>();
    if (list.getAddedAt().isAfter(from)) {
      caveats.add("The list has been watched since " + wording.moment(list.getAddedAt()) + ".");
    } else if (from.isBefore(Instant.now().minus(ALERTS_KEPT))) {
      caveats.add(
          "Mentions are kept for " + ALERTS_KEPT.toDays() + " days, so older ones may be missing.");
    }
    Instant complete = lists.alerts().completeSince();
    if (complete.isAfter(from) && complete.isAfter(list.getAddedAt())) {
      caveats.add("Mentions from before " + wording.moment(complete) + " are no longer kept.");
    }
    if (undated > 0) {
      caveats.add(
          "Left out: %s found in this period, in recordings without a date."
              .formatted(Wording.counted(undated, "mention")));
    }
    return caveats;
  }

  private static String filters(AlertSelection wanted) {
    List<String> parts = new ArrayList<>();
    new TreeMap<>(wanted.audio().labels())
        .forEach((key, values) -> parts.add(key + ": " + String.join(", ", new TreeSet<>(values))));
    Stream.of(wanted.queries(), wanted.audio().feeds(), wanted.audio().languages(), wanted.states())
        .filter(values -> !values.isEmpty())
        .forEach(values -> parts.add(String.join(", ", new TreeSet<>(values))));
    return String.join(" · ", parts);
  }

  /** Empty if there is no audio to be had now. The report then still has its link. */
  private Optional<byte[]> mp3(Alert alert) {
    try {
      RecordingStatus recording = lists.index().status(alert.getRecording()).orElse(null);
      if (recording == null
          || !RecordingStatus.isLive(recording)
          || recording.generation() != alert.getGeneration()) {
        return Optional.empty();
      }
      return Optional.of(
          clips.mp3(recording, alert.getChannel(), ClipLinks.around(alert), Duration.ZERO));
    } catch (Problem | IndexUnavailableException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }
}

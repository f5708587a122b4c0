package io.earshot.server.reports;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.alerts.delivery.Composer;
import io.earshot.alerts.delivery.Destinations;
import io.earshot.alerts.delivery.OutgoingMessage;
import io.earshot.alerts.delivery.Schedule;
import io.earshot.alerts.inbox.StoredAlert;
import io.earshot.catalog.Filter;
import io.earshot.schemas.Destination;
import io.earshot.schemas.Watchlist;
import io.earshot.server.clips.ClipLinks;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.watchlists.AlertAccess;
import io.earshot.server.watchlists.AlertSelection;
import io.earshot.server.watchlists.AlertView;
import io.earshot.server.watchlists.MarkedAlert;
import io.earshot.server.watchlists.MarkedAlerts;
import io.earshot.server.watchlists.Watchlists;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** Writes what each kind of destination is sent, as the team that owns the list sees it. */
public record Messages(Watchlists lists, MarkedAlerts marked, Reports reports, ClipLinks links)
    implements Composer {
  /** Teams takes a message of 28 kB. */
  private static final int MAX_QUOTES_IN_CHAT = 12;

  private static final int MAX_QUOTES_IN_MAIL = 200;
  private static final int MAX_QUOTES_BEFORE_A_REPORT = 5;

  @Override
  public Optional<OutgoingMessage> alerts(
      Watchlist list, Destination to, List<StoredAlert> alerts) {
    List<MarkedAlert> all = shown(list, alerts);
    if (all.isEmpty()) {
      return Optional.empty();
    }
    MarkedAlert first = all.get(0);
    String single = titleOf(first);
    if (isWebhook(to)) {
      return Optional.of(post("alert.raised", first.alert().getRaisedAt(), single, first));
    }
    List<List<MarkedAlert>> groups = Mention.groups(all);
    int limit = Destinations.isPosted(to) ? MAX_QUOTES_IN_CHAT : MAX_QUOTES_IN_MAIL;
    var bulletin =
        new Bulletin(
            Schedule.of(to).isAtOnce()
                ? single
                : list.getId() + ": " + Wording.counted(all.size(), "new mention"),
            mentions(groups, limit, to),
            groups.size() > limit
                ? "And " + Wording.counted(groups.size() - limit, "more quote") + "."
                : "",
            inboxOf(list));
    return Optional.of(format(first.alert().getId(), bulletin, to));
  }

  @Override
  public Optional<OutgoingMessage> withdrawal(Watchlist list, Destination to, StoredAlert alert) {
    List<MarkedAlert> all = shown(list, List.of(alert));
    if (all.isEmpty()) {
      return Optional.empty();
    }
    String title = "Withdrawn: " + titleOf(all.get(0));
    if (isWebhook(to)) {
      return Optional.of(post("alert.withdrawn", Instant.now(), title, all.get(0)));
    }
    var bulletin =
        new Bulletin(
            title,
            mentions(List.of(all), 1, to),
            "This came from a draft, and the final text does not have it.",
            inboxOf(list));
    return Optional.of(format(alert.alert().getId(), bulletin, to));
  }

  @Override
  public OutgoingMessage report(Watchlist list, Destination to, Instant due) {
    Schedule schedule = Schedule.of(to);
    return report(list, to, schedule.reportFrom(due), schedule.reportTo(due));
  }

  /** One that takes reports gets that of the day or the week so far. */
  @Override
  public OutgoingMessage test(Watchlist list, Destination to) {
    String id = "test_" + UUID.randomUUID();
    String title = "A test of the watchlist " + list.getId();
    if (Destinations.takesReports(to)) {
      Schedule schedule = Schedule.of(to);
      Instant now = Instant.now();
      return report(list, to, schedule.reportTo(now), schedule.endOfPeriod(now));
    } else if (isWebhook(to)) {
      ObjectNode event = event("test", Json.time(Instant.now()), title);
      event.putObject("data").put("watchlist", list.getId());
      return OutgoingMessage.post(id, event.toString());
    }
    return format(
        id, new Bulletin(title, List.of(), "Its alerts will come here.", inboxOf(list)), to);
  }

  private OutgoingMessage report(Watchlist list, Destination to, Instant from, Instant end) {
    var labelled = new Filter(null, Set.of(), Filter.setsOf(to.getLabels()), null, null);
    MentionReport report =
        reports.gather(
            list,
            new AlertSelection(Set.of(), Set.of(), Set.of(), Set.of(), labelled).between(from, end),
            Schedule.of(to).zone(),
            AlertAccess.ofOwner(lists, list));
    List<List<MarkedAlert>> firstOfEachName =
        report.byName().stream()
            .limit(MAX_QUOTES_BEFORE_A_REPORT)
            .map(entry -> Mention.groups(entry.getValue()).get(0))
            .toList();
    return MailFormat.of(
        "report_" + from,
        new Bulletin(
            report.title(),
            mentions(firstOfEachName, MAX_QUOTES_BEFORE_A_REPORT, to),
            report.summary() + ". The report is attached.",
            null),
        new OutgoingMessage.Attachment(Reports.fileName(report), reports.html(report)));
  }

  /** A recording may have gone to another team since it raised an alert. */
  private List<MarkedAlert> shown(Watchlist list, List<StoredAlert> alerts) {
    AlertAccess access = AlertAccess.ofOwner(lists, list);
    return marked.apply(alerts.stream().filter(access::sees).toList(), list.getOwnerLabels());
  }

  /**
   * Every event has its alert's id, so a receiver that knows no withdrawals drops one as a repeat.
   */
  private OutgoingMessage post(String type, Instant time, String title, MarkedAlert alert) {
    AlertView view = AlertView.of(alert, marked.base());
    ObjectNode event = event(type, Json.time(time), title + ": " + view.quote());
    event.set("data", Json.MAPPER.valueToTree(view));
    return OutgoingMessage.post(view.id(), event.toString());
  }

  private static String titleOf(MarkedAlert alert) {
    return alert.stored().watched() + " on " + Mention.placeOf(alert.alert());
  }

  private List<Mention> mentions(List<List<MarkedAlert>> groups, int limit, Destination to) {
    var wording = new Wording(Schedule.of(to).zone());
    return groups.stream().limit(limit).map(each -> Mention.of(each, wording, links)).toList();
  }

  private String inboxOf(Watchlist list) {
    return marked.base() + "/#/alerts?watchlist=" + Parameters.encode(list.getId());
  }

  private static OutgoingMessage format(String id, Bulletin bulletin, Destination to) {
    return switch (to.getKind()) {
      case "slack" -> OutgoingMessage.post(id, SlackFormat.of(bulletin));
      case "teams" -> OutgoingMessage.post(id, TeamsFormat.of(bulletin));
      default -> MailFormat.of(id, bulletin, null);
    };
  }

  /** It has a text too, so that a chat service takes it. */
  private static ObjectNode event(String type, String time, String text) {
    return SlackFormat.withText(
        Json.MAPPER.createObjectNode().put("type", type).put("timestamp", time), text);
  }

  private static boolean isWebhook(Destination to) {
    return to.getKind().equals(Destinations.WEBHOOK);
  }
}

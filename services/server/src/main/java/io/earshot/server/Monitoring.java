package io.earshot.server;

import io.earshot.alerts.delivery.Courier;
import io.earshot.alerts.delivery.Deliveries;
import io.earshot.alerts.delivery.Destinations;
import io.earshot.alerts.delivery.RecordingHooks;
import io.earshot.alerts.inbox.Inbox;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.Role;
import io.earshot.query.Index;
import io.earshot.schemas.LinkKey;
import io.earshot.server.clips.ArchivedClips;
import io.earshot.server.clips.ClipLinkRoutes;
import io.earshot.server.clips.ClipLinks;
import io.earshot.server.http.Routes;
import io.earshot.server.marks.Marks;
import io.earshot.server.recordings.HookRoutes;
import io.earshot.server.reports.Messages;
import io.earshot.server.reports.ReportRoutes;
import io.earshot.server.reports.Reports;
import io.earshot.server.status.ProblemRoutes;
import io.earshot.server.status.Problems;
import io.earshot.server.watchlists.AlertStreamRoutes;
import io.earshot.server.watchlists.DestinationRoutes;
import io.earshot.server.watchlists.InboxRoutes;
import io.earshot.server.watchlists.MarkedAlerts;
import io.earshot.server.watchlists.NameRoutes;
import io.earshot.server.watchlists.WatchlistRoutes;
import io.earshot.server.watchlists.Watchlists;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Builds the routes and background services of watchlists, their alerts and their deliveries. */
record Monitoring(
    ServerSettings settings,
    Services.Core core,
    Resources resources,
    Index index,
    Marks marks,
    String base,
    BooleanSupplier isLeader) {
  private static final Duration RECONCILE_INTERVAL = Duration.ofMillis(500);
  private static final Duration UPKEEP_INTERVAL = Duration.ofMinutes(1);
  private static final Duration EXPIRY_INTERVAL = Duration.ofMinutes(10);

  /** Starts the services, and returns the routes. */
  List<Routes> start() {
    LiveSettings live = settings.live();
    ConfigurationTopic configuration = core.configuration();
    Inbox inbox =
        resources.keep(new Inbox(core.cluster(), core.shared().records(), core.producer()));
    resources.repeat(EXPIRY_INTERVAL, inbox::expire);
    var destinations = new Destinations(configuration, inbox);
    var lists =
        new Watchlists(configuration, core.rules(), index, marks, destinations, live.addresses());
    var marked = new MarkedAlerts(index, marks, lists.table(), base);
    var clips = new ArchivedClips(core.archive());
    var links = new ClipLinks(configuration.table(LinkKey.class), base);
    var reports = new Reports(lists, marked, clips, links);
    var messages = new Messages(lists, marked, reports, links);
    var courier = new Courier(live.addresses(), live.mailer());
    var hooks =
        new RecordingHooks(
            configuration, core.shared().records(), index, courier, HookRoutes::bodyOf);
    if (has(Role.INDEX) && live.reachesOut()) {
      resources.keep(hooks);
      resources.repeat(RECONCILE_INTERVAL, () -> hooks.reconcile(isLeader.getAsBoolean()));
      deliver(
          lists,
          new Deliveries(destinations, courier, messages, isLeader, core.shared().metrics()));
    }
    if (!has(Role.QUERY)) {
      return List.of();
    }
    if (live.reachesOut()) {
      // So that the first reader does not wait for the topic. It does nothing after that.
      resources.repeat(Duration.ofSeconds(2), inbox::store);
    }
    return List.of(
        new ProblemRoutes(new Problems(destinations, index, base)),
        new NameRoutes(lists),
        new WatchlistRoutes(lists, has(Role.INDEX) ? core.rules()::refresh : () -> {}),
        // A command's own server stores any destination, for the server that will send to it.
        new DestinationRoutes(lists, marked, courier, messages, !live.reachesOut()),
        new AlertStreamRoutes(lists, marked),
        new InboxRoutes(lists, marked, links),
        new ReportRoutes(lists, reports),
        new HookRoutes(hooks, live.addresses()),
        new ClipLinkRoutes(index, clips, links));
  }

  private void deliver(Watchlists lists, Deliveries deliveries) {
    resources.repeat(RECONCILE_INTERVAL, resources.keep(deliveries)::reconcile);
    resources.repeatWhile(isLeader, UPKEEP_INTERVAL, lists::refit);
    resources.repeatWhile(isLeader, UPKEEP_INTERVAL, lists.destinations()::sweep);
    resources.repeatWhile(
        isLeader, UPKEEP_INTERVAL, lists.destinations().inbox()::deleteStaleStates);
  }

  private boolean has(Role role) {
    return settings.roles().contains(role);
  }
}

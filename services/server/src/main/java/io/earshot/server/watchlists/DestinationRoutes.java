package io.earshot.server.watchlists;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.earshot.alerts.delivery.Composer;
import io.earshot.alerts.delivery.Courier;
import io.earshot.alerts.delivery.Destinations;
import io.earshot.alerts.delivery.Mailer;
import io.earshot.schemas.Destination;
import io.earshot.schemas.Undelivered;
import io.earshot.schemas.Watchlist;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The routes that keep a list's destinations, test them, and send again what was given up.
 *
 * @param isTemporary whether another server will do the sending
 */
public record DestinationRoutes(
    Watchlists lists, MarkedAlerts marked, Courier courier, Composer composer, boolean isTemporary)
    implements Routes {
  private static final String ALL = "/v1/watchlists/{id}/destinations";
  private static final String ONE = ALL + "/{destination}";
  private static final int MAX_OF_A_LIST = 200;
  private static final int PAGE = 200;

  private record Stored(@JsonUnwrapped DestinationView destination, List<String> warnings) {}

  private record Tested(boolean delivered, @Nullable String failure) {}

  /** The alert is null for a report, and if marks or labels now hide it. */
  private record GivenUp(
      String destination,
      @Nullable String alertId,
      @Nullable AlertView alert,
      @Nullable String reportDue,
      String at,
      String reason,
      boolean resending) {}

  private record GivenUpPage(List<GivenUp> undelivered, int total, @Nullable String nextCursor) {}

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get(
        ALL,
        context ->
            Json.reply(
                context,
                Map.of(
                    "destinations", DestinationView.allOf(lists.named(context), destinations()))));
    routes.put(ONE, this::store);
    routes.delete(ONE, this::remove);
    routes.post(ONE + "/test", this::test);
    routes.get("/v1/watchlists/{id}/undelivered", this::listUndelivered);
    routes.post("/v1/watchlists/{id}/undelivered/resend", this::resend);
  }

  private void store(Context context) throws IOException {
    Watchlist list = lists.named(context);
    String id = refuseWebhook(context.pathParam("destination"));
    Destination known = find(list, id).orElse(null);
    Destination to = DestinationRequest.in(context).toDestination(list.getId(), id, known);
    if (known == null && destinations().of(list).size() >= MAX_OF_A_LIST) {
      throw new Problem(400, "a list may have " + MAX_OF_A_LIST + " destinations; remove one");
    } else if (Destinations.isPosted(to)) {
      lists.checkUrl(to.getAddress());
    } else if (!courier.sendsMail() && !isTemporary) {
      throw new Problem(400, Courier.NO_MAIL);
    } else {
      Problem.checked(() -> Mailer.addresses(to.getAddress()));
    }
    List<String> warnings =
        known != null && known.getLabels().equals(to.getLabels())
            ? List.of()
            : new AudioSources(lists, Caller.of(context))
                .checkFilters(list, Set.of(), to.getLabels());
    destinations().put(known, to);
    Json.reply(
        context.status(known == null ? 201 : 200),
        new Stored(DestinationView.of(to, destinations()), warnings));
  }

  private void remove(Context context) {
    Watchlist list = lists.named(context);
    destinations().remove(named(list, refuseWebhook(context.pathParam("destination"))));
    context.status(204);
  }

  private void test(Context context) throws IOException {
    Watchlist list = lists.named(context);
    Destination to = named(list, context.pathParam("destination"));
    if (isTemporary) {
      throw new Problem(409, "only a running server sends; start 'earshot serve', and test again");
    }
    Optional<String> failure = courier.tryOnce(list, to, composer.test(list, to));
    if (failure.isEmpty()) {
      destinations().resume(to);
    }
    Json.reply(context, new Tested(failure.isEmpty(), failure.orElse(null)));
  }

  private void listUndelivered(Context context) throws IOException {
    Watchlist list = lists.named(context);
    var parameters = new Parameters(context.queryString());
    // The latest first. A cursor is a key of this map, and so holds while others are sent again.
    NavigableMap<String, Undelivered> all = new TreeMap<>(Comparator.reverseOrder());
    for (Destination to : chosen(list, parameters)) {
      destinations()
          .undelivered(to)
          .forEach(
              (key, each) -> all.put("%015d/%s".formatted(each.getAt().toEpochMilli(), key), each));
    }
    List<Map.Entry<String, Undelivered>> rest =
        List.copyOf(
            parameters
                .optional("cursor")
                .filter(cursor -> !cursor.isEmpty())
                .map(cursor -> all.tailMap(cursor, false))
                .orElse(all)
                .entrySet());
    Caller caller = Caller.of(context);
    var access = new AlertAccess(lists, caller);
    Json.reply(
        context,
        new GivenUpPage(
            rest.stream().limit(PAGE).map(entry -> view(entry.getValue(), access, caller)).toList(),
            all.size(),
            rest.size() > PAGE ? rest.get(PAGE - 1).getKey() : null));
  }

  private GivenUp view(Undelivered each, AlertAccess access, Caller caller) {
    return new GivenUp(
        each.getDestination(),
        each.getAlert(),
        Optional.ofNullable(each.getAlert())
            .flatMap(lists.alerts()::get)
            .filter(access::sees)
            .flatMap(stored -> marked.view(stored, caller.labels()))
            .orElse(null),
        DestinationView.time(each.getDue()),
        Json.time(each.getAt()),
        each.getReason(),
        each.getResend());
  }

  private void resend(Context context) throws IOException {
    Watchlist list = lists.named(context);
    var parameters = new Parameters(context.queryString());
    List<String> alerts = parameters.all("alert");
    int count = 0;
    for (Destination to : chosen(list, parameters)) {
      count +=
          destinations().resend(to, each -> alerts.isEmpty() || alerts.contains(each.getAlert()));
    }
    if (count == 0 && !alerts.isEmpty()) {
      throw new Problem(404, "no alert with this id was given up; list the undelivered ones");
    }
    Json.reply(context.status(202), Map.of("resending", count));
  }

  private List<Destination> chosen(Watchlist list, Parameters parameters) {
    return parameters
        .optional("destination")
        .map(id -> List.of(named(list, id)))
        .orElseGet(() -> destinations().of(list));
  }

  private Destination named(Watchlist list, String id) {
    return find(list, id)
        .orElseThrow(() -> new Problem(404, "the watchlist has no destination with this id"));
  }

  private Optional<Destination> find(Watchlist list, String id) {
    return destinations().of(list).stream().filter(to -> to.getId().equals(id)).findAny();
  }

  private static String refuseWebhook(String id) {
    if (id.equals(Destinations.WEBHOOK)) {
      throw new Problem(
          400, "that id is kept for the list's own webhook; edit the list to change it");
    }
    return id;
  }

  private Destinations destinations() {
    return lists.destinations();
  }
}

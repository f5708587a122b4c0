package io.earshot.alerts.delivery;

import io.earshot.alerts.inbox.Inbox;
import io.earshot.kafka.ConfigurationTopic;
import io.earshot.schemas.Delivery;
import io.earshot.schemas.Destination;
import io.earshot.schemas.Undelivered;
import io.earshot.schemas.Watchlist;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The watchlists' destinations, how far each has come, and what it has given up. A list's own
 * webhook counts as one.
 */
public record Destinations(ConfigurationTopic configuration, Inbox inbox) {
  /** The id and the kind of a list's own webhook. */
  public static final String WEBHOOK = "webhook";

  /** The kinds of the others. */
  public static final List<String> KINDS = List.of("slack", "teams", "email");

  /** Alerts are kept as long. */
  private static final Duration MAX_UNDELIVERED_AGE = Duration.ofDays(30);

  /** Whether its address is a URL. */
  public static boolean isPosted(Destination to) {
    return !to.getKind().equals("email");
  }

  /** Whether it is sent reports, and not alerts. */
  public static boolean takesReports(Destination to) {
    return to.getContent().equals("report");
  }

  /** A list's own webhook, if it has one. */
  public static Optional<Destination> webhookOf(Watchlist list) {
    return Optional.ofNullable(list.getWebhook())
        .map(
            url ->
                Destination.newBuilder()
                    .setWatchlist(list.getId())
                    .setId(WEBHOOK)
                    .setKind(WEBHOOK)
                    .setAddress(url)
                    .build());
  }

  /** A list's destinations, its webhook first. */
  public List<Destination> of(Watchlist list) {
    return Stream.concat(
            webhookOf(list).stream(), table().under(list.getId() + "/").values().stream())
        .toList();
  }

  /** How far a destination has come. */
  public Delivery progress(Destination to) {
    return deliveries().get(keyOf(to)).orElseGet(() -> Delivery.newBuilder().setOffset(0).build());
  }

  /** Adds or changes a destination. A changed one keeps the alerts that wait for it. */
  public void put(@Nullable Destination known, Destination to) {
    change(known, to, () -> table().put(keyOf(to), to));
  }

  /** Stores a list, and keeps the deliveries to its webhook in step with it. */
  public void putList(@Nullable Watchlist known, Watchlist list) {
    Optional<Destination> before = Optional.ofNullable(known).flatMap(Destinations::webhookOf);
    Optional<Destination> after = webhookOf(list);
    Runnable store = () -> lists().put(list.getId(), list);
    if (after.isPresent()) {
      change(before.orElse(null), after.get(), store);
    } else {
      store.run();
      before.ifPresent(this::remove);
    }
  }

  private void change(@Nullable Destination known, Destination to, Runnable store) {
    Schedule schedule = Schedule.of(to);
    Instant due = schedule.isAtOnce() ? null : schedule.after(Instant.now());
    // The order keeps a new sender from starting too early, and an old one from writing too late.
    if (known == null || takesReports(known) != takesReports(to)) {
      deliveries()
          .put(keyOf(to), Delivery.newBuilder().setOffset(inbox.store().end()).setDue(due).build());
      store.run();
      return;
    }
    store.run();
    if (!Schedule.of(known).equals(schedule)) {
      update(to, progress -> progress.setDue(due));
    }
    if (!known.getAddress().equals(to.getAddress())) {
      resume(to);
    }
  }

  /** Removes a destination, with what waits for it. */
  public void remove(Destination to) {
    table().remove(keyOf(to));
    deliveries().remove(keyOf(to));
    undeliveredTable().removeAll(undelivered(to).keySet());
  }

  /** Forgets a destination's failure, and sends to it again if it was stopped. */
  public void resume(Destination to) {
    update(to, Destinations::clearFailure);
  }

  /** What was given up, by its keys. */
  public NavigableMap<String, Undelivered> undelivered(Destination to) {
    return undeliveredTable().under(undeliveredPrefix(to));
  }

  /** Has the wanted ones of those sent again, and returns their number. */
  public int resend(Destination to, Predicate<Undelivered> wanted) {
    Map<String, Undelivered> asked = undelivered(to);
    asked.values().removeIf(wanted.negate());
    asked.replaceAll((key, each) -> Undelivered.newBuilder(each).setResend(true).build());
    undeliveredTable().putAll(asked);
    return asked.size();
  }

  /** Forgets what was given up and can no longer be sent. */
  public void sweep() {
    Instant oldest = Instant.now().minus(MAX_UNDELIVERED_AGE);
    Map<String, Undelivered> stale = undeliveredTable().under("");
    stale
        .values()
        .removeIf(
            each ->
                each.getAlert() == null
                    ? each.getDue().isAfter(oldest)
                    : inbox.store().get(each.getAlert()).isPresent());
    undeliveredTable().removeAll(stale.keySet());
  }

  /** A destination's list; empty if the destination has been changed or removed. */
  Optional<Watchlist> listOf(Destination to) {
    return lists().get(to.getWatchlist()).filter(list -> of(list).contains(to));
  }

  ConfigurationTopic.Table<Watchlist> lists() {
    return configuration.table(Watchlist.class);
  }

  void update(Destination to, Consumer<Delivery.Builder> change) {
    Delivery before = progress(to);
    Delivery.Builder after = Delivery.newBuilder(before);
    change.accept(after);
    if (!after.build().equals(before)) {
      deliveries().put(keyOf(to), after.build());
    }
  }

  void giveUp(Destination to, List<Undelivered> all) {
    Map<String, Undelivered> byKey = new HashMap<>();
    all.forEach(each -> byKey.put(keyOf(to, each), each));
    undeliveredTable().putAll(byKey);
  }

  void forget(Destination to, List<Undelivered> all) {
    undeliveredTable().removeAll(all.stream().map(each -> keyOf(to, each)).toList());
  }

  static void clearFailure(Delivery.Builder progress) {
    progress.setFailure(null).setFailingSince(null).setNotBefore(null).setStopped(false);
  }

  static String keyOf(Destination to) {
    return to.getKind().equals(WEBHOOK) ? to.getWatchlist() : to.getWatchlist() + "/" + to.getId();
  }

  ConfigurationTopic.Table<Undelivered> undeliveredTable() {
    return configuration.table(Undelivered.class);
  }

  ConfigurationTopic.Table<Delivery> deliveries() {
    return configuration.table(Delivery.class);
  }

  private static String keyOf(Destination to, Undelivered each) {
    return undeliveredPrefix(to) + (each.getAlert() == null ? each.getDue() : each.getAlert());
  }

  private static String undeliveredPrefix(Destination to) {
    return to.getWatchlist() + "/" + to.getId() + "/";
  }

  private ConfigurationTopic.Table<Destination> table() {
    return configuration.table(Destination.class);
  }
}

package io.earshot.alerts.delivery;

import io.earshot.alerts.inbox.AlertStore;
import io.earshot.alerts.inbox.StoredAlert;
import io.earshot.alerts.inbox.StoredAlert.Draft;
import io.earshot.kafka.Daemons;
import io.earshot.net.RemoteFault;
import io.earshot.net.StopSignal;
import io.earshot.schemas.Alert;
import io.earshot.schemas.Delivery;
import io.earshot.schemas.Destination;
import io.earshot.schemas.Undelivered;
import io.earshot.schemas.Watchlist;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends to one destination in order, on a thread of its own, so that it delays no other. */
final class DestinationSender {
  private static final Logger LOG = LoggerFactory.getLogger(DestinationSender.class);
  private static final Duration POLL = Duration.ofSeconds(1);
  private static final Duration PAUSE_AFTER_ERROR = Duration.ofSeconds(15);
  private static final Duration MAX_BACKOFF = Duration.ofMinutes(1);

  /** A digest or a report takes work to write, and is in no hurry. */
  private static final Duration MAX_SCHEDULED_BACKOFF = Duration.ofMinutes(10);

  private static final Duration MAX_RETRY_AFTER = Duration.ofDays(1);
  private static final Duration MAX_AGE = Duration.ofDays(3);
  private static final int MAX_REJECTIONS = 5;
  private static final int MAX_OPEN_DRAFTS = 2000;
  private static final int SAVE_INTERVAL = 1000;

  /** How long a message for people waits for the text of live audio. */
  private static final Duration MAX_WAIT_FOR_TEXT = Duration.ofMinutes(1);

  private static final Duration MAX_WITHDRAWAL_AGE = Duration.ofHours(1);

  /** What the senders of a process share. */
  record Shared(
      Destinations destinations, Courier courier, Composer composer, MeterRegistry metrics) {}

  /**
   * What one message is about.
   *
   * @param alerts their ids
   * @param reportDue null unless it is a report
   * @param since when it became due
   */
  private record Parcel(List<String> alerts, @Nullable Instant reportDue, Instant since) {}

  private final Destination to;
  private final Shared shared;
  private final Destinations destinations;
  private final Schedule schedule;
  private final StopSignal stop = new StopSignal();

  private Instant nextWithdrawal = Instant.MIN;
  private long seenUndelivered = -1;

  DestinationSender(Destination to, Shared shared) {
    this.to = to;
    this.shared = shared;
    destinations = shared.destinations;
    schedule = Schedule.of(to);
    Daemons.named("earshot-delivery").newThread(this::runUntilStopped).start();
  }

  static Counter attempts(MeterRegistry metrics, String outcome) {
    return metrics.counter("earshot.webhook.attempts", "outcome", outcome);
  }

  void stop() {
    stop.stop();
  }

  boolean isStopped() {
    return stop.isStopped();
  }

  private void runUntilStopped() {
    do {
      try {
        follow();
      } catch (InterruptedException e) {
        stop.stop();
        return;
      } catch (RuntimeException e) {
        LOG.warn(
            "Delivery to {} failed, and will be retried: {}",
            Destinations.keyOf(to),
            RemoteFault.describe(e));
        LOG.debug("The cause", e);
      }
    } while (stop.pause(PAUSE_AFTER_ERROR));
  }

  private void follow() throws InterruptedException {
    long next = progress().getOffset();
    while (!stop.isStopped()) {
      resendAsked();
      settleDrafts();
      if (schedule.isAtOnce()) {
        next = sendNew(next);
      } else {
        sendIfDue();
      }
    }
  }

  private long sendNew(long from) throws InterruptedException {
    AlertStore.Batch batch = store().read(from, POLL);
    for (StoredAlert stored : batch.alerts()) {
      if (isWanted(stored)) {
        Alert alert = stored.alert();
        deliver(
            new Parcel(List.of(alert.getId()), null, alert.getRaisedAt()),
            progress -> progress.setOffset(stored.offset() + 1));
      }
    }
    if (batch.next() - progress().getOffset() > SAVE_INTERVAL) {
      save(progress -> progress.setOffset(batch.next()));
    }
    return batch.next();
  }

  /** After downtime, each report that was missed is sent, and one digest of all that waits. */
  private void sendIfDue() throws InterruptedException {
    Instant due = progress().getDue();
    Instant now = Instant.now();
    if (due == null) {
      save(progress -> progress.setDue(schedule.after(now)));
    } else if (due.isAfter(now) || isPeriodUnsettled(due, now)) {
      pause(POLL);
    } else if (Destinations.takesReports(to)) {
      deliver(new Parcel(List.of(), due, due), progress -> progress.setDue(schedule.after(due)));
    } else {
      long from = progress().getOffset();
      AlertStore.Batch waiting = store().find(each -> each.offset() >= from && isWanted(each));
      deliver(
          new Parcel(
              waiting.alerts().stream().map(each -> each.alert().getId()).toList(), null, due),
          progress -> progress.setOffset(waiting.next()).setDue(schedule.after(Instant.now())));
    }
  }

  /** Whether a report's last words may still lack their text. */
  private boolean isPeriodUnsettled(Instant due, Instant now) {
    return Destinations.takesReports(to)
        && schedule.reportTo(due).plus(MAX_WAIT_FOR_TEXT).isAfter(now);
  }

  /** Tells the receiver of the drafts whose outcome is not what it believes. */
  private void settleDrafts() throws InterruptedException {
    Map<String, Boolean> open = new HashMap<>();
    for (Map.Entry<String, Boolean> entry : progress().getOpenDrafts().entrySet()) {
      StoredAlert stored = store().get(entry.getKey()).orElse(null);
      if (stored == null) {
        continue;
      }
      boolean isOpen = stored.isOpen();
      boolean isRaised = entry.getValue();
      if (isRaised && stored.draft() == Draft.WITHDRAWN) {
        isRaised = !withdraw(stored);
        isOpen |= isRaised && stored.isRaisedWithin(MAX_WITHDRAWAL_AGE);
      } else if (!isRaised && stored.draft() == Draft.CONFIRMED) {
        deliver(new Parcel(List.of(entry.getKey()), null, Instant.now()), progress -> {});
        isOpen = false;
      }
      if (isOpen) {
        open.put(entry.getKey(), isRaised);
      }
    }
    if (!open.equals(progress().getOpenDrafts())) {
      save(progress -> progress.setOpenDrafts(open));
    }
  }

  /**
   * False if it is to be tried again. A webhook may know nothing of withdrawals, so a failure holds
   * up no alert, and is no problem of the destination's.
   */
  private boolean withdraw(StoredAlert stored) throws InterruptedException {
    if (nextWithdrawal.isAfter(Instant.now()) || isHeldBack()) {
      return false;
    }
    Watchlist list = list();
    try {
      Optional<OutgoingMessage> message = shared.composer.withdrawal(list, to, stored);
      if (message.isPresent()) {
        shared.courier.send(list, to, message.get(), stop);
      }
      return true;
    } catch (RemoteFault fault) {
      if (outlook(fault) != ReceiverFault.Outlook.TEMPORARY) {
        return true;
      }
      nextWithdrawal = Objects.requireNonNullElse(retryAt(fault), Instant.now().plus(MAX_BACKOFF));
      return false;
    }
  }

  private void resendAsked() throws InterruptedException {
    long version = destinations.undeliveredTable().version();
    if (version == seenUndelivered) {
      return;
    }
    List<Undelivered> asked =
        destinations.undelivered(to).values().stream()
            .filter(Undelivered::getResend)
            .sorted(Comparator.comparing(Undelivered::getAt))
            .toList();
    boolean isDigest = !schedule.isAtOnce() && !Destinations.takesReports(to);
    for (List<Undelivered> some :
        isDigest && !asked.isEmpty() ? List.of(asked) : asked.stream().map(List::of).toList()) {
      List<String> alerts =
          some.stream().map(Undelivered::getAlert).filter(Objects::nonNull).toList();
      if (deliver(new Parcel(alerts, some.get(0).getDue(), Instant.now()), progress -> {})) {
        destinations.forget(to, some);
      }
    }
    seenUndelivered = version;
  }

  /**
   * Tries until the parcel has arrived or is given up, which is false. Either way it then applies
   * {@code advance}.
   */
  private boolean deliver(Parcel parcel, Consumer<Delivery.Builder> advance)
      throws InterruptedException {
    for (int attempt = 1, rejections = 0; ; attempt++) {
      awaitTurn();
      awaitText(parcel);
      try {
        save(advance.andThen(send(parcel)));
        return true;
      } catch (RemoteFault fault) {
        rejections += outlook(fault) == ReceiverFault.Outlook.REJECTED ? 1 : 0;
        if (rejections == MAX_REJECTIONS
            || (isOld(parcel) && outlook(fault) != ReceiverFault.Outlook.GONE)) {
          giveUp(parcel, fault);
          save(advance.andThen(progress -> note(fault, progress)));
          return false;
        }
        attempts(shared.metrics, "failed").increment();
        save(progress -> note(fault, progress));
        if (progress().getNotBefore() == null && !progress().getStopped()) {
          stop.backOff(attempt, schedule.isAtOnce() ? MAX_BACKOFF : MAX_SCHEDULED_BACKOFF);
        }
      }
    }
  }

  /** A program can take a withdrawal, but a reader should not need one. */
  private void awaitText(Parcel parcel) throws InterruptedException {
    while (!isWebhook()
        && alertsOf(parcel).stream()
            .anyMatch(
                each -> each.draft() == Draft.PENDING && each.isRaisedWithin(MAX_WAIT_FOR_TEXT))) {
      pause(POLL);
    }
  }

  /** Writes the message anew, since its alerts may have changed, and returns what to note of it. */
  private Consumer<Delivery.Builder> send(Parcel parcel) throws RemoteFault, InterruptedException {
    Watchlist list = list();
    List<StoredAlert> alerts = new ArrayList<>();
    Map<String, Boolean> open = new HashMap<>(progress().getOpenDrafts());
    for (StoredAlert stored : alertsOf(parcel)) {
      boolean isOpen = stored.isOpen();
      boolean isSent = isWebhook() ? stored.draft() != Draft.WITHDRAWN : !stored.isDismissed();
      if (isSent) {
        alerts.add(stored);
      }
      if (isOpen && !stored.overrulesWithdrawal() && open.size() < MAX_OPEN_DRAFTS) {
        open.put(stored.alert().getId(), isSent);
      }
    }
    Optional<OutgoingMessage> message =
        parcel.reportDue == null
            ? shared.composer.alerts(list, to, alerts)
            : Optional.of(shared.composer.report(list, to, parcel.reportDue));
    Consumer<Delivery.Builder> noted = progress -> progress.setOpenDrafts(open);
    if (message.isEmpty()) {
      return noted;
    }
    shared.courier.send(list, to, message.get(), stop);
    attempts(shared.metrics, "delivered").increment();
    return noted.andThen(Destinations::clearFailure);
  }

  private List<StoredAlert> alertsOf(Parcel parcel) {
    return parcel.alerts.stream().flatMap(id -> store().get(id).stream()).toList();
  }

  private void giveUp(Parcel parcel, RemoteFault fault) throws InterruptedException {
    requireRunning();
    attempts(shared.metrics, "abandoned").increment();
    String reason = RemoteFault.describe(fault);
    Instant now = Instant.now();
    destinations.giveUp(
        to,
        parcel.reportDue != null
            ? List.of(new Undelivered(to.getId(), null, parcel.reportDue, now, reason, false))
            : parcel.alerts.stream()
                .map(id -> new Undelivered(to.getId(), id, null, now, reason, false))
                .toList());
  }

  static void note(RemoteFault fault, Delivery.Builder progress) {
    progress
        .setFailure(RemoteFault.describe(fault))
        .setFailingSince(Objects.requireNonNullElse(progress.getFailingSince(), Instant.now()))
        .setStopped(outlook(fault) == ReceiverFault.Outlook.GONE)
        .setNotBefore(retryAt(fault));
  }

  /** When the receiver has asked to be tried again, if it has. */
  private static @Nullable Instant retryAt(RemoteFault fault) {
    Duration asked = fault instanceof ReceiverFault refusal ? refusal.retryAfter : null;
    return asked == null || asked.compareTo(POLL) < 0
        ? null
        : Instant.now().plus(Collections.min(List.of(asked, MAX_RETRY_AFTER)));
  }

  private void awaitTurn() throws InterruptedException {
    requireRunning();
    while (isHeldBack()) {
      pause(POLL);
    }
  }

  /** Whether the receiver has asked for a pause, or is gone. */
  private boolean isHeldBack() {
    Delivery now = progress();
    return now.getStopped()
        || (now.getNotBefore() != null && now.getNotBefore().isAfter(Instant.now()));
  }

  static ReceiverFault.Outlook outlook(RemoteFault fault) {
    return fault instanceof ReceiverFault refusal
        ? refusal.outlook
        : ReceiverFault.Outlook.TEMPORARY;
  }

  private static boolean isOld(Parcel parcel) {
    return parcel.since.plus(MAX_AGE).isBefore(Instant.now());
  }

  private boolean isWanted(StoredAlert stored) {
    return stored.watchlist().equals(to.getWatchlist()) && stored.hasLabels(to.getLabels());
  }

  private boolean isWebhook() {
    return to.getKind().equals(Destinations.WEBHOOK);
  }

  private Watchlist list() throws InterruptedException {
    return destinations.listOf(to).orElseThrow(InterruptedException::new);
  }

  private AlertStore store() {
    return destinations.inbox().store();
  }

  private Delivery progress() {
    return destinations.progress(to);
  }

  /** A destination that was changed or removed meanwhile has other progress, which must stay. */
  private void save(Consumer<Delivery.Builder> change) throws InterruptedException {
    requireRunning();
    destinations.update(to, change);
  }

  private void pause(Duration time) throws InterruptedException {
    stop.pause(time);
    requireRunning();
  }

  private void requireRunning() throws InterruptedException {
    if (destinations.listOf(to).isEmpty()) {
      stop.stop();
    }
    if (stop.isStopped()) {
      throw new InterruptedException();
    }
  }
}

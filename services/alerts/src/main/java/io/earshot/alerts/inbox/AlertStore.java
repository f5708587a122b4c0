package io.earshot.alerts.inbox;

import com.github.benmanes.caffeine.cache.Interner;
import io.earshot.catalog.Filter;
import io.earshot.schemas.Alert;
import io.earshot.schemas.AlertFacts;
import io.earshot.schemas.AlertOutcome;
import io.earshot.schemas.AlertState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The alerts in memory, by their ids and in the order of their topic. Thread-safe. */
public final class AlertStore {
  /** The oldest go first. This many take over a third of the server's heap. */
  public static final int MAX_ALERTS = 700_000;

  private static final int BATCH = 200;
  private static final int MAX_EARLY_OUTCOMES = 10_000;

  /** Alerts, and the offset that comes after all that were looked at. */
  public record Batch(List<StoredAlert> alerts, long next) {}

  private final Map<String, StoredAlert> byId = new HashMap<>();

  /** By offset. One that is replaced or removed leaves a null, until the next {@link #tidy}. */
  private final List<@Nullable StoredAlert> inOrder = new ArrayList<>();

  private long[] offsets = new long[BATCH];

  /** The two topics are read apart, so a state may come before its alert, or outlast it. */
  private final Map<String, AlertState> withoutAlert = new HashMap<>();

  /** An outcome too may come before its alert. One whose alert has expired is soon dropped. */
  private final Map<String, AlertOutcome> earlyOutcomes = new LinkedHashMap<>();

  private final Map<String, List<StoredAlert>> byRecording = new HashMap<>();

  /** By recording, for the alerts that are read after the change. */
  private final Map<String, AlertFacts> changedFacts = new HashMap<>();

  private final RepeatGroups groups = new RepeatGroups();
  private final Interner<Object> shared = Interner.newWeakInterner();
  private int oldest;
  private int added;
  private Instant completeSince = Instant.MIN;
  private long end;
  private boolean closed;

  /** The offset after the last record that was read. */
  public synchronized long end() {
    return end;
  }

  /** Alerts that were raised before this time have been dropped to make room. */
  public synchronized Instant completeSince() {
    return completeSince;
  }

  /** The alert, unless it is unknown, deleted or too old. */
  public synchronized Optional<StoredAlert> get(String id) {
    return Optional.ofNullable(byId.get(id));
  }

  /** All alerts that meet a condition, the latest first. */
  public Batch find(Predicate<StoredAlert> wanted) {
    List<@Nullable StoredAlert> all;
    long next;
    // A copy, so that a slow condition does not hold up new alerts.
    synchronized (this) {
      all = new ArrayList<>(inOrder);
      next = end;
    }
    List<StoredAlert> found = new ArrayList<>(all.size());
    for (int i = all.size() - 1; i >= 0; i--) {
      StoredAlert stored = all.get(i);
      if (stored != null && wanted.test(stored)) {
        found.add(stored);
      }
    }
    return new Batch(found, next);
  }

  /**
   * Some alerts from an offset on, in order. Waits up to the timeout for one, and throws once
   * closed.
   */
  public synchronized Batch read(long from, Duration timeout) throws InterruptedException {
    if (from >= end && !closed) {
      TimeUnit.MILLISECONDS.timedWait(this, timeout.toMillis());
    }
    if (closed) {
      throw new InterruptedException();
    }
    List<StoredAlert> alerts = batchFrom(indexOf(from));
    return new Batch(
        alerts, alerts.size() < BATCH ? Math.max(from, end) : alerts.get(BATCH - 1).offset() + 1);
  }

  /**
   * Applies a record of the topic of alerts; null is a tombstone. One that was read before is
   * skipped.
   */
  synchronized void apply(long offset, String id, @Nullable Alert alert) {
    if (offset < end) {
      return;
    }
    remove(id);
    if (alert != null) {
      add(new StoredAlert(offset, upToDate(alert), added++));
    }
    while (byId.size() > MAX_ALERTS) {
      StoredAlert first = inOrder.get(oldest);
      completeSince = first == null ? completeSince : first.alert().getRaisedAt();
      removeOldest();
    }
    if (inOrder.size() - byId.size() > MAX_ALERTS / 10) {
      tidy(0);
    }
    end = offset + 1;
    notifyAll();
  }

  /** Applies a record of the topic of states; null is a tombstone. */
  synchronized void applyState(String id, @Nullable AlertState state) {
    StoredAlert stored = byId.get(id);
    if (state != null) {
      state.setState(share(state.getState()));
      Optional.ofNullable(state.getNote()).map(this::share).ifPresent(state::setNote);
    }
    if (stored != null) {
      stored.setReview(state);
    } else if (state != null) {
      withoutAlert.put(id, state);
    } else {
      withoutAlert.remove(id);
    }
  }

  /** Applies a record of the topic of outcomes; null is a tombstone. */
  synchronized void applyOutcome(String id, @Nullable AlertOutcome outcome) {
    StoredAlert stored = byId.get(id);
    if (stored == null) {
      earlyOutcomes.compute(id, (key, earlier) -> outcome);
      if (earlyOutcomes.size() > MAX_EARLY_OUTCOMES) {
        earlyOutcomes.remove(earlyOutcomes.keySet().iterator().next());
      }
    } else if (outcome != null
        && (outcome.getConfirmed() == null || stored.draft() != StoredAlert.Draft.CONFIRMED)) {
      settle(stored, outcome.getConfirmed());
    }
  }

  /** Applies a record of the topic of facts; null is a tombstone. */
  synchronized void applyFacts(String recording, @Nullable AlertFacts facts) {
    changedFacts.compute(recording, (key, earlier) -> facts);
    if (facts != null) {
      for (StoredAlert stored : byRecording.getOrDefault(recording, List.of())) {
        stored.setAlert(upToDate(Alert.newBuilder(stored.alert()).build()));
      }
    }
  }

  /** The ids of the alerts that are gone, but have a state from before this time. */
  synchronized List<String> staleStates(Instant before) {
    return withoutAlert.entrySet().stream()
        .filter(entry -> entry.getValue().getAt().isBefore(before))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Drops the alerts before an offset, and frees what removed alerts have left. */
  synchronized void tidy(long firstOffset) {
    while (oldest < inOrder.size() && offsets[oldest] < firstOffset) {
      removeOldest();
    }
    if (inOrder.removeIf(Objects::isNull)) {
      for (int i = 0; i < inOrder.size(); i++) {
        offsets[i] = Objects.requireNonNull(inOrder.get(i)).offset();
      }
      groups.retain(alert -> byId.containsKey(alert.getId()));
    }
    oldest = 0;
  }

  synchronized void close() {
    closed = true;
    notifyAll();
  }

  private void add(StoredAlert stored) {
    String id = stored.alert().getId();
    stored.setReview(withoutAlert.remove(id));
    if (inOrder.size() == offsets.length) {
      offsets = Arrays.copyOf(offsets, 2 * offsets.length);
    }
    offsets[inOrder.size()] = stored.offset();
    inOrder.add(stored);
    byId.put(id, stored);
    byRecording
        .computeIfAbsent(stored.alert().getRecording(), key -> new ArrayList<>(1))
        .add(stored);
    // A draft's words are too rough to compare, so it is grouped when its text comes.
    if (stored.draft() == null) {
      groups.assign(stored);
    }
    if (earlyOutcomes.containsKey(id)) {
      applyOutcome(id, earlyOutcomes.remove(id));
    }
  }

  private void settle(StoredAlert stored, @Nullable Alert confirmed) {
    if (confirmed == null) {
      stored.setDraft(StoredAlert.Draft.WITHDRAWN);
      return;
    }
    confirmed.setId(stored.alert().getId());
    confirmed.setRaisedAt(stored.alert().getRaisedAt());
    stored.setAlert(upToDate(confirmed));
    if (stored.isDraft()) {
      groups.assign(stored);
    }
    stored.setDraft(StoredAlert.Draft.CONFIRMED);
  }

  /** Gives a record that no reader has yet its recording's latest date and labels. */
  private Alert upToDate(Alert alert) {
    AlertFacts facts = changedFacts.get(alert.getRecording());
    if (facts != null && facts.getGeneration() == alert.getGeneration()) {
      Instant began = facts.getRecordedAt();
      Long time =
          Filter.timeAt(
              began == null ? null : Long.valueOf(began.toEpochMilli()), alert.getStart());
      alert.setTime(time == null ? null : Instant.ofEpochMilli(time));
      alert.setLabels(facts.getLabels());
    }
    shareFields(alert);
    return alert;
  }

  private List<StoredAlert> batchFrom(int index) {
    return inOrder.subList(index, inOrder.size()).stream()
        .flatMap(Stream::ofNullable)
        .limit(BATCH)
        .toList();
  }

  private void removeOldest() {
    StoredAlert stored = inOrder.get(oldest++);
    if (stored != null) {
      remove(stored.alert().getId());
    }
  }

  private void remove(String id) {
    StoredAlert stored = byId.remove(id);
    if (stored != null) {
      inOrder.set(indexOf(stored.offset()), null);
      String recording = stored.alert().getRecording();
      List<StoredAlert> others = Objects.requireNonNull(byRecording.get(recording));
      if (others.remove(stored) && others.isEmpty()) {
        byRecording.remove(recording);
        changedFacts.remove(recording);
      }
      Optional.ofNullable(stored.review()).ifPresent(state -> withoutAlert.put(id, state));
    }
  }

  /** The index of the first alert at or after an offset. */
  private int indexOf(long offset) {
    int found = Arrays.binarySearch(offsets, 0, inOrder.size(), offset);
    return found < 0 ? -found - 1 : found;
  }

  /** Most of an alert's fields are those of many others. */
  private void shareFields(Alert alert) {
    alert.setWatchlist(share(alert.getWatchlist()));
    alert.setQuery(share(alert.getQuery()));
    alert.setRecording(share(alert.getRecording()));
    alert.setLabels(share(alert.getLabels()));
    alert.setNameLabels(share(alert.getNameLabels()));
    Optional.ofNullable(alert.getName()).map(this::share).ifPresent(alert::setName);
    Optional.ofNullable(alert.getPhrase()).map(this::share).ifPresent(alert::setPhrase);
    Optional.ofNullable(alert.getFeed()).map(this::share).ifPresent(alert::setFeed);
    Optional.ofNullable(alert.getLanguage()).map(this::share).ifPresent(alert::setLanguage);
  }

  @SuppressWarnings("unchecked") // An equal string or map serves as well.
  private <T> T share(T value) {
    return (T) shared.intern(value);
  }
}

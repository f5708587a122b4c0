package io.earshot.alerts.inbox;

import io.earshot.schemas.Alert;
import io.earshot.schemas.AlertState;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An alert in the {@link AlertStore}, with all that has become of it since it was raised. */
public final class StoredAlert {
  /** The states of an alert, of which the first is the one that it begins with. */
  public static final List<String> STATES = List.of("new", "handled", "dismissed");

  /** The time of an alert whose recording has no date. */
  public static final long NO_TIME = Long.MIN_VALUE;

  /** The text of the next window may still confirm what was withdrawn. */
  private static final Duration MAX_WAIT_AFTER_WITHDRAWAL = Duration.ofMinutes(5);

  private static final Duration MAX_WAIT_FOR_TEXT = Duration.ofHours(1);

  /** What the text of live audio has made of an alert that its draft raised. */
  public enum Draft {
    PENDING,
    CONFIRMED,
    WITHDRAWN;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final long offset;
  private final boolean isDraft;
  private volatile Alert alert;
  private volatile String group;
  private volatile int groupNumber;
  private volatile @Nullable AlertState review;
  private volatile @Nullable Draft draft;

  // What filters read is copied here, so that a scan touches one object for each alert.
  private volatile long time;
  private final String watchlist;
  private final String watched;
  private final @Nullable String feed;

  /** It begins in a group of its own. */
  StoredAlert(long offset, Alert alert, int groupNumber) {
    this.offset = offset;
    this.alert = alert;
    this.groupNumber = groupNumber;
    group = alert.getId();
    isDraft = alert.getDraft();
    draft = isDraft ? Draft.PENDING : null;
    time = timeOf(alert);
    watchlist = alert.getWatchlist();
    watched = Objects.requireNonNullElse(alert.getName(), alert.getQuery());
    feed = alert.getFeed();
  }

  /** Its place on the topic. */
  public long offset() {
    return offset;
  }

  /** The record as it now stands, which must not be changed. */
  public Alert alert() {
    return alert;
  }

  /** Whether a draft raised it. */
  public boolean isDraft() {
    return isDraft;
  }

  /** Null unless a draft raised it, or a change of its recording has withdrawn it. */
  public @Nullable Draft draft() {
    return draft;
  }

  /** Whether the text may still confirm or withdraw it. */
  public boolean isOpen() {
    Draft now = draft;
    return (now == Draft.PENDING && isRaisedWithin(MAX_WAIT_FOR_TEXT))
        || (now == Draft.WITHDRAWN && isRaisedWithin(MAX_WAIT_AFTER_WITHDRAWAL));
  }

  public boolean isRaisedWithin(Duration age) {
    return alert.getRaisedAt().plus(age).isAfter(Instant.now());
  }

  /** What it shares with other airings of the same words: the id of the first. */
  public String group() {
    return group;
  }

  /** A small number that stands for its group in this process. */
  public int groupNumber() {
    return groupNumber;
  }

  /** Null until someone changes its state or its note. */
  public @Nullable AlertState review() {
    return review;
  }

  /** One of {@link #STATES}. A withdrawal dismisses it, until someone says otherwise. */
  public String state() {
    if (draft == Draft.WITHDRAWN && !overrulesWithdrawal()) {
      return "dismissed";
    }
    AlertState own = review;
    return own == null ? STATES.get(0) : own.getState();
  }

  /** Whether someone has kept it, knowing that it was withdrawn. */
  public boolean overrulesWithdrawal() {
    AlertState own = review;
    return own != null && own.getAfterWithdrawal() && !own.getState().equals("dismissed");
  }

  /** Whether it is to be left out of reports and messages. */
  public boolean isDismissed() {
    return state().equals("dismissed");
  }

  /** The name or the query, as its list has it. */
  public String watched() {
    return watched;
  }

  /** When it was said, in milliseconds since 1970, or {@link #NO_TIME}. */
  public long time() {
    return time;
  }

  /** Its list's id. */
  public String watchlist() {
    return watchlist;
  }

  /** Its recording's feed. */
  public @Nullable String feed() {
    return feed;
  }

  /** Whether, for each key, its name or its recording has one of the values. */
  public boolean hasLabels(Map<String, ? extends Collection<String>> wanted) {
    for (Map.Entry<String, ? extends Collection<String>> label : wanted.entrySet()) {
      String own = alert.getLabels().get(label.getKey());
      List<String> ofName = alert.getNameLabels().getOrDefault(label.getKey(), List.of());
      if ((own == null || !label.getValue().contains(own))
          && Collections.disjoint(label.getValue(), ofName)) {
        return false;
      }
    }
    return true;
  }

  void setReview(@Nullable AlertState review) {
    this.review = review;
  }

  void setDraft(Draft draft) {
    this.draft = draft;
  }

  void setAlert(Alert alert) {
    this.alert = alert;
    time = timeOf(alert);
  }

  void joinGroupOf(StoredAlert other) {
    group = other.group;
    groupNumber = other.groupNumber;
  }

  private static long timeOf(Alert alert) {
    return alert.getTime() == null ? NO_TIME : alert.getTime().toEpochMilli();
  }
}

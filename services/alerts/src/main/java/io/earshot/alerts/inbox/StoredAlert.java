package io.earshot.alerts.inbox;

import io.earshot.schemas.Alert;
import io.earshot.schemas.AlertOutcome;
import io.earshot.schemas.AlertState;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An alert in the {@link AlertStore}. Only its state changes, and the outcome of a draft's. */
public final class StoredAlert {
  /** The states of an alert, of which the first is the one that it begins with. */
  public static final List<String> STATES = List.of("new", "handled", "dismissed");

  /** The time of an alert whose recording has no date. */
  public static final long NO_TIME = Long.MIN_VALUE;

  private final long offset;
  private final Alert alert;
  private final String group;
  private final int groupNumber;
  private volatile @Nullable AlertState review;
  private volatile @Nullable AlertOutcome outcome;

  // What filters read is copied here, so that a scan touches one object for each alert.
  private final long time;
  private final String watchlist;
  private final String watched;
  private final @Nullable String feed;

  StoredAlert(long offset, Alert alert, String group, int groupNumber) {
    this.offset = offset;
    this.alert = alert;
    this.group = group;
    this.groupNumber = groupNumber;
    time = alert.getTime() == null ? NO_TIME : alert.getTime().toEpochMilli();
    watchlist = alert.getWatchlist();
    watched = Objects.requireNonNullElse(alert.getName(), alert.getQuery());
    feed = alert.getFeed();
  }

  /** Its place on the topic. */
  public long offset() {
    return offset;
  }

  /**
   * The record, which must not be changed: as the text has it, once that has confirmed a draft's.
   */
  public Alert alert() {
    AlertOutcome own = outcome;
    return own == null ? alert : Objects.requireNonNullElse(own.getConfirmed(), alert);
  }

  /** For one that a draft raised: {@code pending}, {@code confirmed} or {@code withdrawn}. */
  public @Nullable String draft() {
    if (!alert.getDraft()) {
      return null;
    }
    return outcome == null ? "pending" : isWithdrawn() ? "withdrawn" : "confirmed";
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

  /**
   * One of {@link #STATES}. One that is withdrawn is dismissed, unless someone has said otherwise.
   */
  public String state() {
    AlertState own = review;
    return own != null ? own.getState() : isWithdrawn() ? "dismissed" : STATES.get(0);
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

  void setOutcome(@Nullable AlertOutcome outcome) {
    this.outcome = outcome;
  }

  private boolean isWithdrawn() {
    AlertOutcome own = outcome;
    return own != null && own.getConfirmed() == null;
  }
}

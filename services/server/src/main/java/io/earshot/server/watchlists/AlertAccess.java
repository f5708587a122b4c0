package io.earshot.server.watchlists;

import io.earshot.alerts.inbox.StoredAlert;
import io.earshot.server.access.Caller;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** Which alerts a caller may see. It remembers what it looks up, so it serves one request. */
public final class AlertAccess {
  private final Watchlists lists;
  private final Caller caller;
  private final Map<String, Instant> ownLists = new HashMap<>();
  private final Map<String, Boolean> recordings = new HashMap<>();

  public AlertAccess(Watchlists lists, Caller caller) {
    this.lists = lists;
    this.caller = caller;
    if (caller.isLimited()) {
      lists.seenBy(caller).forEach(list -> ownLists.put(list.getId(), list.getAddedAt()));
    }
  }

  /** It also asks the index, since the recording's labels may have changed since the alert. */
  public boolean sees(StoredAlert stored) {
    return isOfOwnList(stored)
        && recordings.computeIfAbsent(
            stored.alert().getRecording(), id -> caller.sees(lists.index(), id));
  }

  /**
   * An alert reveals its query, and an earlier list with the same id may have been another team's.
   */
  boolean isOfOwnList(StoredAlert stored) {
    if (!caller.isLimited()) {
      return true;
    }
    Instant added = ownLists.get(stored.watchlist());
    return added != null && !stored.alert().getRaisedAt().isBefore(added);
  }
}

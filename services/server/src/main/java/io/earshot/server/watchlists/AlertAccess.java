package io.earshot.server.watchlists;

import io.earshot.alerts.inbox.StoredAlert;
import io.earshot.schemas.Watchlist;
import io.earshot.server.access.Caller;
import io.earshot.server.access.KeyScope;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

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

  /** The access of the team that owns a list, to which its messages go. */
  public static AlertAccess ofOwner(Watchlists lists, Watchlist list) {
    return new AlertAccess(
        lists, new Caller(null, Set.of(KeyScope.SEARCH), list.getOwnerLabels(), () -> true));
  }

  public Caller caller() {
    return caller;
  }

  /** It also asks the index, which is the first to know of a recording's new labels. */
  public boolean sees(StoredAlert stored) {
    return mayBeSeen(stored)
        && recordings.computeIfAbsent(
            stored.alert().getRecording(), id -> caller.sees(lists.index(), id));
  }

  /**
   * What can be told without the index. An alert reveals its query, and an earlier list with the
   * same id may have been another team's.
   */
  boolean mayBeSeen(StoredAlert stored) {
    if (!caller.isLimited()) {
      return true;
    }
    Instant added = ownLists.get(stored.watchlist());
    return added != null
        && !stored.alert().getRaisedAt().isBefore(added)
        && caller.sees(stored.alert().getLabels());
  }
}

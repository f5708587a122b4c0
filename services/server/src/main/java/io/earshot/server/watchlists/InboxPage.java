package io.earshot.server.watchlists;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.earshot.alerts.inbox.AlertStore;
import io.earshot.alerts.inbox.StoredAlert;
import io.earshot.schemas.AlertState;
import io.earshot.server.access.Caller;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One page of the alerts that a request selects, the latest first.
 *
 * @param total of the rows on all pages, before marks are applied
 * @param markedWrong the alerts that marks have taken off this page
 * @param undated the alerts that are left out only because they have no time
 * @param nextCursor the offset of the last row; null on the last page
 */
record InboxPage(
    List<InboxPage.Line> alerts,
    int total,
    int markedWrong,
    int undated,
    @Nullable String nextCursor,
    String lastEventId) {
  /** An alert, which may stand for its group. */
  record Line(
      @JsonUnwrapped AlertView alert,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Repeats repeats) {}

  /**
   * The selected alerts of a group, with the one that is shown.
   *
   * @param note the latest of the others', so that a new airing does not hide it
   */
  record Repeats(int count, Set<String> feeds, @Nullable String note) {
    static Repeats of(List<StoredAlert> members) {
      Set<String> feeds = new TreeSet<>();
      members.forEach(each -> Optional.ofNullable(each.feed()).ifPresent(feeds::add));
      Optional<String> note =
          members.stream()
              .skip(1)
              .flatMap(each -> Optional.ofNullable(each.review()).map(AlertState::getNote).stream())
              .findFirst();
      return new Repeats(members.size(), feeds, note.orElse(null));
    }
  }

  /** Finds the pages of one request. */
  static final class Finder {
    private final Watchlists lists;
    private final MarkedAlerts marked;
    private final Caller caller;
    private final AlertAccess access;
    private int markedWrong;
    private int undated;

    Finder(Watchlists lists, MarkedAlerts marked, Caller caller) {
      this.lists = lists;
      this.marked = marked;
      this.caller = caller;
      access = new AlertAccess(lists, caller);
    }

    /** A group has the place of its latest alert. Rows come from before the offset. */
    InboxPage page(AlertSelection wanted, boolean grouped, long before, int limit) {
      AlertStore.Batch found = lists.alerts().find(stored -> selects(wanted, stored));
      List<StoredAlert> heads = grouped ? latestOfEachGroup(found.alerts()) : found.alerts();
      int at = 0;
      while (at < heads.size() && heads.get(at).offset() >= before) {
        at++;
      }
      List<Line> lines = new ArrayList<>();
      // Marks may empty a row, and the page is then filled from those after it.
      while (at < heads.size() && lines.size() < limit) {
        List<StoredAlert> some =
            heads.subList(at, Math.min(heads.size(), at + limit - lines.size()));
        for (List<StoredAlert> members :
            grouped ? membersOf(some, found.alerts()) : some.stream().map(List::of).toList()) {
          line(members, grouped).ifPresent(lines::add);
        }
        at += some.size();
      }
      return new InboxPage(
          lines,
          heads.size(),
          markedWrong,
          undated,
          at < heads.size() ? String.valueOf(heads.get(at - 1).offset()) : null,
          String.valueOf(found.next() - 1));
    }

    private boolean selects(AlertSelection wanted, StoredAlert stored) {
      if (wanted.admits(stored)) {
        return access.mayBeSeen(stored);
      }
      undated += wanted.lacksOnlyATime(stored) && access.mayBeSeen(stored) ? 1 : 0;
      return false;
    }

    private Optional<Line> line(List<StoredAlert> members, boolean grouped) {
      for (int i = 0; i < members.size(); i++) {
        if (access.sees(members.get(i))) {
          Optional<AlertView> view = marked.view(members.get(i), caller.labels());
          if (view.isPresent()) {
            Repeats repeats = grouped ? Repeats.of(members.subList(i, members.size())) : null;
            return Optional.of(new Line(view.get(), repeats));
          }
          markedWrong++;
        }
      }
      return Optional.empty();
    }

    private static List<StoredAlert> latestOfEachGroup(List<StoredAlert> alerts) {
      var seen = new BitSet();
      List<StoredAlert> heads = new ArrayList<>(alerts.size());
      for (StoredAlert stored : alerts) {
        if (!seen.get(stored.groupNumber())) {
          seen.set(stored.groupNumber());
          heads.add(stored);
        }
      }
      return heads;
    }

    private static Collection<List<StoredAlert>> membersOf(
        List<StoredAlert> heads, List<StoredAlert> alerts) {
      var wanted = new BitSet();
      Map<Integer, List<StoredAlert>> members = new LinkedHashMap<>();
      heads.forEach(head -> wanted.set(head.groupNumber()));
      for (StoredAlert stored : alerts) {
        int group = stored.groupNumber();
        if (wanted.get(group)) {
          members.computeIfAbsent(group, unseen -> new ArrayList<>()).add(stored);
        }
      }
      return members.values();
    }
  }
}

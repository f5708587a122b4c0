package io.earshot.alerts.inbox;

import io.earshot.language.text.Scripts;
import io.earshot.schemas.Alert;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Tells when a query's match is in the same words as an earlier one, as in an advert or a bulletin.
 * Two airings are cut and misheard differently, so only the words next to the match are compared,
 * as far as both have them.
 */
final class RepeatGroups {
  private static final int MAX_WORDS_ON_A_SIDE = 8;
  private static final int MIN_SHARED_WORDS = 4;
  private static final double MIN_SHARE = 0.7;

  /** For each query, an alert is compared with this many of the groups that were last heard. */
  private static final int MAX_OPEN_GROUPS = 256;

  private record Watched(String list, String query) {}

  /** The masks have a bit for each word of a side, and spare most comparisons. */
  private record Group(StoredAlert first, long beforeMask, long afterMask) {}

  /** The hashes of the words on each side of a match, nearest first. */
  private record Sides(int[] before, int[] after) {}

  private final Map<Watched, Deque<Group>> open = new HashMap<>();

  /** Moves an alert that is alone to an earlier one's group, if it repeats that. */
  void assign(StoredAlert alone) {
    Alert alert = alone.alert();
    Sides sides = sidesOf(alert);
    if (alert.getAbsent() || sides.before.length + sides.after.length < MIN_SHARED_WORDS) {
      return;
    }
    var own = new Group(alone, mask(sides.before), mask(sides.after));
    Deque<Group> groups =
        open.computeIfAbsent(
            new Watched(alert.getWatchlist(), alone.watched()), unseen -> new ArrayDeque<>());
    for (Iterator<Group> earlier = groups.iterator(); earlier.hasNext(); ) {
      Group group = earlier.next();
      if (mayRepeat(own, group) && repeats(sides, sidesOf(group.first.alert()))) {
        earlier.remove();
        groups.addFirst(group);
        alone.joinGroupOf(group.first);
        return;
      }
    }
    groups.addFirst(own);
    if (groups.size() > MAX_OPEN_GROUPS) {
      groups.removeLast();
    }
  }

  /** Closes the groups whose first alert is no longer kept. */
  void retain(Predicate<Alert> isKept) {
    open.values().forEach(groups -> groups.removeIf(group -> !isKept.test(group.first.alert())));
    open.values().removeIf(Deque::isEmpty);
  }

  private static boolean mayRepeat(Group one, Group other) {
    int shared =
        Long.bitCount(one.beforeMask & other.beforeMask)
            + Long.bitCount(one.afterMask & other.afterMask);
    int compared =
        Math.min(Long.bitCount(one.beforeMask), Long.bitCount(other.beforeMask))
            + Math.min(Long.bitCount(one.afterMask), Long.bitCount(other.afterMask));
    // Two words may share a bit, so this asks for less than the words must show.
    return shared >= MIN_SHARED_WORDS - 1 && 2 * shared > compared;
  }

  private static boolean repeats(Sides one, Sides other) {
    int shared = inCommon(one.before, other.before) + inCommon(one.after, other.after);
    int compared =
        Math.min(one.before.length, other.before.length)
            + Math.min(one.after.length, other.after.length);
    return shared >= MIN_SHARED_WORDS && shared >= MIN_SHARE * compared;
  }

  /** The length of the longest common subsequence. */
  private static int inCommon(int[] one, int[] other) {
    int[][] longest = new int[one.length + 1][other.length + 1];
    for (int i = 0; i < one.length; i++) {
      for (int j = 0; j < other.length; j++) {
        longest[i + 1][j + 1] =
            one[i] == other[j] ? longest[i][j] + 1 : Math.max(longest[i][j + 1], longest[i + 1][j]);
      }
    }
    return longest[one.length][other.length];
  }

  private static Sides sidesOf(Alert alert) {
    String text = alert.getText();
    return new Sides(
        words(text, alert.getMatchStart() - 1, -1), words(text, alert.getMatchEnd(), 1));
  }

  /** Reads from an index on, forwards or backwards. Without spaces, each character is a word. */
  private static int[] words(String text, int from, int step) {
    int[] hashes = new int[MAX_WORDS_ON_A_SIDE];
    int count = 0;
    int hash = 0;
    for (int at = from; at >= 0 && at < text.length() && count < hashes.length; at += step) {
      char letter = text.charAt(at);
      if (Character.isLetterOrDigit(letter)) {
        hash = 31 * hash + Character.toLowerCase(letter);
      }
      boolean ends = letter == ' ' || (letter > 127 && Scripts.isUnspaced(letter));
      if (hash != 0 && (ends || at + step < 0 || at + step == text.length())) {
        hashes[count++] = hash;
        hash = 0;
      }
    }
    return Arrays.copyOf(hashes, count);
  }

  private static long mask(int[] words) {
    long mask = 0;
    for (int word : words) {
      mask |= 1L << ((word * 0x9E3779B9) >>> 26);
    }
    return mask;
  }
}

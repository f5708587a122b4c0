package io.earshot.search.redaction;

import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Segment;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Finds the stretches of a recording to mask, on all its channels. It goes by the number of digits
 * and by what was said before them, never by a checksum: one misheard digit would defeat that.
 */
public final class NumberFinder {
  private static final long SECOND = Segment.SAMPLE_RATE;

  /** No decision depends on words that ended longer than this before, in samples. */
  public static final long MAX_CONTEXT = 45 * SECOND;

  /** The shortest card number has 13 digits, and one may be lost. */
  private static final int CARD_DIGITS = 12;

  private static final int DIGITS_AFTER_CARD = 7;
  private static final int CODE_DIGITS = 3;
  private static final int LONG_DIGITS = 5;
  private static final int MIN_KEYS = 3;
  private static final long CUE_REACH = 30 * SECOND;

  /** A mask goes on over this much audio without words, which may hold digits that were missed. */
  private static final long EDGE_REACH = 3 * SECOND;

  private final Redaction level;
  private final List<Stretch> tones;
  private final List<Stretch> earlier;
  private final List<List<DigitGroup>> groups = new ArrayList<>();
  private final NavigableSet<Long> wordStarts = new TreeSet<>();
  private final NavigableSet<Long> wordEnds = new TreeSet<>();
  private final Map<NumberCue, NavigableSet<Long>> cueEnds = new EnumMap<>(NumberCue.class);

  /**
   * Takes what was heard in a part of a recording.
   *
   * @param tones of keys on any channel, in any order
   * @param earlier the masks that it has already
   */
  public NumberFinder(
      Redaction level,
      Collection<HeardChannel> channels,
      List<Stretch> tones,
      List<Stretch> earlier) {
    this.level = level;
    this.earlier = earlier;
    this.tones =
        joined(
            tones.stream()
                .filter(tone -> earlier.stream().noneMatch(mask -> tone.within(mask).equals(tone)))
                .toList(),
            0);
    NavigableMap<Long, Long> explained = new TreeMap<>();
    Stream<Stretch> words =
        channels.stream()
            .flatMap(one -> one.tokens().stream())
            .filter(one -> !one.isDrawnOut())
            .map(DigitToken::stretch);
    joined(Stream.concat(words, Stream.concat(earlier.stream(), tones.stream())).toList(), 0)
        .forEach(part -> explained.put(part.start(), part.end()));
    for (HeardChannel channel : channels) {
      List<DigitToken> tokens =
          channel.tokens().stream().filter(one -> isUnmasked(one.stretch())).toList();
      groups.add(
          Stream.concat(DigitGroup.in(tokens).stream(), channel.wordless(explained).stream())
              .sorted(Comparator.comparingLong(group -> group.stretch().start()))
              .toList());
      for (int i = 0; i < tokens.size(); i++) {
        Stretch word = tokens.get(i).stretch();
        wordStarts.add(word.start());
        wordEnds.add(word.end());
        NumberCue.endingAt(tokens, i).ifPresent(cue -> endsOf(cue).add(word.end()));
      }
    }
  }

  /** The new masks, in order, if nothing more is said. */
  public List<Stretch> masks() {
    return masks(Stretch.ALL.end());
  }

  /** The same, where the audio breaks off at a sample: digits that might go on are masked too. */
  public List<Stretch> masks(long brokenOff) {
    List<Stretch> found = new ArrayList<>();
    for (Stretch keys : joined(tones, DigitGroup.MAX_PAUSE)) {
      if (tones.stream().filter(keys::overlaps).count() >= MIN_KEYS
          || isRecent(keys, brokenOff)
          || earlier.stream().anyMatch(keys.widened(DigitGroup.MAX_PAUSE)::overlaps)) {
        found.add(new Stretch(Math.max(0, keys.start() - SECOND / 10), keys.end() + SECOND / 10));
      }
    }
    NavigableSet<Long> maskEnds = new TreeSet<>();
    earlier.forEach(mask -> maskEnds.add(mask.end()));
    found.forEach(mask -> maskEnds.add(mask.end()));
    List<DigitGroup> cards = new ArrayList<>();
    for (List<DigitGroup> channel : groups) {
      numbers(channel).stream()
          .filter(number -> number.stream().mapToInt(DigitGroup::digits).sum() >= CARD_DIGITS)
          .forEach(cards::addAll);
    }
    for (DigitGroup group : inOrder()) {
      if (cards.contains(group)
          || (group.isSure() && (isMasked(group, maskEnds) || mayGrow(group, brokenOff)))) {
        found.add(widened(group.stretch()));
        maskEnds.add(group.stretch().end());
      }
    }
    return joined(found, 0);
  }

  /** The sample before which nothing that is said after {@code heard} can change the masks. */
  public long decidedUntil(long heard) {
    long open = heard;
    for (List<DigitGroup> channel : groups) {
      for (DigitGroup group : channel) {
        open = mayGrow(group, heard) ? Math.min(open, group.stretch().start()) : open;
      }
      for (List<DigitGroup> number : numbers(channel)) {
        long end = number.stream().mapToLong(group -> group.stretch().end()).max().orElseThrow();
        // A group that is still growing may turn out to be its next.
        if (open - end <= DigitGroup.MAX_PAUSE) {
          open = Math.min(open, number.get(0).stretch().start());
        }
      }
    }
    for (Stretch keys : joined(tones, DigitGroup.MAX_PAUSE)) {
      open = isRecent(keys, heard) ? Math.min(open, keys.start()) : open;
    }
    long decided = open - EDGE_REACH;
    // A mask that reaches into what is undecided may yet grow.
    for (Stretch mask : masks()) {
      if (mask.start() < decided && mask.end() > decided) {
        return mask.start();
      }
    }
    return decided;
  }

  /** A channel's groups, gathered into what may be one number with remarks between its parts. */
  private List<List<DigitGroup>> numbers(List<DigitGroup> channel) {
    List<List<DigitGroup>> numbers = new ArrayList<>();
    DigitGroup last = null;
    long reached = 0;
    for (DigitGroup group : channel) {
      if (group.digits() >= CARD_DIGITS
          || (group.isSure() && group.digits() >= CODE_DIGITS && !group.isAmount())) {
        long start = group.stretch().start();
        if (last == null
            || start - reached > DigitGroup.MAX_PAUSE
            || latest(endsOf(NumberCue.OTHER), start) > last.stretch().start()) {
          numbers.add(new ArrayList<>());
        }
        numbers.get(numbers.size() - 1).add(group);
        last = group;
        reached = Math.max(reached, group.stretch().end());
      }
    }
    return numbers;
  }

  private boolean isMasked(DigitGroup group, NavigableSet<Long> maskEnds) {
    int digits = group.digits();
    if (level == Redaction.NUMBERS && digits >= LONG_DIGITS) {
      return true;
    }
    long start = group.stretch().start();
    // A cue may have digits of its own, as "the three digits on the back" has.
    long end = group.stretch().end();
    long detail = latest(endsOf(NumberCue.CARD_DETAIL), end);
    long card = latest(endsOf(NumberCue.CARD), end);
    long mask = latest(maskEnds, end);
    long other = latest(endsOf(NumberCue.OTHER), start);
    boolean isOther = digits >= LONG_DIGITS && other > Math.max(Math.max(detail, card), mask);
    return !isOther
        && !group.isAmount()
        && ((digits >= CODE_DIGITS && start - Math.max(detail, mask) <= CUE_REACH)
            || (digits >= DIGITS_AFTER_CARD && start - card <= CUE_REACH)
            || (digits > 1 && start - mask <= EDGE_REACH));
  }

  private Stretch widened(Stretch digits) {
    Long next = wordStarts.ceiling(digits.end());
    return new Stretch(
        Math.max(Math.max(0, digits.start() - EDGE_REACH), latest(wordEnds, digits.start())),
        Math.min(digits.end() + EDGE_REACH, next == null ? Long.MAX_VALUE : next));
  }

  private List<DigitGroup> inOrder() {
    return groups.stream()
        .flatMap(List::stream)
        .sorted(Comparator.comparingLong(group -> group.stretch().end()))
        .toList();
  }

  private NavigableSet<Long> endsOf(NumberCue cue) {
    return cueEnds.computeIfAbsent(cue, unseen -> new TreeSet<>());
  }

  private boolean isUnmasked(Stretch stretch) {
    return earlier.stream().noneMatch(stretch::overlaps);
  }

  private static boolean mayGrow(DigitGroup group, long heard) {
    return !group.isEnded() && isRecent(group.stretch(), heard);
  }

  private static boolean isRecent(Stretch stretch, long now) {
    return now - stretch.end() <= DigitGroup.MAX_PAUSE;
  }

  /** The last of the times up to a sample, or one that is long past. */
  private static long latest(NavigableSet<Long> times, long sample) {
    Long time = times.floor(sample);
    return time == null ? -Stretch.ALL.end() : time;
  }

  /** The stretches in order, with those made one that are at most {@code gap} apart. */
  private static List<Stretch> joined(List<Stretch> stretches, long gap) {
    List<Stretch> joined = new ArrayList<>();
    for (Stretch next :
        stretches.stream().sorted(Comparator.comparingLong(Stretch::start)).toList()) {
      int last = joined.size() - 1;
      if (last >= 0 && next.start() - joined.get(last).end() <= gap) {
        Stretch before = joined.get(last);
        joined.set(last, new Stretch(before.start(), Math.max(before.end(), next.end())));
      } else {
        joined.add(next);
      }
    }
    return joined;
  }
}

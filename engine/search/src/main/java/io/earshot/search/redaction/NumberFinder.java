package io.earshot.search.redaction;

import io.earshot.search.lattice.Stretch;
import io.earshot.search.redaction.DigitGroup.Evidence;
import io.earshot.speech.Segment;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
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

  /** Sound without words makes up the rest of a number only if so many digits are written. */
  private static final int MIN_SURE_DIGITS = 6;

  private static final int DIGITS_AFTER_CARD = 7;
  private static final int CODE_DIGITS = 3;
  private static final int LONG_DIGITS = 5;
  private static final int MIN_KEYS = 3;

  /** How long after a cue or a mask fewer digits are enough, in samples. */
  public static final long CUE_REACH = 30 * SECOND;

  /** So soon after its cue, two digits may be a year, or a code of which one was misheard. */
  private static final long ANSWER_REACH = 15 * SECOND;

  /** A mask goes on over this much audio without words, which may hold digits that were missed. */
  private static final long EDGE_REACH = 3 * SECOND;

  /** A word with less confidence, and at most so many samples from digits, may be one of them. */
  private static final double UNSURE = 0.3;

  /** The same for a word that a pause cuts off from all others, as it does a group of digits. */
  private static final double UNSURE_AT_PAUSE = 0.9;

  private static final long MIN_PAUSE = SECOND / 2;
  private static final long MAX_UNSURE_PAUSE = SECOND * 3 / 10;

  private final Redaction level;
  private final List<Stretch> tones;
  private final List<Stretch> earlier;
  private final List<List<DigitGroup>> groups = new ArrayList<>();
  private final NavigableSet<Long> wordStarts = new TreeSet<>();
  private final NavigableSet<Long> wordEnds = new TreeSet<>();
  private final List<Stretch> unsureWords = new ArrayList<>();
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
        joined(tones.stream().filter(tone -> earlier.stream().noneMatch(tone::liesIn)).toList(), 0);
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
        if (tokens.get(i).confidence() < (isAtPause(tokens, i) ? UNSURE_AT_PAUSE : UNSURE)) {
          unsureWords.add(word);
        }
        NumberCue.endingAt(tokens, i).ifPresent(cue -> endsOf(cue).add(word.end()));
      }
    }
  }

  /** The new masks, in order, if nothing more is said. */
  public List<Stretch> masks() {
    return masks(List.of());
  }

  /**
   * The same, for audio that breaks off or resumes at these samples. Digits beside one are masked
   * too, since the rest of their number may lie on its other side.
   */
  public List<Stretch> masks(List<Long> breaks) {
    List<Stretch> found = new ArrayList<>();
    for (Stretch keys : joined(tones, DigitGroup.MAX_PAUSE)) {
      if (tones.stream().filter(keys::overlaps).count() >= MIN_KEYS
          || earlier.stream().anyMatch(keys.widened(DigitGroup.MAX_PAUSE)::overlaps)) {
        found.add(new Stretch(Math.max(0, keys.start() - SECOND / 10), keys.end() + SECOND / 10));
      }
    }
    NavigableSet<Long> maskEnds = new TreeSet<>();
    earlier.forEach(mask -> maskEnds.add(mask.end()));
    found.forEach(mask -> maskEnds.add(mask.end()));
    Set<DigitGroup> cards = new HashSet<>();
    for (List<DigitGroup> channel : groups) {
      numbers(channel).stream()
          .filter(
              number ->
                  isLongEnough(number)
                      || number.stream().anyMatch(group -> mayBeCut(group, breaks)))
          .forEach(cards::addAll);
    }
    for (DigitGroup group : inOrder()) {
      if (cards.contains(group)
          || (group.evidence() != Evidence.DOUBTFUL && isMasked(group, maskEnds))) {
        found.add(widened(group));
        // Noise on the line must not keep the reach of a mask going.
        if (cards.contains(group) || group.evidence() == Evidence.WRITTEN) {
          maskEnds.add(group.stretch().end());
        }
      }
    }
    return joined(found, 0);
  }

  /** The sample before which nothing that is said after {@code heard} can change the masks. */
  public long decidedUntil(long heard) {
    long open = heard;
    for (List<DigitGroup> channel : groups) {
      for (DigitGroup group : channel) {
        if (!group.isEnded() && isRecent(group.stretch(), heard)) {
          open = Math.min(open, group.stretch().start());
        }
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
      if (isPartOfNumber(group, channel)) {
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

  private static boolean isPartOfNumber(DigitGroup group, List<DigitGroup> channel) {
    return switch (group.evidence()) {
      case DOUBTFUL -> group.digits() >= CARD_DIGITS;
      case WRITTEN, DROPPED -> group.digits() >= CARD_DIGITS || group.plainDigits() >= CODE_DIGITS;
      case WORDLESS ->
          channel.stream()
              .filter(other -> other.evidence() == Evidence.WRITTEN && other.plainDigits() > 1)
              .map(DigitGroup::stretch)
              .anyMatch(group.stretch().widened(DigitGroup.MAX_PAUSE)::overlaps);
    };
  }

  private static boolean isLongEnough(List<DigitGroup> number) {
    int all = 0;
    int sure = 0;
    for (DigitGroup group : number) {
      all += group.digits();
      sure += group.evidence() == Evidence.WORDLESS ? 0 : group.digits();
    }
    return all >= CARD_DIGITS && sure >= MIN_SURE_DIGITS;
  }

  private boolean isMasked(DigitGroup group, NavigableSet<Long> maskEnds) {
    if (level == Redaction.NUMBERS
        && group.digits() >= LONG_DIGITS
        && group.evidence() != Evidence.WORDLESS) {
      return true;
    }
    int digits = group.plainDigits();
    long start = group.stretch().start();
    // A cue may have digits of its own, as "the three digits on the back" has.
    long end = group.stretch().end();
    long detail = latest(endsOf(NumberCue.CARD_DETAIL), end);
    long mask = latest(maskEnds, end);
    return !isOtherNumber(group, mask)
        && ((digits >= CODE_DIGITS && start - Math.max(detail, mask) <= CUE_REACH)
            || (digits >= DIGITS_AFTER_CARD
                && start - latest(endsOf(NumberCue.CARD), end) <= CUE_REACH)
            || (digits > 1 && (start - detail <= ANSWER_REACH || start - mask <= EDGE_REACH)));
  }

  /** Whether it is announced as a telephone number or the like, after any card and this sample. */
  private boolean isOtherNumber(DigitGroup group, long since) {
    long end = group.stretch().end();
    long card =
        Math.max(latest(endsOf(NumberCue.CARD_DETAIL), end), latest(endsOf(NumberCue.CARD), end));
    long other = latest(endsOf(NumberCue.OTHER), group.stretch().start());
    return group.digits() >= LONG_DIGITS && other > Math.max(card, since);
  }

  private boolean mayBeCut(DigitGroup group, List<Long> breaks) {
    Stretch near = group.stretch().widened(DigitGroup.MAX_PAUSE);
    return group.evidence() == Evidence.WRITTEN
        && breaks.stream().anyMatch(sample -> near.start() < sample && sample < near.end())
        && !isOtherNumber(group, group.stretch().start() - CUE_REACH);
  }

  /** The digits and the unsure words that touch them, up to the next word on either side. */
  private Stretch widened(DigitGroup group) {
    Stretch digits = group.stretch();
    Stretch said =
        unsureWords.stream()
            .filter(word -> group.evidence() == Evidence.WRITTEN)
            .filter(digits.widened(MAX_UNSURE_PAUSE)::overlaps)
            .reduce(digits, NumberFinder::spanOf);
    Long next = wordStarts.ceiling(said.end());
    return new Stretch(
        Math.max(Math.max(0, digits.start() - EDGE_REACH), latest(wordEnds, said.start())),
        Math.min(digits.end() + EDGE_REACH, next == null ? Long.MAX_VALUE : next));
  }

  private static boolean isAtPause(List<DigitToken> tokens, int index) {
    return index == 0
        || index == tokens.size() - 1
        || DigitGroup.pause(tokens, index - 1, index) >= MIN_PAUSE
        || DigitGroup.pause(tokens, index, index + 1) >= MIN_PAUSE;
  }

  private static Stretch spanOf(Stretch one, Stretch other) {
    return new Stretch(Math.min(one.start(), other.start()), Math.max(one.end(), other.end()));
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
        joined.set(last, spanOf(joined.get(last), next));
      } else {
        joined.add(next);
      }
    }
    return joined;
  }
}

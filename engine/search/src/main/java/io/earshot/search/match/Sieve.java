package io.earshot.search.match;

import io.earshot.search.index.Excerpt;
import io.earshot.search.index.Grams;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * Tells which of many terms are worth aligning with a segment. It is an index the other way round,
 * from three phones to the terms that may be heard so. Each of a term's trigrams votes for the
 * place where the term would start, and a place passes if it has a large share of the votes that
 * the term would get if it were heard just as it is said. One thread at a time may use it.
 */
public final class Sieve {
  private static final int TRIGRAM = 3;
  private static final int KEYS = 1 << TRIGRAM * Grams.BITS;

  /** Later phones do not vote: so many are evidence enough. */
  private static final int MOST_OFFSETS = 16;

  private static final int FULL = 255;

  /** What is left of a vote from a word of each level of confidence. */
  private static final float[] TRUST = {0.6f, 0.7f, 0.8f, 0.85f, 0.9f, 0.95f, 1, 1};

  /** What is left of a vote for a term's first or last phones that are inside a word. */
  private static final float INSIDE = 0.6f;

  /** A way to mishear three phones votes if it is this likely, by its probability's fourth root. */
  private static final double LEAST_CONFUSION = 0.1;

  /** A place where a term may start, in phones from the start of the segment. */
  public record Lead(int term, int start) {}

  /** Where the entries of each trigram, or of fewer phones padded with zeros, begin. */
  private final int[] firstEntry = new int[KEYS + 1];

  /** Each packs, from the top: term, phones to its end (3 bits), offset (4), vote (8). */
  private final long[] entries;

  private final int[] needed;

  // By term: the place that is being voted for, its sum, and the offset and vote that came last.
  private final int[] tallies;
  private int clock;

  /**
   * Indexes the terms.
   *
   * @param leastScores for each term, the score below which its hits may be missed
   */
  public Sieve(List<Term> terms, double[] leastScores) {
    needed = new int[terms.size()];
    tallies = new int[4 * terms.size()];
    LongStream.Builder keyed = LongStream.builder();
    for (int term = 0; term < needed.length; term++) {
      Expansion expansion = terms.get(term).expansion();
      int shortest = expansion.profiles().stream().mapToInt(Profile::length).min().orElse(1);
      int offsets = Math.max(1, Math.min(MOST_OFFSETS, shortest - TRIGRAM + 1));
      needed[term] = (int) (FULL * votesNeeded(offsets, leastScores[term]));
      add(term, expansion, keyed);
    }
    entries = keyed.build().sorted().toArray();
    for (long entry : entries) {
      firstEntry[(int) (entry >>> 40) + 1]++;
    }
    Arrays.parallelPrefix(firstEntry, Integer::sum);
  }

  /** Fitted on tuning speech: an error or two leave a long term most of its trigrams. */
  private static double votesNeeded(int offsets, double leastScore) {
    return (0.7 + 0.22 * (offsets - 1)) * Math.min(1, Math.pow(2 * leastScore, 0.3));
  }

  private static void add(int term, Expansion expansion, LongStream.Builder keyed) {
    Map<Long, Long> best = new HashMap<>();
    for (Profile profile : expansion.profiles()) {
      int offsets = Math.max(1, Math.min(MOST_OFFSETS, profile.length() - TRIGRAM + 1));
      for (int offset = 0; offset < offsets; offset++) {
        Seed exact = Seed.at(profile, offset);
        while (exact.length() < TRIGRAM && exact.canGrow()) {
          exact = exact.hearing(profile.phones[exact.next()]);
        }
        add(term, exact, best);
      }
    }
    for (Seed seed : expansion.confused()) {
      if (seed.offset() < MOST_OFFSETS && seed.probability() >= LEAST_CONFUSION) {
        add(term, seed, best);
      }
    }
    best.forEach((entry, vote) -> keyed.add(entry | vote));
  }

  private static void add(int term, Seed seed, Map<Long, Long> best) {
    long key = (long) seed.prefix() << Grams.BITS * (TRIGRAM - seed.length());
    long toEnd = Math.min(Grams.LENGTH, seed.length() + seed.profile().length() - seed.next());
    long vote = Math.round(FULL * Math.pow(seed.probability(), 0.25));
    best.merge(key << 40 | (long) term << 15 | toEnd << 12 | seed.offset() << 8, vote, Math::max);
  }

  /** The leads in a segment, and those that cross from or into its neighbours. */
  public List<Lead> sift(Excerpt excerpt, int segment) {
    long[] trigrams = Trigrams.around(excerpt, segment, MOST_OFFSETS);
    if (clock > Integer.MAX_VALUE / 2) {
      Arrays.fill(tallies, 0);
      clock = 0;
    }
    int origin = clock + 4 * MOST_OFFSETS;
    List<Lead> leads = new ArrayList<>();
    for (long trigram : trigrams) {
      int key = Trigrams.phonesOf(trigram);
      int flags = Trigrams.flagsOf(trigram);
      clock = origin + Trigrams.positionOf(trigram);
      vote(key, flags, origin, leads);
      for (int length = 1; length < TRIGRAM && Grams.startsWord(flags, 0); length++) {
        int cut = Grams.BITS * (TRIGRAM - length);
        if (Grams.startsWord(flags, length) && key >> cut << cut != key) {
          vote(key >> cut << cut, flags, origin, leads);
        }
      }
    }
    clock += MOST_OFFSETS;
    return leads;
  }

  private void vote(int key, int flags, int origin, List<Lead> leads) {
    float trust = TRUST[Grams.level(flags)];
    for (int i = firstEntry[key]; i < firstEntry[key + 1]; i++) {
      long entry = entries[i];
      int term = (int) (entry >>> 15) & (1 << 25) - 1;
      int toEnd = (int) entry >>> 12 & 7;
      int offset = (int) entry >>> 8 & 15;
      float share = offset == 0 && !Grams.startsWord(flags, 0) ? INSIDE * trust : trust;
      share *= toEnd <= TRIGRAM && !Grams.startsWord(flags, toEnd) ? INSIDE : 1;
      if (count(term, clock - offset, offset, (int) (share * (entry & FULL)))) {
        leads.add(new Lead(term, clock - offset - origin));
      }
    }
  }

  /** Adds a vote, and tells whether it is the one that makes its place pass. */
  private boolean count(int term, int start, int offset, int vote) {
    int at = 4 * term;
    if (Math.abs(start - tallies[at]) > Ranking.SLACK) {
      // A stray vote must not unseat a place that is still gathering more.
      boolean isOpen = clock - tallies[at] <= tallies[at + 2] + TRIGRAM + 1;
      if (isOpen && vote <= tallies[at + 1]) {
        return false;
      }
      tallies[at + 1] = 0;
      tallies[at + 2] = -1;
    }
    int before = tallies[at + 1];
    if (offset > tallies[at + 2]) {
      tallies[at] = start;
      tallies[at + 2] = offset;
      tallies[at + 3] = 0;
    }
    if (offset == tallies[at + 2] && vote > tallies[at + 3]) {
      tallies[at + 1] += vote - tallies[at + 3];
      tallies[at + 3] = vote;
    }
    return before < needed[term] && tallies[at + 1] >= needed[term];
  }
}

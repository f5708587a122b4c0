package io.earshot.search.match;

import io.earshot.search.index.PostingVisitor;
import io.earshot.search.index.Postings;
import io.earshot.search.query.QueryException;
import io.earshot.search.query.QueryParser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Finds the candidates that are worth aligning, by equation 4 of the method:
 *
 * <pre>
 * score(D) = 1/N sum over the query's N grams r of max over h in D of S(r, h)
 * </pre>
 *
 * D is not a whole segment but a stretch of it in which the grams come in the query's order, so
 * that scattered matches do not add up and each occurrence is ranked by itself.
 */
final class Ranking implements PostingVisitor {
  /** The query's own grams share this many matches; a commoner one gets those of newer audio. */
  private static final int EXACT_BUDGET = 30_000;

  private static final int LEAST_SHARE = 2000;

  /** Less likely confusions are left out once this many of their postings have matched. */
  private static final int CONFUSED_BUDGET = 20_000;

  /** Bounds the memory of a search that leaves nothing out. */
  private static final int MOST_POSTINGS = 2_000_000;

  /** Grams whose starts for the query are this close belong to one candidate. */
  static final int SLACK = 2;

  private static final int SCORE_BITS = 11;
  private static final int OFFSET_BITS = 8;
  private static final int START_BITS = 21;

  /** Each packs segment, start of the query, offset in the query and score, to sort as numbers. */
  private long[] matches = new long[64];

  private int count;
  private int enough = Integer.MAX_VALUE;
  private Seed seed;
  private int gramScore;

  private Ranking(Seed first) {
    seed = first;
  }

  /** The best candidates, best first. Equals go by place, so order of arrival plays no part. */
  static List<Candidate> best(Expansion query, Postings index, int most) {
    Ranking ranking = new Ranking(query.exact().get(0));
    List<Seed> rarestFirst = new ArrayList<>(query.exact());
    rarestFirst.sort(Comparator.comparingLong(seed -> seed.size(index)));
    int left = rarestFirst.size();
    for (Seed seed : rarestFirst) {
      int share = Math.max(LEAST_SHARE, (EXACT_BUDGET - ranking.count) / left--);
      ranking.enough = seed.size(index) > share ? ranking.count + share : Integer.MAX_VALUE;
      ranking.scan(seed, index);
    }
    ranking.enough = Integer.MAX_VALUE;
    int budget = ranking.count + CONFUSED_BUDGET;
    ConfusedSeeds confused = new ConfusedSeeds(query, index);
    for (Seed seed; ranking.count < budget && (seed = confused.next()) != null; ) {
      ranking.scan(seed, index);
    }
    return ranking.select(query.longest(), index, most);
  }

  /** Every candidate of every seed, best first. */
  static List<Candidate> all(Expansion query, Postings index) {
    Ranking ranking = new Ranking(query.exact().get(0));
    for (List<Seed> seeds : List.of(query.exact(), query.confused())) {
      for (Seed seed : seeds) {
        ranking.scan(seed, index);
        if (ranking.count > MOST_POSTINGS) {
          throw new QueryException(
              "A phrase's sounds are too common to check every place in so much audio. Narrow the search by time, label or recording");
        }
      }
    }
    return ranking.select(query.longest(), index, Integer.MAX_VALUE);
  }

  @Override
  public boolean gram(int gram) {
    gramScore = seed.score(gram);
    return gramScore != Seed.REJECTED;
  }

  @Override
  public void posting(int segment, int position, int flags) {
    int score = seed.score(gramScore, flags);
    if (score == Seed.REJECTED) {
      return;
    }
    if (count == matches.length) {
      matches = Arrays.copyOf(matches, 2 * count);
    }
    int start = position - seed.offset() + QueryParser.MAX_PHONES;
    long stretch = (long) segment << START_BITS | start;
    int bounded = Math.max(1, Math.min(score / 2, (1 << SCORE_BITS) - 1));
    matches[count++] = (stretch << OFFSET_BITS | seed.offset()) << SCORE_BITS | bounded;
  }

  @Override
  public boolean hasEnough() {
    return count >= enough;
  }

  private void scan(Seed next, Postings index) {
    seed = next;
    index.scan(seed.firstGram(), seed.endGram(), this);
  }

  private List<Candidate> select(int length, Postings index, int most) {
    Arrays.sort(matches, 0, count);
    PriorityQueue<Candidate> best = new PriorityQueue<>((a, b) -> compare(b, a, index));
    int[] bestOfGram = new int[length];
    for (int from = 0, to; from < count; from = to) {
      long first = stretch(from);
      long last = first;
      int sum = 0;
      Arrays.fill(bestOfGram, 0);
      for (to = from; to < count && stretch(to) <= Math.min(last + SLACK, first + length); to++) {
        last = stretch(to);
        int offset = (int) (matches[to] >>> SCORE_BITS) & ((1 << OFFSET_BITS) - 1);
        int score = (int) matches[to] & ((1 << SCORE_BITS) - 1);
        // Squared, so that one close gram counts for more than several loose ones.
        score *= score + Profile.NAT;
        sum += Math.max(0, score - bestOfGram[offset]);
        bestOfGram[offset] = Math.max(score, bestOfGram[offset]);
      }
      if (best.size() < most || sum >= best.element().score()) {
        var next = new Candidate((int) (first >>> START_BITS), start(first), start(last), sum);
        if (best.size() < most) {
          best.add(next);
        } else if (compare(next, best.element(), index) < 0) {
          best.remove();
          best.add(next);
        }
      }
    }
    List<Candidate> sorted = new ArrayList<>(best);
    sorted.sort((a, b) -> compare(a, b, index));
    return sorted;
  }

  private long stretch(int match) {
    return matches[match] >>> (OFFSET_BITS + SCORE_BITS);
  }

  private static int start(long stretch) {
    return ((int) stretch & ((1 << START_BITS) - 1)) - QueryParser.MAX_PHONES;
  }

  private static int compare(Candidate a, Candidate b, Postings index) {
    if (a.score() != b.score()) {
      return Integer.compare(b.score(), a.score());
    }
    int order = index.place(a.segment()).compareTo(index.place(b.segment()));
    return order != 0 ? order : Integer.compare(a.first(), b.first());
  }
}

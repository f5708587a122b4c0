package io.earshot.search.match;

import io.earshot.search.index.Grams;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A query's grams, expanded to their likely confusions: equation 3 of the method.
 *
 * @param exact the grams themselves, which are always looked up
 * @param confused the likeliest first three phones of what may be heard for them, best first
 */
record Expansion(List<Profile> profiles, List<Seed> exact, List<Seed> confused) {
  private static final int SEED_LENGTH = 3;
  private static final int MOST_SEEDS = 48;
  private static final double LEAST_PROBABILITY = 0.015;

  static Expansion of(List<Profile> profiles) {
    List<Seed> exact = new ArrayList<>();
    List<Seed> confused = new ArrayList<>();
    for (Profile profile : profiles) {
      for (int offset = 0; offset < profile.length(); offset++) {
        addExact(Seed.at(profile, offset), exact);
        if (offset == 0 || offset + SEED_LENGTH <= profile.length()) {
          addConfused(Seed.at(profile, offset), confused);
        }
      }
    }
    confused.sort(Comparator.comparingDouble(seed -> -seed.probability()));
    Set<Long> taken = new HashSet<>();
    return new Expansion(
        profiles, distinct(exact, taken, Integer.MAX_VALUE), distinct(confused, taken, MOST_SEEDS));
  }

  /** The phones of the longest pronunciation. */
  int longest() {
    int longest = 0;
    for (Profile profile : profiles) {
      longest = Math.max(longest, profile.length());
    }
    return longest;
  }

  private static void addExact(Seed start, List<Seed> seeds) {
    Profile profile = start.profile();
    Seed seed = start;
    while (seed.length() < Grams.LENGTH && seed.next() < profile.length()) {
      if (seed.offset() == 0
          && seed.length() > 0
          && profile.pronunciation.isBoundary(seed.next())) {
        seeds.add(seed.cut());
      }
      seed = seed.hearing(profile.phones[seed.next()]);
    }
    if (seed.offset() == 0 || seed.length() == Grams.LENGTH) {
      seeds.add(seed);
    }
  }

  private static void addConfused(Seed seed, List<Seed> seeds) {
    Profile profile = seed.profile();
    if (seed.length() == SEED_LENGTH || seed.next() == profile.length()) {
      if (seed.length() == Math.min(SEED_LENGTH, profile.length())) {
        seeds.add(seed);
      }
      return;
    }
    seed.continuations(LEAST_PROBABILITY).forEach(next -> addConfused(next, seeds));
  }

  /** Pronunciations share most of their grams; the first to ask for a scan gets it. */
  private static List<Seed> distinct(List<Seed> seeds, Set<Long> taken, int most) {
    List<Seed> kept = new ArrayList<>();
    for (Seed seed : seeds) {
      if (kept.size() < most && taken.add(seed.scanKey())) {
        kept.add(seed);
      }
    }
    return kept;
  }
}

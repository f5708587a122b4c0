package io.earshot.search.align;

import io.earshot.language.Pronunciation;
import io.earshot.language.lm.WordRates;
import io.earshot.language.phone.PhoneClasses;
import io.earshot.language.phone.Phones;
import io.earshot.search.align.LatticeWindow.Span;
import io.earshot.search.lattice.Arc;
import io.earshot.search.scoring.Feature;
import io.earshot.search.scoring.FeatureValues;
import io.earshot.search.scoring.PhoneScores;
import io.earshot.speech.Segment;
import java.util.Arrays;
import java.util.List;

/** Computes an alignment's features, which are the inputs of the {@code Calibration}. */
public final class AlignmentFeatures {
  private final Alignment match;
  private final PhoneScores profile;
  private final FeatureValues values = new FeatureValues();

  private AlignmentFeatures(Alignment match) {
    this.match = match;
    this.profile = match.profile();
  }

  /** The value of each {@link Feature}, by its ordinal. */
  public static float[] of(Alignment match, WordRates language) {
    AlignmentFeatures evidence = new AlignmentFeatures(match);
    evidence.values.setTerm(match.profile());
    evidence.phones();
    evidence.path();
    evidence.bestWords(language);
    evidence.wholeWords();
    evidence.support(false, Feature.SUPPORT, Feature.LOG_SUPPORT);
    evidence.units();
    ContextFeatures.measure(match, evidence.values);
    return evidence.values.toArray();
  }

  private void phones() {
    int deleted = 0;
    int substituted = 0;
    int vowels = 0;
    for (int i = 0; i < profile.length(); i++) {
      if (match.heard()[i] == Phones.NONE) {
        deleted++;
      } else if (match.heard()[i] != profile.phones[i]) {
        substituted++;
        vowels += PhoneClasses.isVowel(profile.phones[i]) ? 1 : 0;
      }
    }
    double length = profile.length();
    values.setScore(profile, match.score());
    set(Feature.DELETED, deleted / length);
    set(Feature.SUBSTITUTED, substituted / length);
    set(Feature.VOWELS_SUBSTITUTED, vowels / length);
    set(Feature.INSERTED, match.insertions() / length);
    set(Feature.EXACT, deleted + substituted + match.insertions() == 0 ? 1 : 0);
    set(Feature.FIRST_PHONE_HEARD, match.heard()[0] == profile.phones[0] ? 1 : 0);
    int last = profile.length() - 1;
    set(Feature.LAST_PHONE_HEARD, match.heard()[last] == profile.phones[last] ? 1 : 0);
  }

  private void path() {
    double least = 1;
    int alternatives = 0;
    for (Span span : match.path()) {
      least = Math.min(least, span.word().confidence());
      alternatives += span.best() ? 0 : 1;
    }
    double seconds = (double) (match.end() - match.start()) / Segment.SAMPLE_RATE;
    set(Feature.LOG_PHONES_BEFORE, Math.log1p(match.phonesBefore()));
    set(Feature.LOG_PHONES_AFTER, Math.log1p(match.phonesAfter()));
    set(Feature.PATH_LOG_CONFIDENCE, Math.log(least + 1e-3));
    set(Feature.PATH_ALTERNATIVES, (double) alternatives / match.path().size());
    set(
        Feature.PATH_WORDS,
        Math.log((double) match.path().size() / profile.pronunciation.words().size()));
    set(Feature.LOG_PHONE_DURATION, Math.log(Math.max(0.01, seconds / profile.length())));
    values.setPause(match.longestPause());
  }

  /**
   * Features of the best path over the match. High confidence in other words is evidence against
   * it.
   */
  private void bestWords(WordRates language) {
    int from = match.positions()[0];
    int to = Math.max(from, match.positions()[profile.length() - 1]) + 1;
    double inside = 0;
    double doubt = 0;
    double highest = 0;
    double rarity = 0;
    double outside = 0.5;
    double outsideWords = 1;
    for (Span span : match.window().spans) {
      if (!span.best()) {
        continue;
      }
      double confidence = span.word().confidence();
      int shared = Math.max(0, Math.min(to, span.to()) - Math.max(from, span.from()));
      if (shared > 0) {
        rarity += shared * language.logProbability(span.word().text());
        inside += shared * confidence;
        doubt += shared * Math.log(1.002 - confidence);
        highest = Math.max(highest, confidence);
      } else {
        outside += confidence;
        outsideWords++;
      }
    }
    set(Feature.BEST_CONFIDENCE, inside / (to - from));
    set(Feature.BEST_LOG_DOUBT, doubt / (to - from));
    set(Feature.BEST_HIGHEST_CONFIDENCE, highest);
    set(Feature.BEST_LOG_PROBABILITY, rarity / (to - from));
    set(Feature.NEARBY_CONFIDENCE, outside / outsideWords);
  }

  /** The confidence of the query's own words, and of their homophones. */
  private void wholeWords() {
    Pronunciation said = profile.pronunciation;
    double respaced = respacedConfidence();
    double least = 1;
    double spelt = 0;
    double sounded = 0;
    for (int w = 0, first = 0; w < said.wordEnds().length; first = said.wordEnds()[w++]) {
      int end = said.wordEnds()[w];
      int middle = match.positions()[(first + end - 1) / 2];
      double sameText = 0;
      double samePhones = 0;
      for (Span span : match.window().spans) {
        Arc word = span.word();
        if (span.isUnit() || middle < span.from() || middle >= span.to()) {
          continue;
        }
        boolean alike =
            Arrays.equals(word.phones(), 0, word.phones().length, said.phones(), first, end);
        if (word.text().equalsIgnoreCase(said.words().get(w))
            || (alike && said.mayBeWritten(w, word.text()))) {
          sameText += word.confidence();
        } else if (alike) {
          samePhones += word.confidence();
        }
      }
      sameText = Math.max(sameText, respaced);
      least = Math.min(least, sameText);
      spelt += Math.min(1, sameText) * (end - first);
      sounded += Math.min(1, samePhones) * (end - first);
    }
    set(Feature.WORDS_CONFIDENCE, spelt / profile.length());
    set(Feature.WORDS_LOG_CONFIDENCE, Math.log(least + 1e-3));
    set(Feature.HOMOPHONES_CONFIDENCE, sounded / profile.length());
  }

  /**
   * The path's lowest confidence if it differs from the query only in spaces or hyphens, as "email"
   * from "e-mail"; otherwise 0.
   */
  private double respacedConfidence() {
    List<String> words = profile.pronunciation.words();
    if (match.path().size() == words.size()) {
      return 0;
    }
    StringBuilder heard = new StringBuilder();
    double least = 1;
    for (Span span : match.path()) {
      heard.append(span.word().text());
      least = Math.min(least, span.word().confidence());
    }
    return letters(heard.toString()).equalsIgnoreCase(letters(String.join("", words))) ? least : 0;
  }

  private static String letters(String text) {
    return text.replace(".", "").replace("-", "");
  }

  /** These stay 0 where the index has no units. */
  private void units() {
    List<Span> units = match.window().spans.stream().filter(Span::isUnit).toList();
    if (units.isEmpty()) {
      return;
    }
    set(
        Feature.PATH_UNITS,
        (double) match.path().stream().filter(Span::isUnit).count() / match.path().size());
    support(true, Feature.UNIT_SUPPORT, Feature.UNIT_LOG_SUPPORT);
    int first = match.positions()[0];
    int last = match.positions()[profile.length() - 1];
    set(
        Feature.UNIT_RUNS,
        units.stream()
                .filter(unit -> unit.to() > first && unit.from() <= last)
                .mapToDouble(
                    unit ->
                        unit.word().confidence() * Math.max(0, sharedRun(unit.word().phones()) - 1))
                .sum()
            / profile.length());
  }

  /** The length of the longest common substring of these phones and the query's. */
  private int sharedRun(byte[] phones) {
    int longest = 0;
    for (int shift = 1 - phones.length; shift < profile.length(); shift++) {
      int run = 0;
      for (int i = Math.max(0, -shift); i < phones.length && i + shift < profile.length(); i++) {
        run = phones[i] == profile.phones[i + shift] ? run + 1 : 0;
        longest = Math.max(longest, run);
      }
    }
    return longest;
  }

  /**
   * For each query phone, sums the confidence of all words (or units) that have that phone there,
   * on the path or not.
   */
  private void support(boolean ofUnits, Feature mean, Feature meanLog) {
    double[] agreeing = new double[profile.length()];
    for (Span span : match.window().spans) {
      if (span.isUnit() != ofUnits) {
        continue;
      }
      byte[] phones = span.word().phones();
      for (int i = 0; i < agreeing.length; i++) {
        int position = match.positions()[i];
        if (position + 1 < span.from() || position > span.to()) {
          continue;
        }
        int near = (position - span.from()) * phones.length / (span.to() - span.from());
        for (int k = Math.max(0, near - 1); k <= near + 1 && k < phones.length; k++) {
          if (phones[k] == profile.phones[i]) {
            agreeing[i] += span.word().confidence();
            break;
          }
        }
      }
    }
    double sum = 0;
    double logSum = 0;
    for (double value : agreeing) {
      sum += Math.min(1, value);
      logSum += Math.log(Math.min(1, value) + 0.01);
    }
    set(mean, sum / agreeing.length);
    set(meanLog, logSum / agreeing.length);
  }

  private void set(Feature feature, double value) {
    values.set(feature, value);
  }
}

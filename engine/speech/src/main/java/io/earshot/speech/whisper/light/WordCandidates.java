package io.earshot.speech.whisper.light;

import io.earshot.language.Language;
import io.earshot.language.lm.LanguageModel;
import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import io.earshot.speech.whisper.head.PhoneHead;
import io.earshot.speech.whisper.head.PhoneUnits;
import io.earshot.speech.whisper.head.WordUnits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The words that Whisper's text, its alternatives and the light pass offer for one segment, each
 * once, with the evidence that {@link Fusion} weighs.
 */
public final class WordCandidates {
  /** Who offers a word. */
  enum Origin {
    TEXT,
    TEXT_ALTERNATIVE,
    LIGHT_PASS
  }

  /** The length of {@link Candidate#features}. */
  public static final int FEATURES = 19;

  /** The light pass's words below this would only fill the index. */
  private static final float MIN_LIGHT = 0.01f;

  /**
   * A word that may have been said.
   *
   * @param isOfText whether it is one of the best words of the text
   */
  public record Candidate(Word word, boolean isOfText, float[] features) {
    /** The sum of its log odds in both passes. */
    public double plausibility() {
      return features[0] + features[1];
    }
  }

  /** A word with each pass's confidence in it, and its {@link PhoneFit#shortfall}. */
  private record Offer(
      Word word, Origin origin, float byText, float byLight, float shortfall, int phones) {}

  private final Language english;
  private final WordUnits units;
  private final PhoneFit fit;
  private final List<Word> unmatched;
  private final List<Offer> offers = new ArrayList<>();

  private WordCandidates(Recognition light, PhoneFit fit, Language english) {
    this.english = english;
    this.fit = fit;
    units = new WordUnits(english);
    unmatched = new ArrayList<>(light.words());
    unmatched.addAll(light.alternatives());
  }

  /** The text's best words come first, in order. */
  public static List<Candidate> of(BothHeard heard, Language english) {
    var all = new WordCandidates(heard.light(), new PhoneFit(heard.times()), english);
    heard.text().words().forEach(word -> all.offerOfText(word, Origin.TEXT));
    heard.text().alternatives().forEach(word -> all.offerOfText(word, Origin.TEXT_ALTERNATIVE));
    all.unmatched.stream()
        .filter(word -> word.confidence() >= MIN_LIGHT)
        .forEach(
            word ->
                all.offer(
                    word,
                    Origin.LIGHT_PASS,
                    0,
                    word.confidence(),
                    List.of(PhoneUnits.ofWord(word.phones()))));
    List<Offer> text = all.offers.subList(0, heard.text().words().size());
    double agreement = (0.5 + text.stream().mapToDouble(Offer::byLight).sum()) / (1 + text.size());
    double sureness = (0.5 + text.stream().mapToDouble(Offer::byText).sum()) / (1 + text.size());
    return all.offers.stream()
        .map(
            each ->
                new Candidate(
                    each.word, each.origin == Origin.TEXT, all.features(each, agreement, sureness)))
        .toList();
  }

  private void offerOfText(Word word, Origin origin) {
    Optional<Word> same =
        unmatched.stream()
            .filter(
                other ->
                    other.text().equals(word.text()) && shared(word, other) > -PhoneHead.SHIFT * 2)
            .max(
                Comparator.comparingDouble(
                    other -> other.confidence() * (shared(word, other) + 3.0 * PhoneHead.SHIFT)));
    same.ifPresent(unmatched::remove);
    offer(
        word,
        origin,
        word.confidence(),
        same.map(Word::confidence).orElse(0f),
        units.of(word.text()));
  }

  private void offer(Word word, Origin origin, float byText, float byLight, List<int[]> ways) {
    float shortfall =
        (float) ways.stream().mapToDouble(way -> fit.shortfall(way, word)).min().orElse(0);
    offers.add(
        new Offer(
            word, origin, byText, byLight, shortfall, ways.isEmpty() ? 1 : ways.get(0).length));
  }

  /**
   * The rival of a word of the text is the likeliest other there; that of any other is the text's.
   */
  private Optional<Offer> rivalOf(Offer offer) {
    boolean isText = offer.origin == Origin.TEXT;
    return offers.stream()
        .filter(other -> (other.origin == Origin.TEXT) != isText)
        .filter(other -> 3 * shared(offer.word, other.word) > offer.word.end() - offer.word.start())
        .max(
            Comparator.comparingDouble(
                other -> isText ? other.byText + other.byLight : shared(offer.word, other.word)));
  }

  private float[] features(Offer offer, double agreement, double sureness) {
    Optional<Offer> rival = rivalOf(offer);
    double gap = StrictMath.log1p(offer.shortfall);
    double length = StrictMath.log(offer.phones);
    double isUnknown =
        english.languageModel().wordId(offer.word.text()) == LanguageModel.NONE ? 1 : 0;
    double rarity = Math.max(-16, english.wordRates().logProbability(offer.word.text())) / 10;
    double[] features = {
      logOdds(offer.byText),
      logOdds(offer.byLight),
      gap,
      length,
      gap * length,
      isUnknown,
      rarity,
      agreement,
      sureness,
      offer.origin == Origin.TEXT ? 1 : 0,
      offer.origin == Origin.LIGHT_PASS ? 1 : 0,
      StrictMath.log((1.0 + offer.word.end() - offer.word.start()) / PhoneHead.SHIFT),
      homophones(offer),
      rival.isPresent() ? 1 : 0,
      logOdds(rival.map(Offer::byText).orElse(0f)),
      logOdds(rival.map(Offer::byLight).orElse(0f)),
      StrictMath.log1p(rival.map(Offer::shortfall).orElse(0f)),
      StrictMath.log(rival.map(Offer::phones).orElse(offer.phones)),
      rival.map(other -> other.word.phones().equals(offer.word.phones()) ? 1 : 0).orElse(0)
    };
    float[] rounded = new float[FEATURES];
    for (int i = 0; i < FEATURES; i++) {
      rounded[i] = (float) features[i];
    }
    return rounded;
  }

  /** The light pass's confidence in other words that sound the same. */
  private double homophones(Offer offer) {
    return offers.stream()
        .filter(
            other ->
                !other.word.text().equals(offer.word.text())
                    && other.word.phones().equals(offer.word.phones()))
        .filter(other -> shared(offer.word, other.word) > 0)
        .mapToDouble(Offer::byLight)
        .sum();
  }

  private static double logOdds(double probability) {
    return StrictMath.log((probability + 0.003) / (1 - probability + 0.003));
  }

  /** The samples that two words have in common; below 0 if they lie apart. */
  static long shared(Word word, Word other) {
    return Math.min(word.end(), other.end()) - Math.max(word.start(), other.start());
  }
}

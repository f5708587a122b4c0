package io.earshot.speech.whisper.light;

import java.util.ArrayList;
import java.util.Comparator;
import io.earshot.language.Language;
import io.earshot.language.lm.LanguageModel;
import java.util.List;
import java.util.Optional;
import io.earshot.speech.whisper.head.PhoneHead;
import io.earshot.speech.whisper.head.PhoneUnits;
import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import io.earshot.speech.whisper.head.WordUnits;
/**
 * The words that Whisper's text, its alternatives and the light pass offer for one segment, each once,
 * with the evidence that {@link Fusion} weighs.
 */
public final class WordCandidates {
/** Who offers a word. Each has weights of its own. */
public enum Origin {
TEXT,
TEXT_ALTERNATIVE,
LIGHT_PASS
}

/** The length of {@link Candidate#terms}. */
public static final int TERMS = 16;

/** The light pass's words below this would only fill the index. */
private static final float MIN_LIGHT = Tune.f("minlight", 0.01f);

/**
 * A word that may have been said.
 *
 * @param isInGap whether it is one of the light pass's best words, where the text has none
 * @param terms the inputs of the logistic regression
 */
public record Candidate(Word word, Origin origin, boolean isInGap, double[] terms) {
/** The sum of its log odds in both passes. */
public double plausibility() {
return terms[1] + terms[2];
}
}

/** A word with each pass's confidence in it, and its {@link PhoneFit#shortfall}. */
private record Offer(Word word, Origin origin, float byText, float byLight, float shortfall, int phones) {}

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
.forEach(word -> all.offer(word, Origin.LIGHT_PASS, 0, word.confidence(), List.of(PhoneUnits.ofWord(word.phones()))));
List<Offer> text = all.offers.subList(0, heard.text().words().size());
double agreement = (0.5 + text.stream().mapToDouble(Offer::byLight).sum()) / (1 + text.size());
double sureness = (0.5 + text.stream().mapToDouble(Offer::byText).sum()) / (1 + text.size());
return all.offers.stream()
.map(each -> new Candidate(each.word, each.origin,
each.origin == Origin.LIGHT_PASS && heard.light().words().contains(each.word) && heard.isInGap(each.word),
all.terms(each, agreement, sureness)))
.toList();
}

private void offerOfText(Word word, Origin origin) {
Optional<Word> same =
unmatched.stream()
.filter(other -> other.text().equals(word.text()) && shared(word, other) > -PhoneHead.SHIFT * 2)
.max(Comparator.comparingDouble(other -> other.confidence() * (shared(word, other) + 3.0 * PhoneHead.SHIFT)));
same.ifPresent(unmatched::remove);
offer(word, origin, word.confidence(), same.map(Word::confidence).orElse(0f), units.of(word.text()));
}

private void offer(Word word, Origin origin, float byText, float byLight, List<int[]> ways) {
float shortfall = (float) ways.stream().mapToDouble(way -> fit.shortfall(way, word)).min().orElse(0);
offers.add(new Offer(word, origin, byText, byLight, shortfall, ways.isEmpty() ? 1 : ways.get(0).length));
}

/** The rival of a word of the text is the likeliest other there; that of any other is the text's. */
private Optional<Offer> rivalOf(Offer offer) {
boolean isText = offer.origin == Origin.TEXT;
return offers.stream()
.filter(other -> (other.origin == Origin.TEXT) != isText)
.filter(other -> 3 * shared(offer.word, other.word) > offer.word.end() - offer.word.start())
.max(Comparator.comparingDouble(other -> isText ? other.byText + other.byLight : shared(offer.word, other.word)));
}

private double[] terms(Offer offer, double agreement, double sureness) {
Optional<Offer> rival = rivalOf(offer);
double gap = StrictMath.log1p(offer.shortfall);
double length = StrictMath.log(offer.phones);
double isUnknown = english.languageModel().wordId(offer.word.text()) == LanguageModel.NONE ? 1 : 0;
double rarity = Math.max(-16, english.wordRates().logProbability(offer.word.text())) / 10;
return new double[] {
1,
logOdds(offer.byText),
logOdds(offer.byLight),
gap,
length,
gap * length,
isUnknown,
rarity,
agreement,
sureness,
agreement * logOdds(offer.byLight),
rival.isPresent() ? 1 : 0,
logOdds(rival.map(Offer::byText).orElse(0f)),
logOdds(rival.map(Offer::byLight).orElse(0f)),
StrictMath.log1p(rival.map(Offer::shortfall).orElse(0f)),
StrictMath.log(rival.map(Offer::phones).orElse(offer.phones))
};
}

private static double logOdds(double probability) {
return StrictMath.log((probability + 0.003) / (1 - probability + 0.003));
}

/** The samples that two words have in common; below 0 if they lie apart. */
static long shared(Word word, Word other) {
return Math.min(word.end(), other.end()) - Math.max(word.start(), other.start());
}
}

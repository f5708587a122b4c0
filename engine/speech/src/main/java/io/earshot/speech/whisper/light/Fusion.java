package io.earshot.speech.whisper.light;

import java.util.ArrayList;
import java.io.IOException;
import io.earshot.language.Language;
import java.util.List;
import io.earshot.speech.model.ModelFiles;
import java.util.Optional;
import io.earshot.speech.gaussian.acoustic.PartFormat;
import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
/**
 * Gives each word one confidence from both passes: the sigmoid of a weighted sum of its {@link
 * WordCandidates.Candidate#terms}. The text stays Whisper's, with the light pass's words where it has
 * skipped some.
 *
 * <p>Stored, version 1, it is gzipped and big-endian: int "EFUS", int version, then for each origin
 * its weights as floats.
 *
 * @param weights by {@link WordCandidates.Origin}
 */
public record Fusion(float[][] weights) {
/** Its file in a model's folder. */
public static final String PATH = "fusion.gz";

private static final PartFormat FORMAT = new PartFormat(0x45465553, 1, "fusion");
private static final float MIN_ALTERNATIVE = Tune.f("minalt", 0.004f);

/** A word of the light pass fills a gap in the text from this confidence on. */
private static final float MIN_IN_GAP = Tune.f("gap", 0.4f);

/** Reads a model's. */
public static Fusion read(ModelFiles files) throws IOException {
return FORMAT.read(
files.read(PATH),
files.describe(PATH),
in -> {
float[][] weights = new float[WordCandidates.Origin.values().length][WordCandidates.TERMS];
for (float[] row : weights) {
for (int i = 0; i < row.length; i++) {
row[i] = PartFormat.number(in);
}
}
return Optional.of(new Fusion(weights));
});
}

/** The stored form. */
public byte[] toBytes() {
return FORMAT.write(
out -> {
for (float[] row : weights) {
for (float weight : row) {
out.writeFloat(weight);
}
}
});
}

/** The words that the segment owns. */
public Recognition apply(BothHeard heard, Language english) {
List<Word> words = new ArrayList<>();
List<Word> alternatives = new ArrayList<>();
for (WordCandidates.Candidate each : WordCandidates.of(heard, english)) {
Word word = each.word().withConfidence(probability(each));
if (each.origin() == WordCandidates.Origin.TEXT) {
words.add(word);
} else if (!(each.isInGap() && word.confidence() >= MIN_IN_GAP && insert(word, words)) && word.confidence() >= MIN_ALTERNATIVE) {
alternatives.add(word);
}
}
return heard.withUnits(words, alternatives);
}

private float probability(WordCandidates.Candidate candidate) {
float[] own = weights[candidate.origin().ordinal()];
double sum = 0;
for (int i = 0; i < own.length; i++) {
sum += own[i] * candidate.terms()[i];
}
return (float) (1 / (1 + StrictMath.exp(-sum)));
}

/** Puts a word between its neighbours, unless they leave it no time or are of one token. */
private static boolean insert(Word word, List<Word> words) {
long middle = (word.start() + word.end()) / 2;
int at = (int) words.stream().filter(other -> other.start() < middle).count();
long start = Math.max(word.start(), at == 0 ? 0 : words.get(at - 1).written().end());
long end = Math.min(word.end(), at == words.size() ? Long.MAX_VALUE : words.get(at).written().start());
if (start < end) {
words.add(at, new Word(word.text(), word.phones(), start, end, word.confidence()));
}
return start < end;
}
}

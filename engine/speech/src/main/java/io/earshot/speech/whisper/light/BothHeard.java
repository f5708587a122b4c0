package io.earshot.speech.whisper.light;

import java.util.ArrayList;
import java.util.Comparator;
import io.earshot.language.Language;
import java.util.List;
import io.earshot.speech.whisper.head.PhonePosteriors;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
/**
 * What Whisper's decoder and the light pass made of one segment, with the words that it does not own.
 *
 * @param text empty where the light pass runs alone
 */
public record BothHeard(Segment segment, Recognition text, Recognition light, PhonePosteriors posteriors) {
/** Words with these {@link PhoneWords} among their alternatives, of those that the segment owns. */
public Recognition withUnits(List<Word> words, List<Word> alternatives) {
List<Word> all = new ArrayList<>(alternatives);
if (Tune.f("units", 1) > 0) all.addAll(PhoneWords.of(times()));
all.sort(Comparator.comparingLong(Word::start));
return new Recognition(words, all, Language.ENGLISH).ownedBy(segment);
}

/** Whether the text has no word for most of this one's time. */
boolean isInGap(Word word) {
long covered = text.words().stream().mapToLong(other -> Math.max(0, WordCandidates.shared(word, other))).sum();
return 4 * covered < word.end() - word.start();
}

StepTimes times() {
return new StepTimes(segment, posteriors);
}
}

package io.earshot.speech.whisper.light;

import java.util.Comparator;
import io.earshot.speech.gaussian.decoder.Decoder;
import io.earshot.speech.gaussian.Effort;
import java.util.stream.IntStream;
import io.earshot.language.Language;
import java.util.List;
import io.earshot.speech.whisper.head.PhonePosteriors;
import io.earshot.speech.gaussian.decoder.Pruning;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
/** Finds the words in the head's output. Not thread-safe. */
public final class LightSearch {
/** Wider beams find no more, and the search is a small part of the cost. */
public static final Effort EFFORT = new Effort(1, 1, new Pruning(Tune.f("beam", 130), Tune.f("wbeam", 90), (int) Tune.f("active", 1500), 0, 1));

private final Recogniser search;
private PhonePosteriors current = new PhonePosteriors(new float[0]);

/** Takes a decoder of the {@link LightGraph}. */
public LightSearch(Decoder decoder) {
search = decoder.newRecogniser(new HeadScorer(frames -> current), EFFORT.pruning());
}

/** All the words in a segment, owned or not, and their alternatives. */
public Recognition words(Segment segment, PhonePosteriors posteriors) {
current = posteriors;
Recognition found = search.recognise(segment.owningAll());
var times = new StepTimes(segment, posteriors);
return new Recognition(
withoutOverlaps(found.words().stream().map(times::fitted).toList()),
found.alternatives().stream().map(times::fitted).sorted(Comparator.comparingLong(Word::start)).toList(),
Language.ENGLISH);
}

private static List<Word> withoutOverlaps(List<Word> words) {
return IntStream.range(0, words.size())
.mapToObj(i -> {
Word word = words.get(i);
long end = i + 1 < words.size() ? Math.min(word.end(), words.get(i + 1).start()) : word.end();
return new Word(word.text(), word.phones(), word.start(), end, word.confidence());
})
.toList();
}
}

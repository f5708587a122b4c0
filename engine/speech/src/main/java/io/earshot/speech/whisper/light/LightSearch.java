package io.earshot.speech.whisper.light;

import io.earshot.language.Language;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.gaussian.Effort;
import io.earshot.speech.gaussian.decoder.Decoder;
import io.earshot.speech.gaussian.decoder.Pruning;
import io.earshot.speech.whisper.head.PhonePosteriors;
import java.util.Comparator;

/** Finds the words in the head's output. Not thread-safe. */
public final class LightSearch {
  /** Wider beams find no more, and the search is a small part of the cost. */
  public static final Effort EFFORT = new Effort(1, 1, new Pruning(120, 90, 1500, 0, 1));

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
        StepTimes.withoutOverlaps(found.words().stream().map(times::fitted).toList()),
        found.alternatives().stream()
            .map(times::fitted)
            .sorted(Comparator.comparingLong(Word::start))
            .toList(),
        Language.ENGLISH);
  }
}

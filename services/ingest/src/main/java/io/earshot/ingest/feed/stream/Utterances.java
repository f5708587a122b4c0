package io.earshot.ingest.feed.stream;

import io.earshot.audio.AudioReader;
import io.earshot.speech.Word;
import java.util.ArrayList;
import java.util.List;

/**
 * Groups a stream's words into utterances, as Vosk does: the words so far are a partial result, and
 * a pause makes them final. Times are samples at 16 kHz.
 */
public final class Utterances {
  /** A segment that goes on for this long after its last word was cut in a pause. */
  private static final int PAUSE = AudioReader.SAMPLE_RATE * 15 / 100;

  /** With this much audio after a segment, the next would have come if the speech went on. */
  private static final int MAX_WAIT = 5 * AudioReader.SAMPLE_RATE;

  private static final int MAX_LENGTH = 20 * AudioReader.SAMPLE_RATE;

  /** The words since the last final result. */
  public record Result(List<Word> words, boolean isFinal) {}

  private final List<Word> words = new ArrayList<>();
  private int finished;
  private long segmentEnd;
  private boolean hasBeenShown;

  /** Takes the words of the next segment. */
  void add(List<Word> segment, long end) {
    words.addAll(segment);
    segmentEnd = end;
    if (!words.isEmpty()
        && (end - words.get(words.size() - 1).end() >= PAUSE
            || end - words.get(0).start() >= MAX_LENGTH)) {
      finished = words.size();
    }
  }

  /** The answer after this much audio. An utterance is partial at least once before it is final. */
  Result next(long position) {
    if (position - segmentEnd > MAX_WAIT) {
      finished = words.size();
    }
    if (hasBeenShown && finished > 0) {
      return new Result(remove(finished), true);
    }
    hasBeenShown = !words.isEmpty();
    return new Result(List.copyOf(words), false);
  }

  /** All words that have not been final yet. */
  List<Word> rest() {
    return remove(words.size());
  }

  private List<Word> remove(int count) {
    List<Word> first = List.copyOf(words.subList(0, count));
    words.subList(0, count).clear();
    finished = 0;
    hasBeenShown = false;
    return first;
  }
}

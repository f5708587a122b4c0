package io.earshot.ingest.upload;

import io.earshot.ingest.channels.SimultaneousSpeech;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.transcript.Passage;
import io.earshot.speech.transcript.TranscriptNormaliser;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/**
 * One channel of an imported transcript as a recogniser would give it: words in order of time,
 * without overlaps.
 */
record SpokenChannel(List<Word> words) {
  private static final long LONG_PAUSE = 2L * Segment.SAMPLE_RATE;
  private static final int MAX_SEGMENT_WORDS = 50;
  private static final long MAX_SEGMENT_SAMPLES = 50L * Segment.SAMPLE_RATE;
  private static final Pattern PUNCTUATION = Pattern.compile("[.,;:!?…–—。、，！？：；،؟।]{1,3}");
  private static final Pattern SPOKEN = Pattern.compile("[\\p{L}\\p{M}\\p{N}%&+@=$£€]");

  /** Turns the passages into spoken words, and stops soon after {@code maxWords}. */
  static SpokenChannel of(List<Passage> written, TranscriptNormaliser normaliser, int maxWords) {
    List<Passage> passages = normaliser.joined(spokenInOrder(written));
    boolean isCased = TranscriptNormaliser.isCased(passages);
    var channel = new SpokenChannel(new ArrayList<>());
    for (int i = 0; i < passages.size() && channel.words.size() <= maxWords; i++) {
      Passage passage = passages.get(i);
      long start = Math.max(passage.start(), channel.end());
      long end = passage.end();
      if (i + 1 < passages.size()) {
        // Overlapping passages split the overlap between them.
        long next = passages.get(i + 1).start();
        end = Math.min(end, Math.min((end + next) / 2, next + SimultaneousSpeech.MAX_DELAY));
      }
      channel.words.addAll(
          normaliser.say(
              new Passage(
                  start,
                  Math.max(start, end),
                  passage.text(),
                  passage.confidence(),
                  passage.speaker()),
              isCased));
    }
    return channel;
  }

  /** Punctuation with times of its own joins the word before it in the file. */
  static List<Passage> spokenInOrder(List<Passage> written) {
    List<Passage> spoken = new ArrayList<>();
    boolean followsWord = false;
    for (Passage passage : written) {
      boolean isSpoken = SPOKEN.matcher(passage.text()).find();
      if (isSpoken) {
        spoken.add(passage);
      } else if (followsWord && PUNCTUATION.matcher(passage.text()).matches()) {
        Passage last = spoken.remove(spoken.size() - 1);
        // After a wide gap, a stop touches the word and a dash does not.
        String text = last.text() + "  " + passage.text();
        spoken.add(new Passage(last.start(), last.end(), text, last.confidence(), last.speaker()));
      }
      followsWord = isSpoken;
    }
    spoken.sort(Comparator.comparingLong(Passage::start));
    return spoken;
  }

  /** The sample after the last word. */
  long end() {
    return words.isEmpty() ? 0 : words.get(words.size() - 1).end();
  }

  /**
   * Cuts at long pauses, and otherwise between any tokens: a search reads on into the next segment.
   */
  List<List<Word>> segments() {
    List<List<Word>> segments = new ArrayList<>();
    for (int from = 0, next = 1; next <= words.size(); next++) {
      if (next == words.size() || startsSegment(next, from)) {
        segments.add(words.subList(from, next));
        from = next;
      }
    }
    return segments;
  }

  private boolean startsSegment(int next, int from) {
    Word word = words.get(next);
    Word before = words.get(next - 1);
    return !word.sharesTokenWith(before)
        && (next - from >= MAX_SEGMENT_WORDS
            || word.end() - words.get(from).start() > MAX_SEGMENT_SAMPLES
            || word.start() - before.end() >= LONG_PAUSE);
  }
}

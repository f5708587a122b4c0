package io.earshot.speech.transcript;

import io.earshot.language.text.Scripts;
import io.earshot.speech.Segment;
import io.earshot.speech.WrittenToken;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What one speaker said on one channel, counted from 1, and is shown together. Times are samples.
 */
record Cue(int channel, long start, long end, String text, @Nullable String speaker) {
  private static final long PAUSE = Segment.SAMPLE_RATE * 6 / 10;
  private static final Pattern BLANKS = Pattern.compile("[\\p{Z}\\p{Cc}]+");

  /**
   * The cues of all channels in order of start. Each ends at a pause or a change of speaker, or
   * fits the limits.
   */
  static List<Cue> split(RecordingTranscript transcript, int maxSeconds, int maxCharacters) {
    List<Cue> cues = new ArrayList<>();
    for (int c = 0; c < transcript.channels().size(); c++) {
      List<WrittenToken> tokens = WrittenToken.of(transcript.channels().get(c));
      for (int from = 0; from < tokens.size(); ) {
        int to = endOfCue(tokens, from, maxSeconds * (long) Segment.SAMPLE_RATE, maxCharacters);
        cues.add(of(c + 1, tokens.subList(from, to)));
        from = to;
      }
    }
    cues.sort(Comparator.comparingLong(Cue::start));
    return cues;
  }

  /** Past a limit, cuts at the best place in the cue's later two thirds. */
  private static int endOfCue(
      List<WrittenToken> tokens, int from, long maxSamples, int maxCharacters) {
    WrittenToken first = tokens.get(from);
    int characters = Scripts.width(first.text());
    for (int next = from + 1; next < tokens.size(); next++) {
      WrittenToken token = tokens.get(next);
      if (gapBefore(tokens, next) >= PAUSE || !Objects.equals(token.speaker(), first.speaker())) {
        return next;
      }
      characters += 1 + Scripts.width(token.text());
      if (characters > maxCharacters || token.end() - first.start() > maxSamples) {
        int best = next;
        for (int cut = next - 1; cut > from + (next - from) / 3; cut--) {
          best = meritOfCut(tokens, cut) > meritOfCut(tokens, best) ? cut : best;
        }
        return best;
      }
    }
    return tokens.size();
  }

  /** The end of a sentence beats any gap. */
  private static long meritOfCut(List<WrittenToken> tokens, int index) {
    boolean endsSentence = WrittenToken.endsSentence(tokens, index - 1);
    return gapBefore(tokens, index) + (endsSentence ? PAUSE : 0);
  }

  private static long gapBefore(List<WrittenToken> tokens, int index) {
    return tokens.get(index).start() - tokens.get(index - 1).end();
  }

  private static Cue of(int channel, List<WrittenToken> tokens) {
    String speaker = tokens.get(0).speaker();
    return new Cue(
        channel,
        tokens.get(0).start(),
        tokens.get(tokens.size() - 1).end(),
        oneLine(WrittenToken.join(tokens)),
        speaker == null ? null : oneLine(speaker));
  }

  private static String oneLine(String text) {
    return BLANKS.matcher(text).replaceAll(" ").strip();
  }
}

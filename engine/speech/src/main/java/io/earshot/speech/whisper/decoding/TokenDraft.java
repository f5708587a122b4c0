package io.earshot.speech.whisper.decoding;

import io.earshot.language.Language;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;

/**
 * Guesses the decoder's next tokens from the light pass's words, so that one step can check several
 * (Saon et al., 2026). A wrong guess only costs time. Not thread-safe.
 */
final class TokenDraft {
  /** A guess is worth its cost if it is this likely to be right. */
  private static final double MIN_CHANCE = 0.3;

  /** How often Whisper writes a sure word just so, with no mark before it and no capital. */
  private static final double AS_DRAFTED = 0.75;

  /** The same after a pause. */
  private static final double AS_DRAFTED_AFTER_PAUSE = 0.35;

  private static final int PAUSE_SAMPLES = Segment.SAMPLE_RATE / 4;

  /** The words before and after the expected one among which a token is looked for. */
  private static final int BEHIND = 1;

  private static final int AHEAD = 4;

  private final List<Word> words;
  private final TokenTable table;

  /** The word that the text is expected to have next. */
  private int next;

  TokenDraft(List<Word> words, TokenTable table) {
    this.words = words;
    this.table = table;
  }

  /** The tokens worth trying at the start of the text. */
  List<Integer> first() {
    return from(0, true, new ArrayList<>());
  }

  /** The tokens worth trying after one that the decoder has chosen. Call it for each, in order. */
  List<Integer> after(int token) {
    if (table.isMark(token)) {
      return from(next, table.text(IntStream.of(token)).matches(".*[.?!]"), new ArrayList<>());
    }
    if (!table.beginsWord(token, Language.ENGLISH)) {
      return from(next, false, new ArrayList<>());
    }
    for (int i = 0; i < AHEAD + BEHIND; i++) {
      int word = i < AHEAD ? next + i : next + AHEAD - 1 - i;
      for (boolean hasCapital : new boolean[] {false, true}) {
        List<Integer> own =
            word >= 0 && word < words.size() ? tokensOf(word, hasCapital) : List.of();
        if (!own.isEmpty() && own.get(0) == token) {
          next = word + 1;
          return from(next, false, new ArrayList<>(own.subList(1, own.size())));
        }
      }
    }
    // Most often it stands in place of the expected word.
    return from(++next, false, new ArrayList<>());
  }

  private List<Integer> from(int first, boolean beginsSentence, List<Integer> tokens) {
    double chance = 1;
    for (int word = first; word < words.size(); word++) {
      boolean followsPause =
          word > first && words.get(word).start() - words.get(word - 1).end() > PAUSE_SAMPLES;
      chance *=
          (followsPause ? AS_DRAFTED_AFTER_PAUSE : AS_DRAFTED)
              * (0.2 + 0.8 * words.get(word).confidence());
      if (chance < MIN_CHANCE) {
        return tokens;
      }
      tokens.addAll(tokensOf(word, beginsSentence && word == first));
    }
    if (!beginsSentence || first < words.size()) {
      tokens.add(table.encode(".")[0]);
    }
    return tokens;
  }

  private List<Integer> tokensOf(int word, boolean hasCapital) {
    String text = words.get(word).text();
    boolean isPronoun = text.equals("i") || text.startsWith("i'");
    return Arrays.stream(
            table.encode(" " + (hasCapital || isPronoun ? StringUtils.capitalize(text) : text)))
        .boxed()
        .toList();
  }
}

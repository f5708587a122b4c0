package io.earshot.speech.whisper.decoding;

import java.util.ArrayList;
import java.util.List;

/**
 * A run of a text's tokens that is written without a space, with its punctuation.
 *
 * @param from its first token
 * @param to the token after its last
 */
record WrittenWord(int from, int to) {
  /** The words of a text whose last token is the end. */
  static List<WrittenWord> of(List<ChosenToken> text, TokenTable table, String language) {
    List<WrittenWord> words = new ArrayList<>();
    boolean hasLetters = false;
    int from = 0;
    for (int i = 0; i < text.size() - 1; i++) {
      int token = text.get(i).token();
      if (hasLetters && table.beginsWord(token, language)) {
        words.add(new WrittenWord(from, i));
        from = i;
        hasLetters = false;
      }
      hasLetters |= !table.isMark(token);
    }
    if (hasLetters) {
      words.add(new WrittenWord(from, text.size() - 1));
    }
    return words;
  }

  /** Its first token that is not punctuation. */
  int firstLetters(List<ChosenToken> text, TokenTable table) {
    int first = from;
    while (table.isMark(text.get(first).token())) {
      first++;
    }
    return first;
  }

  /** The token after its last that is not punctuation. */
  int endOfLetters(List<ChosenToken> text, TokenTable table) {
    int end = to;
    while (table.isMark(text.get(end - 1).token())) {
      end--;
    }
    return end;
  }
}

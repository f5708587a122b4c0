package io.earshot.speech;

import io.earshot.language.text.Scripts;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A piece of text as it is written, such as {@code Dr.} or {@code $5.50,}. It stands for one or
 * more spoken {@link Word}s in a row, which are all in one segment. People read tokens, and search
 * matches words.
 *
 * @param text with its capitals, digits and the punctuation around it
 * @param start the first sample of its first word
 * @param end the sample after its last word
 * @param speaker who said it; null if that is not known
 */
public record WrittenToken(String text, long start, long end, @Nullable String speaker) {

  private static final Pattern SENTENCE_END =
      Pattern.compile("[.?!…。？！।؟۔։።។။]\\s?[\"'”’“»)」』）]{0,3}$");

  /** Titles and initials, whose stop seldom ends a sentence. */
  private static final Pattern SHORTENED =
      Pattern.compile(
          "\\p{P}*(?:Dra?|Mrs?|Ms|Mme|St|Sra?|Prof|Gen|Sen|Rep|Gov|Mt|Nr|vs|[A-HJ-Z]|(?:\\p{L}\\.)+\\p{L})\\.");

  /** The tokens of words in order, each once. A word without a token is written as it is spelt. */
  public static List<WrittenToken> of(List<Word> words) {
    return runs(words).stream().map(run -> run.get(0).written()).toList();
  }

  /** Words in order, grouped by their tokens. */
  public static List<List<Word>> runs(List<Word> words) {
    List<List<Word>> runs = new ArrayList<>();
    for (int from = 0, next = 1; next <= words.size(); next++) {
      if (next == words.size() || !words.get(next).sharesTokenWith(words.get(from))) {
        runs.add(words.subList(from, next));
        from = next;
      }
    }
    return runs;
  }

  /**
   * The text of tokens in a row. A script without spaces gets none, even around the odd number or
   * foreign word; where it has one, the token starts with it.
   */
  public static String join(List<WrittenToken> tokens) {
    boolean isMostlyUnspaced =
        2 * tokens.stream().filter(WrittenToken::isUnspaced).count() > tokens.size();
    var text = new StringBuilder();
    for (int i = 0; i < tokens.size(); i++) {
      boolean before = i > 0 && tokens.get(i - 1).isUnspaced();
      boolean own = tokens.get(i).isUnspaced();
      boolean touches = isMostlyUnspaced ? before || own : before && own;
      text.append(touches || tokens.get(i).text.startsWith(" ") ? "" : " ")
          .append(tokens.get(i).text);
    }
    return text.toString().strip();
  }

  /** Whether a sentence ends with the token that has this index. */
  public static boolean endsSentence(List<WrittenToken> tokens, int index) {
    String text = tokens.get(index).text;
    String next = index + 1 < tokens.size() ? tokens.get(index + 1).text : "";
    return !text.isEmpty()
        && !Character.isLetter(text.charAt(text.length() - 1))
        && SENTENCE_END.matcher(text).find()
        && !SHORTENED.matcher(text).matches()
        && (next.isEmpty() || !Character.isLowerCase(next.charAt(0)) || !text.endsWith("."));
  }

  private boolean isUnspaced() {
    return Scripts.hasUnspaced(text);
  }
}

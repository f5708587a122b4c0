package io.earshot.speech.whisper.light;

import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import io.earshot.speech.WrittenToken;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** Mends Whisper's text where another word is far likelier, or where it has skipped one. */
final class TextMender {
  /**
   * The least confidence of a word that goes into the text, and its lead over those that go out.
   */
  private static final float MIN_CONFIDENCE = 0.5f;

  private static final float MIN_LEAD = 0.1f;

  /** Text whose words are all below this was made up. */
  private static final float INVENTED = 0.15f;

  private static final float MIN_ALTERNATIVE = 0.004f;

  /** A token of one plain word, and the marks after it. */
  private static final Pattern PLAIN = Pattern.compile("[\\p{L}']+([.,?!]*)");

  private final List<Word> words;
  private final List<Word> alternatives = new ArrayList<>();

  private TextMender(List<Word> text) {
    boolean isInvented = text.stream().allMatch(word -> word.confidence() < INVENTED);
    words = new ArrayList<>(isInvented ? List.of() : text);
  }

  /** Takes words whose confidences are on one scale. The alternatives come out in no order. */
  static Recognition mend(List<Word> text, List<Word> others) {
    var mender = new TextMender(text);
    others.stream()
        .sorted(Comparator.comparingDouble(word -> -word.confidence()))
        .forEach(mender::offer);
    mender.alternatives.removeIf(word -> word.confidence() < MIN_ALTERNATIVE);
    return new Recognition(mender.words, mender.alternatives);
  }

  private void offer(Word word) {
    if (word.confidence() < MIN_CONFIDENCE || !insert(word)) {
      alternatives.add(word);
    }
  }

  private boolean insert(Word word) {
    int from =
        (int)
            words.stream()
                .takeWhile(other -> other.start() < word.start() && !competes(word, other))
                .count();
    int to =
        from + (int) words.stream().skip(from).takeWhile(other -> competes(word, other)).count();
    List<Word> rivals = words.subList(from, to);
    long start = Math.max(word.start(), from == 0 ? 0 : words.get(from - 1).written().end());
    long end =
        Math.min(word.end(), to == words.size() ? Long.MAX_VALUE : words.get(to).written().start());
    if (start >= end || !rivals.stream().allMatch(other -> yields(other, word))) {
      return false;
    }
    var token = new WrittenToken(written(word, rivals), start, end, null);
    rivals.forEach(other -> alternatives.add(other.withToken(null)));
    rivals.clear();
    words.add(from, word.between(start, end).withToken(token));
    return true;
  }

  private static boolean competes(Word word, Word other) {
    return 2 * WordCandidates.shared(word, other)
        > Math.min(word.end() - word.start(), other.end() - other.start());
  }

  /** A number or a spelt name is one token of several words, and stays whole. */
  private static boolean yields(Word old, Word word) {
    WrittenToken token = old.written();
    return old.confidence() + MIN_LEAD < word.confidence()
        && token.start() == old.start()
        && token.end() == old.end()
        && PLAIN.matcher(token.text()).matches();
  }

  /** With the capital and the punctuation of the words that it replaces. */
  private static String written(Word word, List<Word> rivals) {
    String first = rivals.isEmpty() ? "" : rivals.get(0).written().text();
    String last = rivals.isEmpty() ? "" : rivals.get(rivals.size() - 1).written().text();
    boolean hasCapital = word.text().matches("i('.*)?") || first.matches("(?!I\\b)\\p{Lu}.*");
    return (hasCapital ? StringUtils.capitalize(word.text()) : word.text())
        + PLAIN.matcher(last).replaceFirst("$1");
  }
}

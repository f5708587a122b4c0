package io.earshot.training.language;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads prose into the sentences of an n-gram model. */
final class Sentences {
  private static final Pattern MARKS = Pattern.compile("<[^<>]*>|\\[[^\\[\\]]*]");
  private static final Pattern BETWEEN = Pattern.compile("[ \"(){}*_|\\p{Cc}]+|--+");
  private static final Pattern EDGES =
      Pattern.compile("^[-'.,;:!?]++|(?<![-'.,;:!?])[-'.,;:!?]++$");
  private static final Pattern TITLE = Pattern.compile("(mrs?|ms|dr|st|prof|vs|(\\w\\.)*\\w)\\.");

  private final Pronunciations pronunciations;
  private final NgramCounts counts;

  Sentences(Pronunciations pronunciations, NgramCounts counts) {
    this.pronunciations = pronunciations;
    this.counts = counts;
  }

  /**
   * A sentence ends with its line, at a full stop or the like, or at a word that cannot be said.
   */
  void addLine(String line) {
    String plain =
        MARKS.matcher(pronunciations.plain(line)).replaceAll(" ").toLowerCase(Locale.ROOT);
    for (String token : BETWEEN.split(plain)) {
      String bare = pronunciations.knows(token) && token.indexOf('.') < 0 ? token : strip(token);
      List<String> words = bare.isEmpty() ? List.of() : pronunciations.wordsFor(bare);
      words.forEach(counts::add);
      boolean closes = token.matches(".*[.!?]'?") && !TITLE.matcher(token).matches();
      if (closes || (words.isEmpty() && !bare.isEmpty())) {
        counts.endSentence();
      }
    }
    counts.endSentence();
  }

  private static String strip(String token) {
    return EDGES.matcher(token).replaceAll("");
  }
}

package io.earshot.alerts.match;

import io.earshot.catalog.Catalog;
import io.earshot.kafka.SpeechRecords;
import io.earshot.schemas.Transcript;
import io.earshot.search.Hit;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Word;
import io.earshot.speech.WrittenToken;
import java.util.List;

/** Where a hit's own words are in its text. */
record MatchPlace(int start, int end) {
  static final MatchPlace NONE = new MatchPlace(0, 0);

  static MatchPlace of(Hit hit, Catalog catalog) {
    List<Word> words =
        catalog
            .transcripts(hit.recording(), hit.generation(), hit.channel(), hit.stretch())
            .flatMap(event -> SpeechRecords.bestWords((Transcript) event.getBody()).stream())
            .toList();
    return of(hit.text(), WrittenToken.of(words), hit.stretch());
  }

  static MatchPlace of(String text, List<WrittenToken> tokens, Stretch hit) {
    List<WrittenToken> own = tokens.stream().filter(token -> isIn(token, hit)).toList();
    if (own.isEmpty()) {
      return NONE;
    }
    String match = WrittenToken.join(own);
    String upToMatch =
        WrittenToken.join(tokens.subList(0, tokens.indexOf(own.get(own.size() - 1)) + 1));
    // The same words may be in the text twice; the words before them tell which is meant.
    int at = text.lastIndexOf(match);
    while (at > text.indexOf(match)
        && !upToMatch.endsWith(text.substring(0, at + match.length()))) {
      at = text.lastIndexOf(match, at - 1);
    }
    return at < 0 ? NONE : new MatchPlace(at, at + match.length());
  }

  /** A hit's ends are not exact, so a neighbour that it only grazes is not its own. */
  private static boolean isIn(WrittenToken token, Stretch hit) {
    long shared = Math.min(token.end(), hit.end()) - Math.max(token.start(), hit.start());
    return 2 * shared > Math.min(token.end() - token.start(), hit.end() - hit.start());
  }
}

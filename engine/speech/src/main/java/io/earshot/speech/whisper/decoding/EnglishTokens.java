package io.earshot.speech.whisper.decoding;

import io.earshot.speech.whisper.network.WhisperConfig;
import java.util.Arrays;
import java.util.Collection;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** The tokens that English needs: about a third of Whisper's, which are for all languages. */
public final class EnglishTokens {
  /** The commonest tokens come first. They can spell any name. */
  private static final int COMMON = 3000;

  /** Numbers, marks and abbreviations. */
  private static final Pattern UNLISTED = Pattern.compile("[\\p{ASCII}&&[^a-z]]+");

  private EnglishTokens() {}

  /** In rising order: those of these words, with and without a capital, and the special ones. */
  public static int[] of(
      Collection<String> words, TokenTable table, WhisperConfig.Special special) {
    IntStream spelt =
        words.stream()
            .flatMap(word -> Stream.of(word, StringUtils.capitalize(word)))
            .flatMapToInt(word -> Arrays.stream(table.encode(" " + word)));
    IntStream others =
        IntStream.rangeClosed(0, special.noTimestamps())
            .filter(
                token ->
                    token < COMMON
                        || token >= table.end()
                        || UNLISTED.matcher(table.text(IntStream.of(token))).matches());
    return IntStream.concat(spelt, others).distinct().sorted().toArray();
  }
}

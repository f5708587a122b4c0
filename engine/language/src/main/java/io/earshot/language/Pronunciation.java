package io.earshot.language;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * One pronunciation of a query.
 *
 * @param words the words said, in lower case; typed phones keep their slashes
 * @param phones the codes of their phones, end to end
 * @param wordEnds for each word, the index in {@code phones} after its last
 * @param weight how likely it is, where the likeliest has 1
 */
public record Pronunciation(List<String> words, byte[] phones, int[] wordEnds, double weight) {
  /**
   * Whether {@code text}, recognised with the phones of word number {@code word}, is a spelling of
   * that word and not just a homophone.
   */
  public boolean mayBeWritten(int word, String text) {
    String said = words.get(word);
    return said.startsWith("/") || SpokenForms.standsFor(text, said);
  }

  /** Whether a word starts at this phone, or the last one ends before it. */
  public boolean isBoundary(int phone) {
    for (int end : wordEnds) {
      if (end == phone) {
        return true;
      }
    }
    return phone == 0;
  }

  /** This pronunciation with another in place of its words {@code from} up to {@code to}. */
  Pronunciation replacing(int from, int to, Pronunciation part) {
    int start = from == 0 ? 0 : wordEnds[from - 1];
    int end = wordEnds[to - 1];
    List<String> allWords = new ArrayList<>(words.subList(0, from));
    allWords.addAll(part.words);
    allWords.addAll(words.subList(to, words.size()));
    ByteBuffer allPhones = ByteBuffer.allocate(start + part.phones.length + phones.length - end);
    allPhones.put(phones, 0, start).put(part.phones).put(phones, end, phones.length - end);
    int[] allEnds =
        Stream.of(
                Arrays.stream(wordEnds, 0, from),
                Arrays.stream(part.wordEnds).map(own -> own + start),
                Arrays.stream(wordEnds, to, wordEnds.length)
                    .map(own -> own - end + start + part.phones.length))
            .flatMapToInt(ends -> ends)
            .toArray();
    return new Pronunciation(allWords, allPhones.array(), allEnds, weight);
  }
}

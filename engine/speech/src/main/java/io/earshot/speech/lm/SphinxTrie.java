package io.earshot.speech.lm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.speech.lm.LanguageModel.Order;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/**
 * Reads a trigram model in Sphinx's binary trie format. All of it is little-endian, and logarithms
 * are to the base 1.0001.
 *
 * <pre>
 * "Trie Language Model", byte order (3), int count[order], int quantiser kind
 * float[65536] each: bigram probabilities, bigram back-offs, trigram probabilities
 * unigrams + 1 times: float probability, float back-off, int first bigram
 * bigrams + 1 times, bit-packed: word, 16 bits back-off, 16 bits probability, first trigram
 * trigrams + 1 times, bit-packed: word, 16 bits probability
 * int length, then the words, each ending in a zero byte
 * </pre>
 *
 * <p>A packed number takes the bits that the largest count of its kind needs; eight spare bytes
 * follow each packed array.
 */
public final class SphinxTrie {
  private static final String MAGIC = "Trie Language Model";
  private static final int LEVEL_BITS = 16;
  private static final float TO_NATURAL_LOG = (float) Math.log(1.0001);

  private final ByteBuffer in;

  private SphinxTrie(byte[] bytes) {
    in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /**
   * Reads a whole file.
   *
   * @param name what to call the file in an error
   */
  public static LanguageModel read(byte[] bytes, String name) throws IOException {
    try {
      SphinxTrie file = new SphinxTrie(bytes);
      if (!file.text(MAGIC.length()).equals(MAGIC) || file.in.get() != 3) {
        throw new IOException(
            name + " is not a trigram model in Sphinx's trie format: use sphinx_lm_convert");
      }
      return file.model();
    } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException e) {
      throw new IOException(name + " is cut off or damaged: copy it again", e);
    }
  }

  private LanguageModel model() {
    int wordCount = count();
    int bigramCount = count();
    int trigramCount = count();
    in.getInt();
    float[] bigramLevels = levels();
    float[] backOffLevels = levels();
    float[] trigramLevels = levels();
    Order unigrams = unigrams(wordCount);
    int wordBits = bitsFor(wordCount);

    Order bigrams = order(bigramCount, bigramCount + 1);
    int childBits = bitsFor(trigramCount);
    int width = wordBits + 2 * LEVEL_BITS + childBits;
    long at = packed(bigramCount, width);
    for (int i = 0; i <= bigramCount; i++, at += width) {
      bigrams.firstWord()[i] = bits(at, wordBits);
      bigrams.backOff()[i] = backOffLevels[bits(at + wordBits, LEVEL_BITS)];
      bigrams.logProbability()[i] = bigramLevels[bits(at + wordBits + LEVEL_BITS, LEVEL_BITS)];
      bigrams.firstChild()[i] = bits(at + wordBits + 2 * LEVEL_BITS, childBits);
    }

    Order trigrams = order(trigramCount, 0);
    at = packed(trigramCount, wordBits + LEVEL_BITS);
    for (int i = 0; i < trigramCount; i++, at += wordBits + LEVEL_BITS) {
      trigrams.firstWord()[i] = bits(at, wordBits);
      trigrams.logProbability()[i] = trigramLevels[bits(at + wordBits, LEVEL_BITS)];
    }

    List<String> words = List.of(text(count()).split("\0"));
    if (words.size() != wordCount) {
      throw new IllegalArgumentException("the vocabulary has the wrong size");
    }
    return new LanguageModel(words, unigrams, bigrams, trigrams);
  }

  private Order unigrams(int count) {
    Order unigrams = order(count, count + 1);
    for (int i = 0; i <= count; i++) {
      unigrams.logProbability()[i] = in.getFloat() * TO_NATURAL_LOG;
      unigrams.backOff()[i] = in.getFloat() * TO_NATURAL_LOG;
      unigrams.firstChild()[i] = in.getInt();
    }
    return unigrams;
  }

  private static Order order(int count, int parents) {
    return new Order(
        new int[count + 1], new float[count + 1], new float[parents], new int[parents]);
  }

  private float[] levels() {
    float[] levels = new float[1 << LEVEL_BITS];
    for (int i = 0; i < levels.length; i++) {
      levels[i] = in.getFloat() * TO_NATURAL_LOG;
    }
    return levels;
  }

  /** Steps over a packed array and returns the position of its first bit. */
  private long packed(int count, int width) {
    long firstBit = 8L * in.position();
    in.position(in.position() + (int) (((count + 1L) * width + 7) / 8) + Long.BYTES);
    return firstBit;
  }

  private int bits(long at, int width) {
    return (int) ((in.getLong((int) (at >>> 3)) >>> (at & 7)) & ((1L << width) - 1));
  }

  private static int bitsFor(int largest) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(largest);
  }

  private int count() {
    int count = in.getInt();
    if (count < 0 || count > in.remaining()) {
      throw new IllegalArgumentException("a count exceeds the file");
    }
    return count;
  }

  private String text(int length) {
    byte[] bytes = new byte[length];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }
}

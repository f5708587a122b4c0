package io.earshot.search.lattice;

import io.earshot.language.Language;
import io.earshot.language.Letters;
import io.earshot.language.Pronouncer.PronouncedWord;
import io.earshot.language.QueryParser;
import io.earshot.language.phone.Phones;
import io.earshot.search.store.ByteReader;
import io.earshot.search.store.ByteWriter;
import io.earshot.search.store.IndexFormatException;
import io.earshot.search.store.SortedLongs;
import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import io.earshot.speech.WrittenToken;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the index keeps of one segment: its best words, whose phones make a line of positions, and
 * the alternatives, each of which leaves that line at one position and joins it at a later one.
 *
 * <p>In the fields of {@link ByteWriter}:
 *
 * <pre>
 * model (text)
 * twice, for the best words and for the alternatives: count (number), then each word:
 *     spelling (text), codes of {@link Phones} (bytes),
 *     start less the start before it in the list, or 0 (signed), end - start (signed),
 *     round(16383 * sqrt(confidence)) (number)
 * preset, language (texts), which format 1 lacks
 * only if a best word is not written as it is spelt, each token until the best words are used up:
 *     how many words it stands for (number),
 *     itself (text), or nothing if it is the spelling of its one word
 * </pre>
 *
 * A value never changes: a revision of a segment gets a new number.
 */
public final class Lattice {
  private static final int CONFIDENCE_STEPS = 16383;

  /** An alternative that starts or ends this many samples from a best word's edge shares it. */
  private static final int SNAP = 800;

  private final List<Arc> words = new ArrayList<>();
  private final List<Arc> alternatives = new ArrayList<>();
  private final ProfileKey profile;
  private final int[] wordAt;
  private final long[] alternativeStarts;

  /** The stored tokens, which are read only for the few segments that are quoted. */
  private final byte @Nullable [] storedTokens;

  public Lattice(byte[] stored) {
    ByteReader in = new ByteReader(stored);
    String model = in.text();
    readWords(in, true);
    wordAt = new int[words.isEmpty() ? 0 : words.get(words.size() - 1).to()];
    for (int i = 0; i < words.size(); i++) {
      Arrays.fill(wordAt, words.get(i).from(), words.get(i).to(), i);
    }
    if (!words.isEmpty()) {
      readWords(in, false);
      alternatives.sort(Comparator.comparingInt(Arc::from));
    }
    boolean hasMore = in.hasMore() && !words.isEmpty();
    profile = new ProfileKey(model, hasMore ? in.text() : "", hasMore ? in.text() : "");
    storedTokens =
        hasMore && in.hasMore() ? Arrays.copyOfRange(stored, in.position(), stored.length) : null;
    alternativeStarts = alternatives.stream().mapToLong(Arc::from).toArray();
  }

  /** The lattice that an index would keep. */
  public static Lattice of(ProfileKey profile, Language language, Recognition heard) {
    return new Lattice(encode(profile, language, heard));
  }

  /**
   * Expands words to phones. Those that came without are pronounced as a query would be, as are all
   * in a language that is searched by letters.
   */
  public static byte[] encode(ProfileKey profile, Language language, Recognition given) {
    Letters letters = language.letters();
    Recognition heard =
        letters == null
            ? given
            : new Recognition(
                indexed(given.words(), letters), indexed(given.alternatives(), letters));
    var parser = new QueryParser(language);
    ByteWriter out = new ByteWriter().text(profile.model());
    for (List<Word> list : List.of(heard.words(), heard.alternatives())) {
      out.number(list.size());
      long last = 0;
      for (Word word : list) {
        byte[] phones = language.phones().parse(word.phones());
        if (phones.length == 0) {
          phones = parser.likeliestPhones(word.text());
        }
        // A word that cannot be pronounced still stands between its neighbours.
        out.text(word.text()).bytes(phones.length == 0 ? new byte[] {Phones.UNKNOWN} : phones);
        out.signed(word.start() - last).signed(word.end() - word.start());
        double confidence = Math.max(0, Math.min(1, word.confidence()));
        out.number(Math.round(CONFIDENCE_STEPS * Math.sqrt(confidence)));
        last = word.start();
      }
    }
    out.text(profile.preset()).text(profile.language());
    if (heard.words().stream().anyMatch(word -> !word.written().text().equals(word.text()))) {
      for (List<Word> run : WrittenToken.runs(heard.words())) {
        String text = run.get(0).written().text();
        out.number(run.size()).text(run.size() == 1 && text.equals(run.get(0).text()) ? "" : text);
      }
    }
    return out.toArray();
  }

  /** The parts of each word share its time by their phones, and its token. */
  private static List<Word> indexed(List<Word> words, Letters letters) {
    List<Word> indexed = new ArrayList<>();
    for (Word word : words) {
      List<PronouncedWord> parts = letters.indexed(word.text());
      if (parts.isEmpty()) {
        parts = List.of(new PronouncedWord(word.text(), ""));
      }
      long total = parts.stream().mapToInt(PronouncedWord::length).sum();
      long done = 0;
      long start = word.start();
      for (PronouncedWord part : parts) {
        done += part.length();
        long end = word.start() + (word.end() - word.start()) * done / total;
        indexed.add(
            new Word(part.word(), part.phones(), start, end, word.confidence(), word.written()));
        start = end;
      }
    }
    return indexed;
  }

  /** Whether any of the best words is written otherwise than it is spelt. */
  public boolean hasTokens() {
    return storedTokens != null;
  }

  /** The model, preset and language that decoded it. */
  public ProfileKey profile() {
    return profile;
  }

  /** The best words, in order. */
  public List<Arc> words() {
    return words;
  }

  /** The best words as they are written. The index keeps no speakers. */
  public List<WrittenToken> tokens() {
    ByteReader in = storedTokens == null ? null : new ByteReader(storedTokens);
    List<WrittenToken> tokens = new ArrayList<>();
    for (int next = 0; next < words.size(); ) {
      int count = in == null ? 1 : in.integer();
      String text = in == null ? "" : in.text();
      if (count < 1 || count > words.size() - next) {
        throw IndexFormatException.damaged("a token stands for words that are not there");
      }
      Arc first = words.get(next);
      next += count;
      tokens.add(
          new WrittenToken(
              text.isEmpty() ? first.text() : text,
              first.start(),
              words.get(next - 1).end(),
              null));
    }
    return tokens;
  }

  /** The alternatives, in order of {@link Arc#from}. */
  public List<Arc> alternatives() {
    return alternatives;
  }

  /** The number of phones in the best words. */
  public int length() {
    return wordAt.length;
  }

  /** The mean confidence of the best words, by their phones. */
  public float meanConfidence() {
    float sum = 0;
    for (Arc word : words) {
      sum += word.confidence() * word.phones().length;
    }
    return sum / Math.max(1, length());
  }

  /** The index in {@link #words} of the word that holds a position. */
  public int wordAt(int position) {
    return wordAt[position];
  }

  /** The index in {@link #alternatives} of the first that starts at a position or later. */
  public int firstAlternativeFrom(int position) {
    return SortedLongs.firstAtLeast(alternativeStarts, position);
  }

  private void readWords(ByteReader in, boolean best) {
    long start = 0;
    int position = 0;
    for (int left = in.count(); left > 0; left--) {
      String text = in.text();
      byte[] phones = checked(in.bytes());
      start += in.signed();
      long end = start + in.signed();
      float root = (float) in.integer() / CONFIDENCE_STEPS;
      if (best) {
        words.add(
            new Arc(text, phones, start, end, root * root, position, position + phones.length));
        position += phones.length;
      } else {
        int from = Math.min(positionOf(start), length() - 1);
        int to = Math.max(positionOf(end), from + 1);
        alternatives.add(new Arc(text, phones, start, end, root * root, from, to));
      }
    }
  }

  private static byte[] checked(byte[] phones) {
    boolean valid = phones.length > 0;
    for (byte phone : phones) {
      valid &= phone > 0 && phone < Phones.CODES;
    }
    if (!valid) {
      throw IndexFormatException.damaged("a word has no valid phones");
    }
    return phones;
  }

  /** The position nearest to a sample, taking the phones of a word to be equally long. */
  private int positionOf(long sample) {
    int low = 0;
    int high = words.size() - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (words.get(middle).end() <= sample) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    Arc word = words.get(low);
    long inside = sample - word.start();
    long left = word.end() - sample;
    if (Math.min(inside, left) <= SNAP) {
      return inside <= left ? word.from() : word.to();
    }
    return word.from()
        + (int) Math.round(word.phones().length * (inside / ((double) inside + left)));
  }
}

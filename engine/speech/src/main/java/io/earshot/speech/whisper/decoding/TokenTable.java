package io.earshot.speech.whisper.decoding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.earshot.speech.model.ModelFiles;
import io.earshot.speech.whisper.network.WhisperConfig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The bytes of UTF-8 that each text token stands for. They are held as strings with a character for
 * each byte, since a token may be a part of a letter. Thread-safe.
 */
public final class TokenTable {
  /** The published file that it is read from. */
  public static final String FILE = "vocab.json";

  private static final int BYTES = 256;

  /** The first byte of the three that a letter takes in the scripts without spaces. */
  private static final char WIDE_LETTER = 0xE0;

  private static final Set<String> WITHOUT_SPACES =
      Set.of("zh", "yue", "ja", "th", "lo", "my", "km", "bo");

  /** The stretches that Whisper's tokenizer never joins. */
  private static final Pattern STRETCH =
      Pattern.compile("'(?:[stmd]|re|ve|ll)| ?\\p{L}+| ?\\p{N}+| ?[^\\s\\p{L}\\p{N}]+|\\s+");

  private static final Pattern MARKS = Pattern.compile("[\\p{P}\\s&&[^%&#@]]*");

  private final String[] pieces;
  private final Map<String, Integer> ids = new HashMap<>();
  private final BitSet marks = new BitSet();
  private final BitSet suppressed = new BitSet();

  /** Reads a model's. */
  public TokenTable(ModelFiles files, WhisperConfig.Special special) throws IOException {
    Map<String, Integer> written;
    try {
      written = new ObjectMapper().readValue(files.read(FILE), new TypeReference<>() {});
    } catch (JacksonException e) {
      throw files.damaged(FILE, "it is no JSON object of tokens");
    }
    pieces = new String[special.end()];
    Arrays.fill(pieces, "");
    String alphabet = alphabet();
    written.forEach(
        (text, id) -> {
          if (id >= 0 && id < pieces.length) {
            var bytes = new StringBuilder();
            text.chars().forEach(c -> bytes.append((char) (alphabet.indexOf(c) & 0xFF)));
            pieces[id] = bytes.toString();
            ids.put(pieces[id], id);
          }
        });
    if (IntStream.range(0, BYTES).anyMatch(b -> !ids.containsKey(String.valueOf((char) b)))) {
      throw files.damaged(FILE, "it lacks the tokens of single bytes");
    }
    for (int id = 0; id < pieces.length; id++) {
      marks.set(id, MARKS.matcher(decoded(pieces[id])).matches());
      suppressed.set(id, special.suppressed().contains(id));
    }
  }

  /** The token that ends a text. Those before it are text. */
  int end() {
    return pieces.length;
  }

  boolean isSuppressed(int token) {
    return suppressed.get(token);
  }

  /** Whether a token is only punctuation, or the end. */
  boolean isMark(int token) {
    return token == end() || marks.get(token);
  }

  /** Whether a token begins a written word; in a script without spaces, any whole letter does. */
  boolean beginsWord(int token, String language) {
    if (token == end() || pieces[token].isEmpty()) {
      return false;
    }
    char first = pieces[token].charAt(0);
    return first == ' ' || (first >= WIDE_LETTER && !isMark(token) && hasNoSpaces(language));
  }

  /** Whether two tokens differ at most in letter case. */
  boolean areAlike(int token, int other) {
    return token == other
        || (token < end()
            && other < end()
            && decoded(pieces[token]).indexOf('\uFFFD') < 0
            && decoded(pieces[token]).equalsIgnoreCase(decoded(pieces[other])));
  }

  /** The text of tokens in a row, without the parts of letters that are incomplete. */
  String text(IntStream tokens) {
    String bytes = tokens.mapToObj(token -> pieces[token]).collect(Collectors.joining());
    return decoded(bytes).replace("\uFFFD", "");
  }

  /** A text's tokens, by byte-pair encoding: of all neighbours, those with the lowest id join. */
  public int[] encode(String text) {
    return STRETCH
        .matcher(text)
        .results()
        .flatMap(stretch -> joined(stretch.group()).stream())
        .mapToInt(this::idOf)
        .toArray();
  }

  private List<String> joined(String stretch) {
    List<String> parts =
        new ArrayList<>(List.of(new String(stretch.getBytes(UTF_8), ISO_8859_1).split("")));
    while (true) {
      int best = -1;
      int lowest = Integer.MAX_VALUE;
      for (int i = 0; i + 1 < parts.size(); i++) {
        int id = idOf(parts.get(i) + parts.get(i + 1));
        if (id < lowest) {
          lowest = id;
          best = i;
        }
      }
      if (best < 0) {
        return parts;
      }
      parts.set(best, parts.get(best) + parts.remove(best + 1));
    }
  }

  private int idOf(String bytes) {
    return ids.getOrDefault(bytes, Integer.MAX_VALUE);
  }

  private static boolean hasNoSpaces(String language) {
    return WITHOUT_SPACES.contains(language);
  }

  private static String decoded(String bytes) {
    return new String(bytes.getBytes(ISO_8859_1), UTF_8);
  }

  /** The file writes a printable byte as itself, and the others in order from U+0100. */
  private static String alphabet() {
    var alphabet = new StringBuilder();
    for (int b = 0, next = BYTES; b < BYTES; b++) {
      boolean isPrintable = (b > ' ' && b < 0x7F) || (b > 0xA0 && b != 0xAD);
      alphabet.append((char) (isPrintable ? b : next++));
    }
    return alphabet.toString();
  }
}

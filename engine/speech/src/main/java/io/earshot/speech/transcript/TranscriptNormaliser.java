package io.earshot.speech.transcript;

import io.earshot.language.Language;
import io.earshot.language.Letters;
import io.earshot.language.Orthography;
import io.earshot.language.Pronouncer;
import io.earshot.language.Pronouncer.PronouncedWord;
import io.earshot.language.text.Scripts;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.WrittenToken;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Normalises a written transcript to spoken words, by the same rules as a query, so that the two
 * match. A recogniser that outputs written text gets its {@link Word}s from here too. It caches
 * pronunciations, and is not thread-safe.
 */
public final class TranscriptNormaliser {
  private static final int MAX_WORD_LENGTH = 64;
  private static final long SHORTEST_WORD = Segment.SAMPLE_RATE / 100;
  private static final int MAX_TOKEN_LENGTH = 256;

  /** What lies between spaces, unless it is said as a whole: "$4 billion", "AT &amp; T". */
  private static final Pattern TOKEN =
      Pattern.compile(
          "[$£€][\\d,.]++ ++(?i:thousand|[mb]illion|trillion)\\S*+"
              + "|\\S++(?: ++& ++\\p{L}{1,2}+(?!\\p{L})\\S*+){0,3}");

  /** The same in a language that is searched by letters: "10 000", "50 %". */
  private static final Pattern TOKEN_BY_LETTERS =
      Pattern.compile("\\S++(?:(?:" + Letters.SPACE_IN_AMOUNT + ")\\S++){0,5}");

  /** Two pieces of one number, with a space where they were cut. */
  private static final Pattern CUT_NUMBER = Pattern.compile("\\d(?: [.,]?|[.,] )\\d");

  private static final long MAX_PAUSE_IN_TOKEN = Segment.SAMPLE_RATE;

  private static final Pattern PLAIN_TOKEN =
      Pattern.compile("[$£€][\\d,.]++ (?:thousand|[mb]illion|trillion)\\S*|\\S+");
  private static final Pattern BLANK = Pattern.compile(Markup.BLANK);
  private static final Pattern OPENING = Pattern.compile("[\\p{Ps}\\p{Pi}¿¡]+|>+");
  private static final Pattern CLOSING = Pattern.compile("[.,;:!?…。、，！？：；」』）،؟।]+");
  private static final Pattern NOT_A_LETTER = Pattern.compile("[^\\p{L}\\p{N}]");

  private final Pronouncer pronouncer;
  private final Orthography orthography;
  private final boolean isByLetters;
  private final Pattern wholeToken;
  private final Map<String, Spelling> known = new HashMap<>();

  /** A token and its spoken words, of which punctuation has none. */
  private record Spelling(String text, List<PronouncedWord> words) {

    Spelling between(String before, String after) {
      String whole = before + text + after;
      return new Spelling(
          (whole.startsWith(" ") ? " " : "") + Markup.printable(whole, MAX_TOKEN_LENGTH), words);
    }
  }

  /** Pronounces with the language's lexicon, and other words from their spelling. */
  public TranscriptNormaliser(Language language) {
    pronouncer = new Pronouncer(language);
    orthography = language.orthography();
    isByLetters = language.letters() != null;
    wholeToken = isByLetters ? TOKEN_BY_LETTERS : TOKEN;
  }

  /**
   * The words of passages in a row, such as a recogniser's tokens. Unlike {@link #say(Passage)} on
   * each, it keeps punctuation that stands alone, and reads "$4.5" and "billion" as one amount.
   */
  public List<Word> say(List<Passage> passages) {
    boolean isCased = isCased(passages);
    return joined(passages).stream().flatMap(one -> say(one, isCased).stream()).toList();
  }

  /** Whether there are small letters, so that capitals mean something. */
  public static boolean isCased(List<Passage> passages) {
    return passages.stream().anyMatch(one -> one.text().chars().anyMatch(Character::isLowerCase));
  }

  /** The passages in their order, with those that are one written token made one. */
  public List<Passage> joined(List<Passage> passages) {
    boolean isUnspaced =
        isByLetters && passages.stream().anyMatch(one -> Scripts.hasUnspaced(one.text()));
    List<Passage> joined = new ArrayList<>();
    for (Passage next : passages) {
      int last = joined.size() - 1;
      Passage whole = last < 0 ? null : asOne(joined.get(last), next, isUnspaced);
      if (whole == null) {
        joined.add(next);
      } else {
        joined.set(last, whole);
      }
    }
    return joined;
  }

  private @Nullable Passage asOne(Passage first, Passage next, boolean isUnspaced) {
    String head = first.text().stripTrailing();
    String tail = next.text().strip();
    if (head.length() > MAX_TOKEN_LENGTH) {
      return null;
    } else if (CLOSING.matcher(tail).matches()) {
      return new Passage(
          first.start(), first.end(), head + tail, first.confidence(), first.speaker());
    } else if (next.start() - first.end() > MAX_PAUSE_IN_TOKEN
        || !Objects.equals(first.speaker(), next.speaker())) {
      return null;
    }
    boolean touches = isUnspaced && spans(CUT_NUMBER, head, tail);
    return touches || spans(wholeToken, head, tail)
        ? new Passage(
            first.start(),
            Math.max(first.end(), next.end()),
            head + (touches ? "" : " ") + tail,
            Math.min(first.confidence(), next.confidence()),
            first.speaker())
        : null;
  }

  private static boolean spans(Pattern pattern, String head, String tail) {
    return pattern
        .matcher(head + " " + tail)
        .results()
        .anyMatch(found -> found.start() < head.length() && found.end() > head.length() + 1);
  }

  /**
   * The likeliest words of a passage, which share its time by their numbers of phones. Each takes
   * at least 10 ms, even if that leads past the end. A word in another script has no phones. Each
   * has its {@link Word#token}, unless that would add nothing to its spelling.
   */
  public List<Word> say(Passage passage) {
    return say(passage, isCased(List.of(passage)));
  }

  /** The same, for a passage of a text that {@link #isCased} or is not. */
  public List<Word> say(Passage passage, boolean isCased) {
    List<Spelling> tokens = tokens(passage.text(), isCased);
    long total =
        tokens.stream()
            .flatMap(token -> token.words().stream())
            .mapToLong(PronouncedWord::length)
            .sum();
    List<Word> words = new ArrayList<>();
    long start = passage.start();
    long done = 0;
    for (Spelling token : tokens) {
      int first = words.size();
      for (PronouncedWord word : token.words()) {
        done += word.length();
        long share = passage.start() + (passage.end() - passage.start()) * done / total;
        long end = Math.max(share, start + SHORTEST_WORD);
        words.add(new Word(word.word(), word.phones(), start, end, passage.confidence()));
        start = end;
      }
      var written =
          new WrittenToken(token.text(), words.get(first).start(), start, passage.speaker());
      if (!written.equals(words.get(first).written())) {
        words.subList(first, words.size()).replaceAll(word -> word.withToken(written));
      }
    }
    return words;
  }

  /** The tokens that are spoken. Punctuation that stands alone joins one beside it. */
  private List<Spelling> tokens(String text, boolean isCased) {
    List<Spelling> tokens = new ArrayList<>();
    var opening = new StringBuilder();
    Matcher piece = wholeToken.matcher(BLANK.matcher(text).replaceAll(" "));
    for (int end = 0; piece.find(); end = piece.end()) {
      String written = piece.group();
      if (isByLetters && Scripts.hasUnspaced(written)) {
        // Such a script shows only the spaces that it was written with.
        String before = opening.isEmpty() && piece.start() > 0 ? " " : opening.toString();
        for (String part : Scripts.pieces(written)) {
          Spelling own = spell(part);
          if (!own.words().isEmpty()) {
            tokens.add(own.between(before, ""));
          }
          before = own.words().isEmpty() ? before + part : "";
        }
        opening.setLength(0);
        continue;
      }
      Spelling next = known.computeIfAbsent(written, this::spell);
      String initials = isCased ? orthography.withInitials(written) : written;
      next = initials.equals(written) ? next : new Spelling(next.text(), spell(initials).words());
      int last = tokens.size() - 1;
      if (!next.words().isEmpty()) {
        tokens.add(opening.isEmpty() ? next : next.between(opening.toString(), ""));
        opening.setLength(0);
      } else if (last < 0 || !opening.isEmpty() || opens(next.text(), tokens.get(last).text())) {
        opening.append(next.text()).append(' ');
      } else {
        // A wide gap is where the description of a sound was.
        boolean touches = piece.start() - end > 1 && CLOSING.matcher(next.text()).matches();
        tokens.set(last, tokens.get(last).between("", (touches ? "" : " ") + next.text()));
      }
    }
    return tokens;
  }

  /** A dash after a sentence starts another speaker's. */
  private static boolean opens(String marks, String before) {
    return OPENING.matcher(marks).matches()
        || ("-–—".contains(marks) && ".!?…".indexOf(before.charAt(before.length() - 1)) >= 0);
  }

  private Spelling spell(String written) {
    List<PronouncedWord> said =
        PLAIN_TOKEN
            .matcher(orthography.plain(written).toLowerCase(Locale.ROOT))
            .results()
            .flatMap(token -> say(token.group()).stream())
            .toList();
    return new Spelling(Markup.printable(written, MAX_TOKEN_LENGTH), said);
  }

  private List<PronouncedWord> say(String token) {
    List<PronouncedWord> said = new ArrayList<>();
    if (token.length() <= MAX_WORD_LENGTH) {
      for (String word : orthography.forms(token).get(0).items()) {
        pronouncer.pronounce(word).stream().limit(1).forEach(form -> said.addAll(form.items()));
      }
    }
    String letters = NOT_A_LETTER.matcher(token).replaceAll("");
    if (said.isEmpty() && !letters.isEmpty()) {
      int[] kept = letters.codePoints().limit(MAX_WORD_LENGTH).toArray();
      said.add(new PronouncedWord(new String(kept, 0, kept.length), ""));
    }
    return said;
  }
}

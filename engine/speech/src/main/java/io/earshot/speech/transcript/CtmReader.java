package io.earshot.speech.transcript;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads NIST's CTM: {@code recording channel start duration word [confidence [type speaker]]} on
 * each line.
 */
final class CtmReader {
  private static final int MAX_RECORDINGS = 10_000;
  private static final int MAX_CHANNELS = 64;
  private static final Pattern SPACES = Pattern.compile(" +");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++[.,]?\\d*+|[.,]\\d++)([eE][-+]?\\d++)?");
  private static final Pattern CHANNEL = Pattern.compile("\\d{1,2}|[a-zA-Z]");
  private static final Pattern NO_CONFIDENCE = Pattern.compile("(?i)<?na>?|nan|null|-|\\*");

  /** What NIST's longer lines have after the confidence: the word's type, then its speaker. */
  private static final Pattern TYPE_AND_SPEAKER =
      Pattern.compile(
          "(?i)(?:lex|frag|fp|(?:un|for|non)-lex|misc|noscore|<?na>?) ++(?!(?:null|unknown|<?na>?)(?!\\S))(\\S++)");

  /** The fillers of Kaldi, Sphinx and NIST, and the number of a pronunciation. */
  private static final Pattern UNSPOKEN =
      Pattern.compile("^(?:[<\\[{%!+].*[^\\d]|@|SIL)$|\\(\\d+\\)$");

  private final StringBuilder source = new StringBuilder();
  private final NavigableMap<Integer, List<Passage>> channels = new TreeMap<>();
  private boolean inLaterAlternative;

  private CtmReader() {}

  static List<WrittenTranscript> read(List<String> lines) throws UnreadableTranscriptException {
    Map<String, CtmReader> recordings = new LinkedHashMap<>();
    for (int i = 0; i < lines.size(); i++) {
      if (isComment(lines.get(i))) {
        continue;
      }
      String[] fields = fields(lines.get(i));
      if (recordings.isEmpty() && !hasTimes(fields) && !anyHasTimes(lines)) {
        throw UnreadableTranscriptException.unknownFormat();
      }
      recordings.computeIfAbsent(fields[0], name -> new CtmReader()).add(i + 1, fields);
      if (recordings.size() > MAX_RECORDINGS) {
        throw UnreadableTranscriptException.pastLimit(MAX_RECORDINGS + " recordings");
      }
    }
    if (recordings.isEmpty()) {
      throw UnreadableTranscriptException.empty();
    }
    return recordings.entrySet().stream().map(e -> e.getValue().finish(e.getKey())).toList();
  }

  private void add(int line, String[] fields) throws UnreadableTranscriptException {
    source.append(String.join(" ", fields)).append('\n');
    String word = fields.length < 5 ? "" : fields[4];
    if (word.toUpperCase(Locale.ROOT).matches("<ALT(_BEGIN|_END)?>")) {
      inLaterAlternative = word.equalsIgnoreCase("<ALT>");
      return;
    }
    if (!hasTimes(fields)) {
      throw UnreadableTranscriptException.at(
          line, "write it as 'recording channel start duration word', with times in seconds");
    }
    double confidence = fields.length > 5 ? number(fields[5]) : 1;
    if (Double.isNaN(confidence) && !NO_CONFIDENCE.matcher(fields[5]).matches()) {
      throw UnreadableTranscriptException.at(
          line, "the confidence after the word is not a number; give each word a line of its own");
    }
    double start = number(fields[2]);
    String said = inLaterAlternative ? "" : UNSPOKEN.matcher(word).replaceFirst("");
    Matcher rest = TYPE_AND_SPEAKER.matcher(fields.length > 6 ? fields[6] : "");
    String speaker = rest.lookingAt() ? rest.group(1) : "";
    channels
        .computeIfAbsent(channel(line, fields[1]), number -> new ArrayList<>())
        .add(Passage.of(line, start, start + number(fields[3]), said, confidence).saidBy(speaker));
  }

  private WrittenTranscript finish(String name) {
    List<List<Passage>> all = new ArrayList<>();
    int last = channels.isEmpty() ? 1 : channels.lastKey();
    for (int number = channels.containsKey(0) ? 0 : 1; number <= last; number++) {
      all.add(channels.getOrDefault(number, List.of()));
    }
    return WrittenTranscript.of(TranscriptFormat.CTM, name, source.toString().getBytes(UTF_8), all);
  }

  private int channel(int line, String field) throws UnreadableTranscriptException {
    if (CHANNEL.matcher(field).matches()) {
      char first = Character.toUpperCase(field.charAt(0));
      int number = first >= 'A' ? first - 'A' + 1 : Integer.parseInt(field);
      int highest = channels.isEmpty() ? number : Math.max(number, channels.lastKey());
      if (highest + (number == 0 || channels.containsKey(0) ? 1 : 0) <= MAX_CHANNELS) {
        return number;
      }
    }
    throw UnreadableTranscriptException.at(
        line, "the channel must be a letter, or a number up to " + MAX_CHANNELS);
  }

  private static boolean isComment(String line) {
    return line.isEmpty() || line.startsWith(";;") || line.startsWith("# ");
  }

  private static String[] fields(String line) {
    return SPACES.split(line, 7);
  }

  private static boolean anyHasTimes(List<String> lines) {
    return lines.stream().anyMatch(line -> hasTimes(fields(line)));
  }

  private static boolean hasTimes(String[] fields) {
    return fields.length >= 5 && !Double.isNaN(number(fields[2]) + number(fields[3]));
  }

  private static double number(String field) {
    return NUMBER.matcher(field).matches()
        ? Double.parseDouble(field.replace(',', '.'))
        : Double.NaN;
  }
}

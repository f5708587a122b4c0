package io.earshot.speech.transcript;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds who speaks in one file's cues, from WebVTT's voice tags and from names before a colon. Each
 * becomes a mark in the text, which outlives the removal of markup and of repeated lines. A speaker
 * holds until the next mark or the end of the cue.
 */
final class CaptionSpeakers {
  /**
   * A speaker's number between two SUB characters, which {@link TranscriptReader} keeps out of
   * text.
   */
  static final Pattern MARK = Pattern.compile("\\x1a(\\d++)\\x1a");

  private static final Pattern VOICE =
      Pattern.compile("<v(?:\\.[^ <>\\n]{0,200}+)?(?: ([^<>\\n]{0,200}+))?>|</v>");
  private static final Pattern NAME =
      Pattern.compile(
          "(?m)^[-–—> ]*+((?:\\x1a\\d++\\x1a *+){0,2}+)[-–—> ]*+"
              + "(\\p{Lu}[\\p{L}\\d_.'’-]{0,30}+(?: [\\p{Lu}\\d#][\\p{L}\\d_.'’-]{0,30}+){0,2})"
              + " *+:(?!\\S)");

  /**
   * Anything short before a colon at a cue's start, as meeting programs write people's own labels.
   */
  private static final Pattern LABEL =
      Pattern.compile("^[-–—> ]*+([^\\n:!?<\\x1a]{1,80}+):(?!\\S)");

  /** The prefix with which subtitles mark a change of speaker. */
  private static final Pattern OTHER_SPEAKER = Pattern.compile("\\n(?=[-–—] ?\\p{L}|>>)");

  private final List<String> names = new ArrayList<>();
  private final Map<String, String> marks = new HashMap<>();

  /** One speaker's words. The speaker is empty if it is not known. */
  private record Turn(String speaker, StringBuilder text) {

    long length() {
      return text.codePoints().filter(c -> !Character.isWhitespace(c)).count();
    }
  }

  /** Puts marks for the voice tags of a cue that still has its markup. */
  String markVoices(String text) {
    return VOICE
        .matcher(text)
        .replaceAll(tag -> mark(tag.group(1) == null ? "" : Markup.plain(tag.group(1))));
  }

  /**
   * Words before a colon are a name if they are in capitals or numbered, or start several lines. A
   * voice tag before them wins.
   */
  List<Caption> markNames(List<Caption> written) {
    List<Caption> cues = markLabels(written);
    Map<String, Integer> uses = new HashMap<>();
    for (Caption cue : cues) {
      NAME.matcher(cue.text()).results().forEach(tag -> uses.merge(tag.group(2), 1, Integer::sum));
    }
    uses.entrySet().removeIf(use -> use.getValue() == 1 && !isClearlyAName(use.getKey()));
    List<Caption> marked = new ArrayList<>();
    for (Caption cue : cues) {
      String text =
          NAME.matcher(cue.text())
              .replaceAll(tag -> uses.containsKey(tag.group(2)) ? markFor(tag) : "$0");
      if (!text.equals(cue.text())) {
        text = OTHER_SPEAKER.matcher(text).replaceAll("\n" + mark(""));
      }
      marked.add(cue.withText(text));
    }
    return marked;
  }

  /** If most cues start with a label, and labels recur, each is a name whatever it looks like. */
  private List<Caption> markLabels(List<Caption> cues) {
    List<String> labels =
        cues.stream()
            .flatMap(cue -> LABEL.matcher(cue.text()).results())
            .map(label -> label.group(1).strip())
            .toList();
    if (2 * labels.size() <= cues.size() || Set.copyOf(labels).size() == labels.size()) {
      return cues;
    }
    return cues.stream()
        .map(
            cue -> {
              String text = LABEL.matcher(cue.text()).replaceFirst(label -> mark(label.group(1)));
              return text.equals(cue.text())
                  ? cue
                  : cue.withText(OTHER_SPEAKER.matcher(text).replaceAll("\n" + mark("")));
            })
        .toList();
  }

  /**
   * The passages of a cue, given as the parts that have times of their own. The speakers of one
   * part share its time by the lengths of their texts.
   */
  List<Passage> turns(List<Caption> parts) throws UnreadableTranscriptException {
    List<Passage> passages = new ArrayList<>();
    String speaker = "";
    for (Caption part : parts) {
      List<Turn> turns = new ArrayList<>();
      Matcher mark = MARK.matcher(part.text());
      int from = 0;
      for (; mark.find(); from = mark.end()) {
        add(turns, speaker, part.text().substring(from, mark.start()));
        speaker = names.get(Integer.parseInt(mark.group(1)));
      }
      add(turns, speaker, part.text().substring(from));
      share(part, turns, passages);
    }
    return passages;
  }

  /** The mark that holds at the end of a text, or nothing. */
  static String lastMark(String text) {
    return MARK.matcher(text).results().map(MatchResult::group).reduce("", (a, b) -> b);
  }

  private static void add(List<Turn> turns, String speaker, String text) {
    Turn last = turns.isEmpty() ? null : turns.get(turns.size() - 1);
    if (last != null && (text.isBlank() || last.speaker().equals(speaker))) {
      last.text().append(text);
    } else if (!text.isBlank()) {
      turns.add(new Turn(speaker, new StringBuilder(text)));
    }
  }

  private static void share(Caption part, List<Turn> turns, List<Passage> passages)
      throws UnreadableTranscriptException {
    Passage whole = Passage.of(part.line(), part.start(), part.end(), "", 1);
    if (turns.isEmpty()) {
      passages.add(whole);
    }
    long total = turns.stream().mapToLong(Turn::length).sum();
    long done = 0;
    long start = whole.start();
    for (Turn turn : turns) {
      done += turn.length();
      long end = whole.start() + (whole.end() - whole.start()) * done / total;
      passages.add(
          new Passage(start, end, turn.text().toString().strip(), 1).saidBy(turn.speaker()));
      start = end;
    }
  }

  private String markFor(MatchResult name) {
    String voice = lastMark(name.group(1));
    return voice.isEmpty() || voice.equals(mark("")) ? mark(name.group(2)) : voice;
  }

  private String mark(String name) {
    return marks.computeIfAbsent(
        name.strip(),
        added -> {
          names.add(added);
          return "\u001a" + (names.size() - 1) + "\u001a";
        });
  }

  private static boolean isClearlyAName(String tag) {
    return tag.equals(tag.toUpperCase(Locale.ROOT)) || tag.matches("Speaker.*\\d");
  }
}

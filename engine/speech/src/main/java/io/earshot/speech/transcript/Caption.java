package io.earshot.speech.transcript;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A cue as a subtitle file has it: the line of its times, those in seconds, and its text. */
record Caption(int line, double start, double end, String text) {
  /** A time, with or without its hours. */
  static final String TIME = "(?:\\d{1,4}:)?\\d{1,3}:\\d{1,2}(?:[,.]\\d{1,9})?";

  /** The time that WebVTT may put before a word. */
  static final Pattern WORD_TIME = Pattern.compile("<(" + TIME + ")>");

  static double seconds(String time) {
    double seconds = 0;
    for (String part : time.replace(',', '.').split(":", -1)) {
      seconds = 60 * seconds + Double.parseDouble(part);
    }
    return seconds;
  }

  Caption withText(String other) {
    return new Caption(line, start, end, other);
  }

  /** The time before a word, kept inside the cue and no earlier than the time before it. */
  double timeOf(Matcher wordTime, double earliest) {
    return Math.min(end, Math.max(earliest, seconds(wordTime.group(1))));
  }
}

package io.earshot.speech.transcript;

import io.earshot.language.text.Scripts;
import io.earshot.speech.Segment;
import java.io.IOException;
import java.text.BreakIterator;
import java.util.List;
import java.util.Locale;

/** The formats that group words into lines, for people. */
final class Captions {
  private static final int LINE_CHARACTERS = 42;

  /** Less than two full lines, so that there is nearly always a space to break at. */
  private static final int SUBTITLE_CHARACTERS = 74;

  private static final int SUBTITLE_SECONDS = 7;
  private static final int PARAGRAPH_CHARACTERS = 400;
  private static final int PARAGRAPH_SECONDS = 30;

  private Captions() {}

  static void writeText(RecordingTranscript transcript, Appendable out) throws IOException {
    for (Cue cue : Cue.split(transcript, PARAGRAPH_SECONDS, PARAGRAPH_CHARACTERS)) {
      out.append(label(transcript, cue)).append(cue.text()).append('\n');
    }
  }

  static void writeWebVtt(RecordingTranscript transcript, Appendable out) throws IOException {
    out.append("WEBVTT\n\n");
    for (Cue cue : subtitles(transcript)) {
      out.append(times(cue, '.'));
      if (cue.speaker() != null) {
        out.append("<v " + forWebVtt(cue.speaker()) + ">");
      } else if (transcript.channels().size() > 1) {
        out.append("<v Channel " + cue.channel() + ">");
      }
      out.append(forWebVtt(wrapped(cue.text()))).append("\n\n");
    }
  }

  static void writeSubRip(RecordingTranscript transcript, Appendable out) throws IOException {
    int number = 0;
    for (Cue cue : subtitles(transcript)) {
      out.append(++number + "\n").append(times(cue, ','));
      out.append(forSubRip(label(transcript, cue) + wrapped(cue.text()))).append("\n\n");
    }
  }

  private static String forWebVtt(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  /** SubRip has no escapes, and players obey both tags and overrides in braces. */
  private static String forSubRip(String text) {
    return text.replace('<', '‹').replace('>', '›').replace('{', '(').replace('}', ')');
  }

  private static List<Cue> subtitles(RecordingTranscript transcript) {
    return Cue.split(transcript, SUBTITLE_SECONDS, SUBTITLE_CHARACTERS);
  }

  private static String label(RecordingTranscript transcript, Cue cue) {
    return (transcript.channels().size() > 1 ? "[" + cue.channel() + "] " : "")
        + (cue.speaker() == null ? "" : cue.speaker() + ": ");
  }

  /** Breaks a text that is too long for one line at the space or break nearest its middle. */
  private static String wrapped(String text) {
    int middle = text.length() / 2;
    if (Scripts.hasUnspaced(text) && Scripts.width(text) > LINE_CHARACTERS) {
      // Thai's rules are the usual ones, with a dictionary for Thai.
      BreakIterator breaks = BreakIterator.getLineInstance(Locale.forLanguageTag("th"));
      breaks.setText(text);
      int at = breaks.following(middle - 1);
      return (text.substring(0, at).strip() + '\n' + text.substring(at)).strip();
    }
    int before = text.lastIndexOf(' ', middle);
    int after = text.indexOf(' ', middle);
    int space = after < 0 || (before >= 0 && middle - before <= after - middle) ? before : after;
    return text.length() <= LINE_CHARACTERS || space < 0
        ? text
        : text.substring(0, space) + '\n' + text.substring(space + 1);
  }

  private static String times(Cue cue, char point) {
    return clock(cue.start(), point) + " --> " + clock(cue.end(), point) + "\n";
  }

  private static String clock(long sample, char point) {
    long millis = sample * 1000 / Segment.SAMPLE_RATE;
    long seconds = millis / 1000;
    return String.format(
        Locale.ROOT,
        "%02d:%02d:%02d%c%03d",
        seconds / 3600,
        seconds / 60 % 60,
        seconds % 60,
        point,
        millis % 1000);
  }
}

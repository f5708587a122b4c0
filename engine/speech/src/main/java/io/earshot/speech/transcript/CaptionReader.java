package io.earshot.speech.transcript;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads SubRip and WebVTT. A cue runs from its times to the next cue's, because real files have
 * blank lines inside cues, and none between them.
 */
final class CaptionReader {
  private static final Pattern TIMES =
      Pattern.compile("(%1$s) *--> *(%1$s)(?: .*)?".formatted(Caption.TIME));
  private static final Pattern MEANT_AS_TIMES =
      Pattern.compile("[^ :]*+:[^ ]*? *+-{1,3}>|\\d++:\\d++:\\d++[,.]\\d");
  private static final Pattern NUMBER = Pattern.compile("\\d+");
  private static final Pattern OTHER_BLOCK = Pattern.compile("NOTE( .*)?|STYLE|REGION");

  private final List<String> lines;
  private final boolean isWebVtt;
  private final List<Caption> cues = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();

  private CaptionReader(List<String> lines, boolean isWebVtt) {
    this.lines = lines;
    this.isWebVtt = isWebVtt;
  }

  static List<Passage> readSubRip(List<String> lines) throws UnreadableTranscriptException {
    return new CaptionReader(lines, false).read();
  }

  static List<Passage> readWebVtt(List<String> lines) throws UnreadableTranscriptException {
    return new CaptionReader(lines, true).read();
  }

  private List<Passage> read() throws UnreadableTranscriptException {
    boolean inOtherBlock = false;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.isEmpty()) {
        inOtherBlock = false;
      } else if (isTimes(i)) {
        inOtherBlock = false;
        startCue(i);
      } else if (inOtherBlock || (isWebVtt && (cues.isEmpty() || startsOtherBlock(i)))) {
        inOtherBlock = true;
      } else if (!isCueName(i)) {
        addText(i);
      }
    }
    endCue();
    return CaptionText.spoken(cues);
  }

  private void startCue(int i) throws UnreadableTranscriptException {
    Matcher times = TIMES.matcher(lines.get(i));
    if (!times.matches()) {
      throw timesExpected(i);
    }
    endCue();
    cues.add(
        new Caption(i + 1, Caption.seconds(times.group(1)), Caption.seconds(times.group(2)), ""));
  }

  private void addText(int i) throws UnreadableTranscriptException {
    boolean afterCue = followsBlank(i) && (cues.isEmpty() || text.length() > 0);
    if (afterCue && NUMBER.matcher(lines.get(i)).matches() && !followsBlank(i + 2)) {
      throw timesExpected(i + 1);
    }
    if (cues.isEmpty()) {
      throw timesExpected(i);
    }
    Passage.checkLength(i + 1, text.append(lines.get(i)).append('\n'));
  }

  private void endCue() {
    if (!cues.isEmpty()) {
      cues.add(cues.remove(cues.size() - 1).withText(text.toString()));
    }
    text.setLength(0);
  }

  private boolean startsOtherBlock(int i) {
    return followsBlank(i) && OTHER_BLOCK.matcher(lines.get(i)).matches();
  }

  /** A number or a name before the times, unless it is all the text of the cue before. */
  private boolean isCueName(int i) {
    boolean isNumber = NUMBER.matcher(lines.get(i)).matches();
    if (isTimes(i + 1)) {
      return followsBlank(i) ? isWebVtt || isNumber : !isWebVtt && isNumber;
    }
    // Line ends that were converted twice put a blank line after every line.
    boolean mayStartCue = followsBlank(i) && (cues.isEmpty() || text.length() > 0);
    return isNumber && mayStartCue && followsBlank(i + 2) && isTimes(i + 2);
  }

  private boolean isTimes(int i) {
    return i < lines.size()
        && (MEANT_AS_TIMES.matcher(lines.get(i)).lookingAt()
            || ((followsBlank(i) || cues.isEmpty()) && i > 0 && lines.get(i).contains("-->")));
  }

  private boolean followsBlank(int i) {
    return i == 0 || i > lines.size() || lines.get(i - 1).isEmpty();
  }

  private UnreadableTranscriptException timesExpected(int i) {
    return UnreadableTranscriptException.at(
        i + 1,
        "a cue's times belong here; write them as '00:01:02%1$s500 --> 00:01:04%1$s000'"
            .formatted(isWebVtt ? "." : ","));
  }
}

package io.earshot.ingest.channels;

import io.earshot.speech.Segment;
import io.earshot.speech.transcript.Passage;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Gives cues that are spoken over others a channel of their own. A channel's words follow one
 * another, so on one channel either their times or their phrases would be wrong.
 */
public final class SimultaneousSpeech {
  /** How late a cue's words may start, so that the cue before has time to end. */
  public static final long MAX_DELAY = Segment.SAMPLE_RATE;

  private static final int MAX_CHANNELS = 8;

  /** Faster than anyone speaks. */
  private static final int MAX_CHARACTERS_PER_SECOND = 30;

  private SimultaneousSpeech() {}

  /** One list for each channel, given passages in order of their starts. */
  public static List<List<Passage>> apart(List<Passage> passages) {
    List<List<Passage>> channels = new ArrayList<>(List.of(new ArrayList<>()));
    for (Passage next : passages) {
      int free = 0;
      while (free < channels.size()
          && free < MAX_CHANNELS - 1
          && !canFollow(channels.get(free), next)) {
        free++;
      }
      if (free == channels.size()) {
        channels.add(new ArrayList<>());
      }
      channels.get(free).add(next);
    }
    return channels;
  }

  /** A subtitle often stays on the screen long after its words, while the next ones are said. */
  private static boolean canFollow(List<Passage> channel, Passage next) {
    if (channel.isEmpty()) {
      return true;
    }
    Passage last = channel.get(channel.size() - 1);
    double seconds = (double) (next.start() + MAX_DELAY - last.start()) / Segment.SAMPLE_RATE;
    return last.end() - next.start() <= 2 * MAX_DELAY
        || !last.text().contains(" ")
        || (Objects.equals(last.speaker(), next.speaker())
            && last.text().length() <= seconds * MAX_CHARACTERS_PER_SECOND);
  }
}

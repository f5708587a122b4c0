package io.earshot.ingest.channels;

import io.earshot.catalog.RecordingStatus;
import io.earshot.speech.Word;
import io.earshot.speech.transcript.Passage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Sorts the passages of a transcript that names no channels onto those of its audio, by the roles
 * and by where words were heard. Otherwise one side of a call would get the other's words.
 */
public final class SpeakingChannels {
  private final RecordingStatus recording;
  private final List<NavigableMap<Long, Word>> heard = new ArrayList<>();

  public SpeakingChannels(RecordingStatus recording, List<List<Word>> words) {
    this.recording = recording;
    for (List<Word> channel : words) {
      NavigableMap<Long, Word> byEnd = new TreeMap<>();
      channel.forEach(word -> byEnd.put(word.end(), word));
      heard.add(byEnd);
    }
  }

  /** One list for each channel, given passages in order of their starts. */
  public List<List<Passage>> apart(List<Passage> passages) {
    Map<String, Integer> bySpeaker = new HashMap<>();
    passages.stream()
        .filter(passage -> passage.speaker() != null)
        .collect(Collectors.groupingBy(passage -> String.valueOf(passage.speaker())))
        .forEach((speaker, own) -> bySpeaker.put(speaker, channelOf(speaker, own)));
    List<List<Passage>> channels = new ArrayList<>();
    heard.forEach(channel -> channels.add(new ArrayList<>()));
    int last = 0;
    for (Passage passage : passages) {
      String speaker = passage.speaker();
      if (speaker != null) {
        last = Objects.requireNonNull(bySpeaker.get(speaker));
      } else {
        // A phrase stays together while the other side says a word into it.
        int busiest = busiest(List.of(passage));
        last = speech(busiest, passage) > 2 * speech(last, passage) ? busiest : last;
      }
      channels.get(last).add(passage);
    }
    return channels;
  }

  private int channelOf(String speaker, List<Passage> own) {
    return IntStream.range(0, heard.size())
        .filter(channel -> speaker.equalsIgnoreCase(recording.roleOf(channel + 1)))
        .findFirst()
        .orElseGet(() -> busiest(own));
  }

  private int busiest(List<Passage> passages) {
    return IntStream.range(0, heard.size())
        .boxed()
        .max(
            Comparator.comparingLong(
                channel -> passages.stream().mapToLong(one -> speech(channel, one)).sum()))
        .orElseThrow();
  }

  /** The samples of the passage in which the channel has words. */
  private long speech(int channel, Passage passage) {
    long samples = 0;
    for (Word word : heard.get(channel).tailMap(passage.start(), false).values()) {
      if (word.start() >= passage.end()) {
        break;
      }
      samples += Math.min(word.end(), passage.end()) - Math.max(word.start(), passage.start());
    }
    return samples;
  }
}

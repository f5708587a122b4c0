package io.earshot.speech.transcript;

import java.util.List;

/**
 * One recording's transcript, as imported from another tool.
 *
 * @param name what a CTM file calls the recording; empty for the other formats
 * @param source a file of this recording alone: its lines of a CTM file, or else the whole file
 * @param channels the passages of each channel, in the file's order
 * @param backward how many of them the file had ending before their start
 */
public record WrittenTranscript(
    TranscriptFormat format,
    String name,
    byte[] source,
    List<List<Passage>> channels,
    int backward) {
  /** Takes a passage that ends before it starts, as Whisper writes some, to end at its start. */
  static WrittenTranscript of(
      TranscriptFormat format, String name, byte[] source, List<List<Passage>> channels) {
    long backward =
        channels.stream().flatMap(List::stream).filter(one -> one.end() < one.start()).count();
    return new WrittenTranscript(
        format,
        name,
        source,
        channels.stream()
            .map(channel -> channel.stream().map(WrittenTranscript::forward).toList())
            .toList(),
        (int) backward);
  }

  private static Passage forward(Passage one) {
    return one.end() >= one.start()
        ? one
        : new Passage(one.start(), one.start(), one.text(), one.confidence(), one.speaker());
  }

  /** The sample after its last passage. */
  public long end() {
    return channels.stream().flatMap(List::stream).mapToLong(Passage::end).max().orElse(0);
  }
}

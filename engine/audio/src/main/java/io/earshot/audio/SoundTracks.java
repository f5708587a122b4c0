package io.earshot.audio;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file's sound tracks side by side, as the channels of one recording. */
final class SoundTracks implements AudioReader.Sound {
  private final List<AudioReader> tracks = new ArrayList<>();
  private final List<String> leftOut;

  /** Takes the main track, and the warnings about those that are not to be read. */
  SoundTracks(AudioReader main, List<String> leftOut) {
    tracks.add(main);
    this.leftOut = new ArrayList<>(leftOut);
  }

  void add(AudioReader track) {
    tracks.add(track);
  }

  void leaveOut(String warning) {
    leftOut.add(warning);
  }

  @Override
  public int channels() {
    return tracks.stream().mapToInt(AudioReader::channels).sum();
  }

  @Override
  public OptionalDouble estimatedSeconds() {
    return tracks.stream().flatMapToDouble(track -> track.estimatedSeconds().stream()).max();
  }

  @Override
  public double statedSeconds() {
    return tracks.stream().mapToDouble(AudioReader::statedSeconds).max().orElse(0);
  }

  @Override
  public List<String> dateTags() {
    return tracks.get(0).dateTags();
  }

  @Override
  public List<String> warnings() {
    return Stream.concat(
            leftOut.stream(), tracks.stream().flatMap(track -> track.warnings().stream()))
        .distinct()
        .toList();
  }

  /** A track that ends before the others goes on as silence. */
  @Override
  public short @Nullable [][] read() throws IOException {
    List<short[]> channels = new ArrayList<>();
    for (AudioReader track : tracks) {
      AudioBlock block = track.read();
      for (int channel = 0; channel < track.channels(); channel++) {
        channels.add(block == null ? new short[0] : block.samples(channel));
      }
    }
    int length = channels.stream().mapToInt(samples -> samples.length).max().orElse(0);
    return length == 0
        ? null
        : channels.stream().map(samples -> Arrays.copyOf(samples, length)).toArray(short[][]::new);
  }

  @Override
  public void close() throws IOException {
    for (AudioReader track : tracks) {
      track.close();
    }
  }
}

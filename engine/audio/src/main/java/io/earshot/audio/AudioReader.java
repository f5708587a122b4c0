package io.earshot.audio;

import io.earshot.audio.ffmpeg.AudioTracks;
import io.earshot.audio.source.ByteSource;
import io.earshot.audio.source.Headerless;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Reads a recording as blocks of one second at 16 kHz. The format is detected from the content, or
 * from the name if it is {@link Headerless}. Blocks are contiguous: damaged audio becomes silence,
 * so later times stay right. Not thread-safe.
 */
public final class AudioReader implements Closeable {
  /** The rate of every block, whatever the source's. */
  public static final int SAMPLE_RATE = 16_000;

  /** Blocks of the channels as the source has them. */
  interface Sound extends Closeable {
    int channels();

    OptionalDouble estimatedSeconds();

    double statedSeconds();

    List<String> dateTags();

    List<String> warnings();

    /** The next block of each channel, or null at the end. */
    short @Nullable [][] read() throws IOException;
  }

  private final Sound track;
  private final Queue<short[][]> readAhead = new ArrayDeque<>();
  private final ChannelMode mode;
  private final ChannelMixer mixer;
  private long position;

  private AudioReader(Sound track, ChannelMode wanted) throws IOException {
    this.track = track;
    this.mixer = new ChannelMixer(track.channels());
    this.mode = wanted == ChannelMode.AUTO ? chooseMode() : wanted;
  }

  /**
   * Opens a file.
   *
   * @throws UnreadableAudioException if it has no decodable audio
   */
  public static AudioReader open(Path file, ChannelMode mode) throws IOException {
    return open(file, Headerless.of(file.toString()), mode);
  }

  /**
   * Opens a file whose own name does not count.
   *
   * @param named what it is if it has no header
   * @throws UnreadableAudioException if it has no decodable audio
   */
  public static AudioReader open(Path file, @Nullable Headerless named, ChannelMode mode)
      throws IOException {
    return open(ByteSource.of(file), named, mode, Files.isRegularFile(file) ? file : null);
  }

  /**
   * Opens a stream, which the reader then owns and closes. Formats that keep their index at the
   * end, as most MP4 files do, are first copied to a temporary file.
   *
   * @throws UnreadableAudioException if it has no decodable audio
   */
  public static AudioReader open(InputStream stream, ChannelMode mode) throws IOException {
    return open(stream, null, mode);
  }

  /** Opens a stream that is in the format {@code named} if it has no header. */
  public static AudioReader open(InputStream stream, @Nullable Headerless named, ChannelMode mode)
      throws IOException {
    return open(ByteSource.of(stream), named, mode, null);
  }

  /** The mode applies to each track's channels, and then to the tracks. */
  private static AudioReader open(
      ByteSource source, @Nullable Headerless named, ChannelMode mode, @Nullable Path file)
      throws IOException {
    Closeable opened = source;
    try {
      Ffmpeg.load();
      SoundTrack track = SoundTrack.open(source, named, 0);
      opened = track;
      AudioTracks listed = track.tracks();
      var main = new AudioReader(track, mode);
      if (listed.wanted().size() == 1 && listed.warnings().isEmpty()) {
        return main;
      }
      var all = new SoundTracks(main, listed.warnings());
      opened = all;
      for (int number = 1; number < listed.wanted().size(); number++) {
        addTrack(all, file, number, mode);
      }
      return new AudioReader(all, all.channels() == main.channels() ? main.mode : mode);
    } catch (IOException | RuntimeException e) {
      opened.close();
      throw e;
    }
  }

  private static void addTrack(SoundTracks all, @Nullable Path file, int number, ChannelMode mode)
      throws IOException {
    if (file == null) {
      all.leaveOut("only its main sound track can be read from a pipe; give it as a file");
      return;
    }
    Closeable opened = null;
    try {
      ByteSource source = ByteSource.of(file);
      opened = source;
      SoundTrack track = SoundTrack.open(source, null, number);
      opened = track;
      all.add(new AudioReader(track, mode));
      opened = null;
    } catch (UnreadableAudioException e) {
      all.leaveOut("one of its sound tracks was left out: " + e.getMessage());
    } finally {
      if (opened != null) {
        opened.close();
      }
    }
  }

  private ChannelMode chooseMode() throws IOException {
    if (track.channels() == 1) {
      return ChannelMode.MIX;
    }
    var detector = new CallDetector(track.channels());
    while (!detector.hasEnoughAudio()) {
      short[][] block = track.read();
      if (block == null) {
        break;
      }
      readAhead.add(block);
      detector.accept(block);
    }
    return detector.mode();
  }

  /** The number of channels in every block. */
  public int channels() {
    return mode == ChannelMode.MIX ? 1 : track.channels();
  }

  /** What is done with the source's channels: the mode given or, for {@code AUTO}, its choice. */
  public ChannelMode channelMode() {
    return mode;
  }

  /** The length that the container states or implies. Good for progress, not for times. */
  public OptionalDouble estimatedSeconds() {
    return track.estimatedSeconds();
  }

  /** The length that a header states outright, or 0. */
  public double statedSeconds() {
    return track.statedSeconds();
  }

  /** The texts of the tags that may say when it was recorded, the most exact first. */
  public List<String> dateTags() {
    return track.dateTags();
  }

  /** The next block, or null at the end. Only the last is shorter than a second. */
  public @Nullable AudioBlock read() throws IOException {
    short[][] channels = readAhead.isEmpty() ? track.read() : readAhead.remove();
    if (channels == null) {
      return null;
    }
    if (channels.length > channels()) {
      channels = new short[][] {mixer.mix(channels)};
    }
    var block = new AudioBlock(position, channels);
    position += block.length();
    return block;
  }

  /**
   * Reads the rest of the first channel, stopping at the first block boundary after {@code enough}
   * samples.
   */
  public short[] readFirstChannel(int enough) throws IOException {
    List<short[]> blocks = new ArrayList<>();
    long count = 0;
    for (AudioBlock block; count < enough && (block = read()) != null; count += block.length()) {
      blocks.add(block.samples(0));
    }
    var samples = ShortBuffer.allocate(Math.toIntExact(count));
    blocks.forEach(samples::put);
    return samples.array();
  }

  /** What was wrong with the recording, a line each; complete once {@link #read} gave null. */
  public List<String> warnings() {
    return track.warnings();
  }

  @Override
  public void close() throws IOException {
    track.close();
  }
}

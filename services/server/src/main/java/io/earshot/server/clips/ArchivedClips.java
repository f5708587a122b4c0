package io.earshot.server.clips;

import io.earshot.archive.Archive;
import io.earshot.archive.Track;
import io.earshot.audio.AudioReader;
import io.earshot.audio.encoding.AudioEncoder;
import io.earshot.catalog.RecordingStatus;
import io.earshot.search.lattice.Stretch;
import io.earshot.server.http.Problem;
import io.javalin.http.Context;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads archived audio for a request, and says why there is none as a {@link Problem}. */
public record ArchivedClips(@Nullable Archive archive) {
  private static final int RATE = AudioReader.SAMPLE_RATE;
  private static final int MAX_MP3_MINUTES = 30;
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  public static Problem noAudio(RecordingStatus recording) {
    return recording.state() == RecordingStatus.State.INDEXED
        ? new Problem(
            404,
            "the archive has no audio for this; it came as a transcript, or while the archive was off")
        : new Problem(503, "this audio has not reached the archive yet; try again shortly");
  }

  /** Answers with an MP3 file, or the range of it that a player asks for. */
  public static void reply(Context context, byte[] mp3) {
    context.header("Accept-Ranges", "bytes").header("Cache-Control", "no-cache");
    context.writeSeekableStream(new ByteArrayInputStream(mp3), "audio/mpeg", mp3.length);
  }

  public Archive.Audio read(Track track, long start, int length, List<Stretch> erased)
      throws InterruptedException {
    return read(track, start, length, erased, PATIENCE);
  }

  /** A stretch as an MP3 file. It waits a little for audio that is on its way to the archive. */
  public byte[] mp3(RecordingStatus recording, int channel, Stretch asked)
      throws IOException, InterruptedException {
    return mp3(recording, channel, asked, PATIENCE);
  }

  public byte[] mp3(RecordingStatus recording, int channel, Stretch asked, Duration patience)
      throws IOException, InterruptedException {
    return AudioEncoder.mp3(samples(recording, channel, asked, patience));
  }

  /** Throws as {@link #mp3} would, and returns the part of the stretch that the recording has. */
  Stretch check(RecordingStatus recording, int channel, Stretch asked) throws InterruptedException {
    return new Stretch(
        asked.start(), asked.start() + samples(recording, channel, asked, PATIENCE).length);
  }

  private short[] samples(RecordingStatus recording, int channel, Stretch asked, Duration patience)
      throws InterruptedException {
    Double duration = recording.duration();
    // For a recording that is still open, the archive is a little ahead of the index.
    long known = Math.round(RATE * (duration == null ? recording.progress() + 60 : duration));
    long length = Math.min(asked.end(), known) - asked.start();
    if (length <= 0 || length > MAX_MP3_MINUTES * 60L * RATE) {
      throw new Problem(
          400,
          "start must be before the recording's end, and an MP3 clip at most %d minutes long"
              .formatted(MAX_MP3_MINUTES));
    }
    var track = new Track(recording.id(), recording.generation(), channel);
    Archive.Audio audio =
        read(track, asked.start(), (int) length, recording.erased(channel), patience);
    if (audio.end() == 0) {
      throw noAudio(recording);
    }
    return duration == null ? Arrays.copyOf(audio.samples(), audio.end()) : audio.samples();
  }

  private Archive.Audio read(
      Track track, long start, int length, List<Stretch> erased, Duration patience)
      throws InterruptedException {
    if (archive == null) {
      throw new Problem(404, "no audio is kept; start the server without --archive off");
    }
    try {
      return archive.read(track, start, length, erased, patience);
    } catch (IOException e) {
      throw new Problem(503, "the archive cannot be read: " + e.getMessage());
    }
  }
}

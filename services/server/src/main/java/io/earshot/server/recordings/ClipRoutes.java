package io.earshot.server.recordings;

import io.earshot.archive.Archive;
import io.earshot.archive.Track;
import io.earshot.audio.AudioReader;
import io.earshot.audio.RawFormat;
import io.earshot.catalog.RecordingStatus;
import io.earshot.query.Index;
import io.earshot.search.lattice.Stretch;
import io.earshot.server.clips.ArchivedClips;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Serves ranges of archived audio as WAV or MP3, with byte ranges so that players can seek. */
public record ClipRoutes(Index index, ArchivedClips clips) implements Routes {
  private static final int RATE = AudioReader.SAMPLE_RATE;
  private static final int BLOCK = 60 * RATE;
  private static final long MAX_CLIP_SAMPLES = 25L * 3600 * RATE;
  private static final Pattern RANGE =
      Pattern.compile("bytes=(?:(\\d{1,18})-(\\d{0,18})|-(\\d{1,18}))");

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get("/v1/recordings/{id}/audio", this::serve);
    routes.head("/v1/recordings/{id}/audio", this::serve);
  }

  private void serve(Context context) throws IOException, InterruptedException {
    var parameters = new Parameters(context.queryString());
    Stretch asked = parameters.stretch();
    RecordingStatus recording = RecordingRoutes.known(index, context);
    if (parameters.choice("format", "wav", "mp3").equals("mp3")) {
      int channel = parameters.integer("channel", 1, 1, Math.max(1, recording.channels()));
      ArchivedClips.reply(context, clips.mp3(recording, channel, asked));
      return;
    }

    List<Track> tracks = tracks(parameters, recording);
    Double duration = recording.duration();
    // For a recording that is still open, the archive is a little ahead of the index.
    long known = Math.round(RATE * (duration == null ? recording.progress() : duration));
    long end =
        Math.min(
            asked.end(),
            duration == null && asked.end() - asked.start() <= BLOCK ? known + BLOCK : known);
    if (end <= asked.start() || end - asked.start() > MAX_CLIP_SAMPLES) {
      throw new Problem(
          400, "start must be before the recording's end, and a clip at most 25 hours long");
    }
    int firstLength = (int) Math.min(BLOCK, end - asked.start());

    Archive.Audio first = read(tracks, asked.start(), firstLength, recording);
    boolean isShort = asked.start() + firstLength == end;
    if (first.end() == 0 && isShort) {
      throw ArchivedClips.noAudio(recording);
    }
    end = duration == null && isShort ? asked.start() + first.end() : end;
    send(context, tracks, new Stretch(asked.start(), end), first.samples(), recording);
  }

  private static List<Track> tracks(Parameters parameters, RecordingStatus recording) {
    IntStream channels =
        parameters.all("channel").equals(List.of("all"))
            ? IntStream.rangeClosed(1, recording.channels())
            : IntStream.of(parameters.integer("channel", 1, 1, Math.max(1, recording.channels())));
    return channels
        .mapToObj(one -> new Track(recording.id(), recording.generation(), one))
        .toList();
  }

  /** The sum of the tracks. */
  private Archive.Audio read(List<Track> tracks, long start, int length, RecordingStatus recording)
      throws InterruptedException {
    var sum = new Archive.Audio(new short[length], new BitSet());
    for (Track track : tracks) {
      sum.add(clips.read(track, start, length, recording.erased(track.channel())));
    }
    return sum;
  }

  private void send(
      Context context,
      List<Track> tracks,
      Stretch clip,
      short[] firstBlock,
      RecordingStatus recording)
      throws IOException, InterruptedException {
    long sampleBytes = Short.BYTES * (clip.end() - clip.start());
    Stretch bytes = range(context, RawFormat.HEADER_BYTES + sampleBytes);
    context
        .contentType("audio/wav")
        .header("Accept-Ranges", "bytes")
        .header("Cache-Control", "no-cache");
    context.res().setContentLengthLong(bytes.end() - bytes.start());
    if (context.req().getMethod().equals("HEAD")) {
      return;
    }
    OutputStream out = context.res().getOutputStream();
    boolean isConnected = write(RawFormat.S16LE.wavHeader(RATE, 1, sampleBytes), 0, bytes, out);
    for (long sample = 0; isConnected && sample < clip.end() - clip.start(); sample += BLOCK) {
      long at = RawFormat.HEADER_BYTES + Short.BYTES * sample;
      if (bytes.overlaps(new Stretch(at, at + Short.BYTES * BLOCK))) {
        int length = (int) Math.min(BLOCK, clip.end() - clip.start() - sample);
        short[] block =
            sample == 0
                ? firstBlock
                : read(tracks, clip.start() + sample, length, recording).samples();
        isConnected = write(RawFormat.bytesOf(block), at, bytes, out);
      }
    }
  }

  /**
   * Writes the requested bytes of one part of the file. False if the player disconnected, as on a
   * seek.
   */
  private static boolean write(byte[] part, long at, Stretch wanted, OutputStream out) {
    Stretch shared = wanted.within(new Stretch(at, at + part.length));
    try {
      if (shared.start() < shared.end()) {
        out.write(part, (int) (shared.start() - at), (int) (shared.end() - shared.start()));
      }
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  /** The bytes to send. RFC 9110 lets a server ignore a list of ranges, or a malformed one. */
  private static Stretch range(Context context, long size) {
    Matcher range = RANGE.matcher(String.valueOf(context.header("Range")));
    if (!range.matches()) {
      return new Stretch(0, size);
    }
    boolean isSuffix = range.group(3) != null;
    long from =
        isSuffix
            ? Math.max(0, size - Long.parseLong(range.group(3)))
            : Long.parseLong(range.group(1));
    long to =
        isSuffix || range.group(2).isEmpty()
            ? size
            : Math.min(size, Long.parseLong(range.group(2)) + 1);
    if (from >= to) {
      context.header("Content-Range", "bytes */" + size);
      throw new Problem(416, "the range lies outside the clip's " + size + " bytes");
    }
    context.status(206).header("Content-Range", "bytes " + from + "-" + (to - 1) + "/" + size);
    return new Stretch(from, to);
  }
}

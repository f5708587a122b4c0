package io.earshot.pipeline.archive;

import io.earshot.audio.AudioBlock;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.audio.OpusWriter;
import io.earshot.audio.UnreadableAudioException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * The archive's files, in format 1. NAME is the SHA-256 of the recording's id in hexadecimal, with
 * a slash after two digits; samples count at 16 kHz.
 *
 * <pre>
 * v1/NAME/GENERATION/CHANNEL/SHELF/START-END.opus   Ogg Opus of those samples; SHELF is START
 *                                                   divided by ten minutes. Files may overlap.
 * v1/NAME/deleted-GENERATION                        empty: what still comes for it is not kept
 * </pre>
 */
record Shelves(ObjectStore store) {
  /** No file is longer than a shelf. */
  private static final long SHELF = 600L * AudioReader.SAMPLE_RATE;

  private static final Pattern FILE = Pattern.compile(".*/(\\d{1,18})-(\\d{1,18})\\.opus");

  /** The mark is looked for last, so that a deletion at the same time cannot miss the file. */
  void write(Track track, Piece piece) throws IOException {
    store.put(
        shelf(track, piece.start() / SHELF) + piece.start() + "-" + piece.end() + ".opus",
        OpusWriter.encode(piece.samples()));
    if (store.get(mark(track.recording(), track.generation())) != null) {
      store.deleteAll(folder(track.recording(), track.generation()));
    }
  }

  /** Fills in those samples of a piece that the files have and that are not yet filled. */
  void read(Track track, Piece into, BitSet filled) throws IOException {
    for (long shelf = Math.max(0, into.start() / SHELF - 1); shelf * SHELF < into.end(); shelf++) {
      for (String key : store.list(shelf(track, shelf))) {
        Matcher name = FILE.matcher(key);
        if (name.matches()) {
          long start = Long.parseLong(name.group(1));
          long from = Math.max(start, into.start()) - into.start();
          long to = Math.min(Long.parseLong(name.group(2)), into.end()) - into.start();
          if (from < to && filled.nextClearBit((int) from) < to) {
            copy(key, start, into, filled);
          }
        }
      }
    }
  }

  void delete(String recording, long generation) throws IOException {
    store.put(mark(recording, generation), new byte[0]);
    store.deleteAll(folder(recording, generation));
  }

  private void copy(String key, long start, Piece into, BitSet filled) throws IOException {
    byte[] file = store.get(key);
    if (file == null) {
      return;
    }
    try (AudioReader reader = AudioReader.open(new ByteArrayInputStream(file), ChannelMode.MIX)) {
      for (AudioBlock block = reader.read();
          block != null && start + block.firstSample() < into.end();
          block = reader.read()) {
        new Piece(start + block.firstSample(), block.samples(0)).copyInto(into, filled);
      }
    } catch (UnreadableAudioException e) {
      throw new IOException("the archive's " + key + " is damaged; restore it, or remove it", e);
    }
  }

  private static String shelf(Track track, long shelf) {
    return folder(track.recording(), track.generation()) + track.channel() + "/" + shelf + "/";
  }

  private static String folder(String recording, long generation) {
    return folder(recording) + generation + "/";
  }

  private static String mark(String recording, long generation) {
    return folder(recording) + "deleted-" + generation;
  }

  private static String folder(String recording) {
    String name = DigestUtils.sha256Hex(recording);
    return "v1/" + name.substring(0, 2) + "/" + name.substring(2) + "/";
  }
}

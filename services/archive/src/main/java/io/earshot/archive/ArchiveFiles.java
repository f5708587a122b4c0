package io.earshot.archive;

import io.earshot.audio.AudioBlock;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.audio.UnreadableAudioException;
import io.earshot.audio.encoding.AudioEncoder;
import io.earshot.search.lattice.Stretch;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.BitSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * The archive's files, in format 1. NAME is the SHA-256 of the recording's id in hexadecimal, with
 * a slash after two digits; samples count at 16 kHz.
 *
 * <pre>
 * v1/NAME/GENERATION/CHANNEL/BUCKET/START-END.opus   Ogg Opus of those samples; BUCKET is START
 *                                                   divided by ten minutes. Files may overlap.
 * v1/NAME/GENERATION/erased/START-END               empty: those samples are kept as silence
 * v1/NAME/GENERATION/erased/START-END.CHANNEL       the same, on that channel alone
 * v1/NAME/deleted-GENERATION                        empty: late chunks of it are discarded
 * </pre>
 */
record ArchiveFiles(ObjectStore store) {
  /** The samples in one folder of a track. No file is longer. */
  private static final long BUCKET_SAMPLES = 600L * AudioReader.SAMPLE_RATE;

  private static final Pattern FILE =
      Pattern.compile(".*/(?<channel>\\d+)/\\d+/(?<start>\\d{1,18})-(?<end>\\d{1,18})\\.opus");
  private static final Pattern ERASURE =
      Pattern.compile(".*/(?<start>\\d+)-(?<end>\\d+)(?:\\.(?<channel>\\d+))?");

  /** Checks for erasure and deletion markers after writing, so a concurrent one misses no file. */
  void write(Track track, AudioPiece piece) throws IOException {
    String key =
        bucketFolder(track, piece.start() / BUCKET_SAMPLES)
            + piece.start()
            + "-"
            + piece.end()
            + ".opus";
    Set<Stretch> erased = erasuresOf(track);
    Set<Stretch> silenced;
    do {
      silenced = erased;
      silenced.forEach(piece::silence);
      store.put(key, AudioEncoder.opus(piece.samples()));
      erased = erasuresOf(track);
    } while (!silenced.containsAll(erased));
    if (!erased.isEmpty()) {
      store.deleteOldVersions(key);
    }
    if (store.get(deletionMarker(track.recording(), track.generation())) != null) {
      store.deleteAll(folder(track.recording(), track.generation()));
    }
  }

  /** Fills in those samples of a piece that the files have and that are not yet filled. */
  void read(Track track, AudioPiece into, BitSet filled) throws IOException {
    for (long bucket = Math.max(0, into.start() / BUCKET_SAMPLES - 1);
        bucket * BUCKET_SAMPLES < into.end();
        bucket++) {
      for (String key : store.list(bucketFolder(track, bucket))) {
        Matcher name = FILE.matcher(key);
        if (name.matches()) {
          long start = Long.parseLong(name.group("start"));
          long from = Math.max(start, into.start()) - into.start();
          long to = Math.min(Long.parseLong(name.group("end")), into.end()) - into.start();
          if (from < to && filled.nextClearBit((int) from) < to) {
            copy(key, start, into, filled);
          }
        }
      }
    }
  }

  void delete(String recording, long generation) throws IOException {
    store.put(deletionMarker(recording, generation), new byte[0]);
    store.deleteAll(folder(recording, generation));
  }

  /** Rewrites the files that overlap the stretch, with silence in its place. Channel 0 is all. */
  void erase(String recording, long generation, int channel, Stretch stretch) throws IOException {
    String marker = stretch.start() + "-" + stretch.end() + (channel == 0 ? "" : "." + channel);
    store.put(erasures(recording, generation) + marker, new byte[0]);
    for (String key : store.list(folder(recording, generation))) {
      Matcher name = FILE.matcher(key);
      if (name.matches()
          && (channel == 0 || isOn(name, channel))
          && stretchOf(name).overlaps(stretch)) {
        Stretch held = stretchOf(name);
        var piece = new AudioPiece(held.start(), new short[(int) (held.end() - held.start())]);
        if (!held.liesIn(stretch)) {
          copy(key, held.start(), piece, new BitSet());
        }
        write(new Track(recording, generation, Integer.parseInt(name.group("channel"))), piece);
      }
    }
  }

  private Set<Stretch> erasuresOf(Track track) throws IOException {
    return store.list(erasures(track.recording(), track.generation())).stream()
        .map(ERASURE::matcher)
        .filter(name -> name.matches() && isOn(name, track.channel()))
        .map(ArchiveFiles::stretchOf)
        .collect(Collectors.toSet());
  }

  private static boolean isOn(Matcher name, int channel) {
    return name.group("channel") == null || Integer.parseInt(name.group("channel")) == channel;
  }

  private static Stretch stretchOf(Matcher name) {
    return new Stretch(Long.parseLong(name.group("start")), Long.parseLong(name.group("end")));
  }

  private static String erasures(String recording, long generation) {
    return folder(recording, generation) + "erased/";
  }

  private void copy(String key, long start, AudioPiece into, BitSet filled) throws IOException {
    byte[] file = store.get(key);
    if (file == null) {
      return;
    }
    try (AudioReader reader = AudioReader.open(new ByteArrayInputStream(file), ChannelMode.MIX)) {
      for (AudioBlock block = reader.read();
          block != null && start + block.firstSample() < into.end();
          block = reader.read()) {
        new AudioPiece(start + block.firstSample(), block.samples(0)).copyInto(into, filled);
      }
    } catch (UnreadableAudioException e) {
      throw new IOException("the archive's " + key + " is damaged; restore it, or remove it", e);
    }
  }

  private static String bucketFolder(Track track, long bucket) {
    return folder(track.recording(), track.generation()) + track.channel() + "/" + bucket + "/";
  }

  private static String folder(String recording, long generation) {
    return folder(recording) + generation + "/";
  }

  private static String deletionMarker(String recording, long generation) {
    return folder(recording) + "deleted-" + generation;
  }

  private static String folder(String recording) {
    String name = DigestUtils.sha256Hex(recording);
    return "v1/" + name.substring(0, 2) + "/" + name.substring(2) + "/";
  }
}

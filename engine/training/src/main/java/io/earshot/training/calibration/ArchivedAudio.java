package io.earshot.training.calibration;

import io.earshot.audio.AudioBlock;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.audio.OpusWriter;
import io.earshot.search.logic.Stretch;
import io.earshot.training.corpus.Recording;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A recording's samples as the archive would give them back, which is after a trip through Opus.
 */
final class ArchivedAudio {
  private final short[] all;

  ArchivedAudio(Recording recording) {
    try (AudioReader reader = AudioReader.open(recording.audio(), ChannelMode.MIX)) {
      all = samplesOf(reader);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  short[] samples(Stretch window) {
    short[] part =
        Arrays.copyOfRange(all, (int) window.start(), (int) Math.min(all.length, window.end()));
    try (AudioReader reader =
        AudioReader.open(new ByteArrayInputStream(OpusWriter.encode(part)), ChannelMode.MIX)) {
      return samplesOf(reader);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static short[] samplesOf(AudioReader reader) throws IOException {
    List<short[]> blocks = new ArrayList<>();
    for (AudioBlock block = reader.read(); block != null; block = reader.read()) {
      blocks.add(block.samples(0));
    }
    var samples = ShortBuffer.allocate(blocks.stream().mapToInt(block -> block.length).sum());
    blocks.forEach(samples::put);
    return samples.array();
  }
}

package io.earshot.training.calibration;

import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.audio.encoding.AudioEncoder;
import io.earshot.search.lattice.Stretch;
import io.earshot.training.corpus.Recording;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;

/** A recording's samples as the archive would return them: after Opus encoding and decoding. */
final class ArchivedAudio {
  private final short[] all;

  ArchivedAudio(Recording recording) {
    all = recording.samples();
  }

  short[] samples(Stretch window) {
    short[] part =
        Arrays.copyOfRange(all, (int) window.start(), (int) Math.min(all.length, window.end()));
    try (AudioReader reader =
        AudioReader.open(new ByteArrayInputStream(AudioEncoder.opus(part)), ChannelMode.MIX)) {
      return reader.readFirstChannel(Integer.MAX_VALUE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

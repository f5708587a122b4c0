package io.earshot.audio.encoding;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.audio.AudioBlock;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ShortBuffer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AudioEncoderTest {
  /** Around the ends of a packet and of a page, with and without the encoder's delay. */
  @ParameterizedTest
  @ValueSource(ints = {500, 920, 921, 960, 14_360, 14_361, 14_400, 100_000})
  void opusGivesBackAsManySamplesAtTheSameTimes(int length) throws IOException {
    short[] sweep = new short[length];
    for (int i = 0; i < length; i++) {
      sweep[i] = (short) (10_000 * Math.sin(0.2 * i + 2e-6 * i * i));
    }

    ShortBuffer heard = ShortBuffer.allocate(2 * length);
    var file = new ByteArrayInputStream(AudioEncoder.opus(sweep));
    try (AudioReader reader = AudioReader.open(file, ChannelMode.MIX)) {
      for (AudioBlock block = reader.read(); block != null; block = reader.read()) {
        heard.put(block.samples(0));
      }
      assertThat(reader.warnings()).isEmpty();
    }

    assertThat(heard.position()).isEqualTo(length);
    double signal = 0;
    double error = 0;
    for (int i = 0; i < length; i++) {
      signal += Math.pow(sweep[i], 2);
      error += Math.pow(sweep[i] - heard.get(i), 2);
    }
    assertThat(error / signal).as("a sample's shift would make it 0.04 or more").isLessThan(0.03);
  }
}

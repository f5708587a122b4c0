package io.earshot.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiveReaderTest {
  private static final Path SAMPLES = Path.of(System.getProperty("earshot.root"), "samples");

  @ParameterizedTest
  @CsvSource({
    "lighthouse.mp3 morning-news.opus lighthouse.mp3, 1000",
    "morning-news.opus morning-news.opus lighthouse.mp3, 65536",
    "lighthouse.mp3 lighthouse.mp3 morning-news.opus, 37"
  })
  void filesEndToEndAreHeardInFullHoweverTheBytesCome(String names, int bytesAtATime)
      throws IOException {
    var all = new ByteArrayOutputStream();
    double seconds = 0;
    for (String name : names.split(" ")) {
      byte[] file = Files.readAllBytes(SAMPLES.resolve(name));
      all.write(file);
      seconds += soundSeconds(new ByteArrayInputStream(file));
    }
    InputStream trickle =
        new ByteArrayInputStream(all.toByteArray()) {
          @Override
          public int read(byte[] into, int offset, int length) {
            return super.read(into, offset, Math.min(length, bytesAtATime));
          }
        };

    assertThat(soundSeconds(trickle)).isGreaterThan(120).isCloseTo(seconds, within(0.2));
  }

  @ParameterizedTest
  @CsvSource({"MULAW, 128, 32124", "ALAW, 170, 32256"})
  void theLoudestCodeOfG711IsExpanded(RawFormat format, int code, int value) throws IOException {
    byte[] wav = Arrays.copyOf(format.wavHeader(8000, 1, 0), RawFormat.HEADER_BYTES + 8000);
    Arrays.fill(wav, RawFormat.HEADER_BYTES, wav.length, (byte) code);

    try (LiveReader reader = LiveReader.open(new ByteArrayInputStream(wav), ChannelMode.MIX)) {
      assertThat((int) reader.read()[0][1000]).isCloseTo(value, within(10));
    }
  }

  @Test
  void soundThatStartsAfterThePictureInMpegTsKeepsItsTime() throws IOException {
    byte[] bytes = AudioFixtures.fixture("late-sound.ts");
    double length = AudioFixtures.hear(bytes).seconds();

    assertThat(AudioFixtures.onset(AudioFixtures.hear(bytes).mono(), 0))
        .isCloseTo(5.9, within(0.05));
    assertThat(AudioFixtures.hearStream(bytes, ChannelMode.MIX).seconds()).isEqualTo(length);
    assertThat(soundSeconds(new ByteArrayInputStream(bytes))).isCloseTo(length, within(0.01));
  }

  private static double soundSeconds(InputStream stream) throws IOException {
    long samples = 0;
    try (LiveReader reader = LiveReader.open(stream, ChannelMode.MIX)) {
      for (short[][] block = reader.read(); block != null; block = reader.read()) {
        samples += block[0].length;
      }
    }
    return samples / 16_000.0;
  }
}

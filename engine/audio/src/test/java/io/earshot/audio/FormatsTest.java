package io.earshot.audio;

import static io.earshot.audio.AudioFixtures.ascii;
import static io.earshot.audio.AudioFixtures.chunk;
import static io.earshot.audio.AudioFixtures.fixture;
import static io.earshot.audio.AudioFixtures.format;
import static io.earshot.audio.AudioFixtures.hear;
import static io.earshot.audio.AudioFixtures.hearStream;
import static io.earshot.audio.AudioFixtures.join;
import static io.earshot.audio.AudioFixtures.level;
import static io.earshot.audio.AudioFixtures.littleEndian;
import static io.earshot.audio.AudioFixtures.onset;
import static io.earshot.audio.AudioFixtures.riff;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.earshot.audio.AudioFixtures.Heard;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every input here is three seconds long, with a tone at half of full scale from 1 s to 2 s. */
class FormatsTest {
  private static final int PCM = 1;
  private static final int FLOAT = 3;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "beep.flac",
        "beep.mp3",
        "beep.aac",
        "beep.m4a",
        "beep.ogg",
        "beep.opus",
        "beep.amr",
        "mu-law.au",
        "a-law.wav",
        "adpcm.wav",
        "video.mp4",
        "video.mkv",
        "video.webm",
        "cover-art.mp3"
      })
  void everyContainerIsReadAlikeFromAFileAndAStream(String name) throws IOException {
    assertIsTheBeep(fixture(name), name.endsWith(".aac") ? 0.06 : 0.025);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 8, 8000",
    "1, 16, 11025",
    "1, 24, 96000",
    "1, 32, 192000",
    "3, 32, 44100",
    "3, 64, 16000"
  })
  void everyWavSampleFormatAndRateIsRead(int tag, int bits, int rate) throws IOException {
    byte[] data = chunk("data", beep(tag, bits, rate).array());
    assertIsTheBeep(riff(chunk("fmt ", format(tag, 1, rate, bits)), data), 0.001);

    byte[] extension =
        littleEndian(8).putShort((short) 22).putShort((short) bits).putInt(4).array();
    byte[] guid = HexFormat.of().parseHex("0" + tag + "00000000001000800000aa00389b71");
    byte[] extensible = join(format(0xFFFE, 1, rate, bits), extension, guid);
    assertIsTheBeep(riff(chunk("fmt ", extensible), data), 0.001);
  }

  @Test
  void extraAndOddSizedChunksAreNotSound() throws IOException {
    assertIsTheBeep(
        riff(
            chunk("JUNK", new byte[27]),
            chunk("fmt ", format(PCM, 1, 8000, 16)),
            chunk("note", ascii("odd")),
            chunk("data", beep(PCM, 16, 8000).array()),
            chunk("note", ascii("z".repeat(8001)))),
        0.001);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, -1, 0x7FFFFFFF, 0x7FFFF000, 0x80000000})
  void aPipedWavIsReadToItsEnd(int length) throws IOException {
    byte[] wav =
        riff(chunk("fmt ", format(PCM, 1, 8000, 16)), chunk("data", beep(PCM, 16, 8000).array()));
    byte[] piped = littleEndian(wav.length).put(wav).putInt(4, length).putInt(40, length).array();

    assertIsTheBeep(piped, 0.001);
    try (var reader = AudioReader.open(new ByteArrayInputStream(piped), ChannelMode.MIX)) {
      assertThat(reader.estimatedSeconds()).isEmpty();
    }
  }

  @Test
  void nonNumbersInAFloatWavAreSilent() throws IOException {
    ByteBuffer samples = beep(FLOAT, 32, 44_100);
    samples.putFloat(400, Float.NaN).putFloat(4000, Float.NEGATIVE_INFINITY).putFloat(8000, 1e30f);
    byte[] wav = riff(chunk("fmt ", format(FLOAT, 1, 44_100, 32)), chunk("data", samples.array()));

    assertIsTheBeep(wav, 0.001);
    assertThat(level(hear(wav).mono(), 0, 0.9)).isZero();
  }

  @Test
  void soundThatStartsAfterThePictureKeepsThePlayersTimes() throws IOException {
    Heard heard = hear(fixture("late-sound.mkv"));

    assertThat(onset(heard.mono(), 0)).isCloseTo(6, within(0.01));
    assertThat(heard.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "beep.aac, stereo-16k.aac",
    "stereo-16k.aac, beep.aac",
    "beep.opus, beep.opus",
    "beep.opus, stereo.opus",
    "stereo.opus, beep.ogg",
    "beep.mp3, cover-art.mp3"
  })
  void joinedFilesKeepTimeThoughRateAndChannelsChange(String first, String second)
      throws IOException {
    Heard heard = hear(join(fixture(first), fixture(second)));

    double expected = hear(fixture(first)).seconds() + onset(hear(fixture(second)).mono(), 0);
    assertThat(onset(heard.mono(), 3)).isCloseTo(expected, within(0.1));
    assertThat(heard.seconds()).isCloseTo(6.1, within(0.15));
    assertThat(heard.warnings()).isEmpty();
  }

  @Test
  void manyReadersCanBeOpenAtOnce() throws IOException {
    List<AudioReader> readers = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      readers.add(
          AudioReader.open(new ByteArrayInputStream(fixture("beep.flac")), ChannelMode.MIX));
    }
    for (AudioReader reader : readers) {
      assertThat(reader.estimatedSeconds()).hasValue(3);
      reader.read();
      assertThat(level(reader.read().samples(0), 0, 1)).isCloseTo(0.354, within(0.01));
      reader.close();
    }
  }

  private static void assertIsTheBeep(byte[] bytes, double tolerance) throws IOException {
    Heard heard = hear(bytes);
    assertIsTheBeep(heard, tolerance);

    Heard streamed = hearStream(bytes, ChannelMode.AUTO);
    assertThat(streamed.warnings()).isEmpty();
    assertThat(onset(streamed.mono(), 0)).isEqualTo(onset(heard.mono(), 0));
    assertThat(streamed.seconds()).isCloseTo(heard.seconds(), within(0.03));
  }

  private static ByteBuffer beep(int tag, int bits, int rate) {
    ByteBuffer data = littleEndian(3 * rate * bits / 8);
    for (int i = 0; i < 3 * rate; i++) {
      double value = i / rate == 1 ? 0.5 * Math.sin(2 * Math.PI * 440 * i / rate) : 0;
      long code;
      if (tag == FLOAT) {
        code = bits == 32 ? Float.floatToIntBits((float) value) : Double.doubleToLongBits(value);
      } else {
        code = Math.round(value * (1L << bits - 1)) + (bits == 8 ? 128 : 0);
      }
      for (int shift = 0; shift < bits; shift += 8) {
        data.put((byte) (code >> shift));
      }
    }
    return data;
  }

  @ParameterizedTest
  @ValueSource(strings = {"beep.gsm", "beep.g722", "beep.vox", "a-law.wav"})
  void telephoneFilesAreKnownByTheirNamesUnlessTheyHaveAHeader(String name, @TempDir Path folder)
      throws IOException {
    assertIsTheBeep(
        hear(Files.write(folder.resolve(name.replace("wav", "gsm")), fixture(name))), 0.025);
  }

  @Test
  void bareSamplesAreReadAtTheRateThatTheirNameSays(@TempDir Path folder) throws IOException {
    assertIsTheBeep(hear(Files.write(folder.resolve("a.sln"), beep(PCM, 16, 8000).array())), 0.001);
    assertIsTheBeep(
        hear(Files.write(folder.resolve("a.SLN48"), beep(PCM, 16, 48_000).array())), 0.001);
    for (var law : Map.of("a.ulaw", "mu-law.au", "a.al", "a-law.wav").entrySet()) {
      byte[] whole = fixture(law.getValue());
      byte[] samples = Arrays.copyOfRange(whole, whole.length - 24_000, whole.length);
      assertIsTheBeep(hear(Files.write(folder.resolve(law.getKey()), samples)), 0.001);
    }
  }

  @Test
  void broadcastFilesAreRead() throws IOException {
    try (var mxf = new GZIPInputStream(new ByteArrayInputStream(fixture("video.mxf.gz")))) {
      assertIsTheBeep(hear(mxf.readAllBytes()), 0.025);
    }
  }

  @Test
  void everyTrackIsHeardOrNamedInAWarning() throws IOException {
    Heard heard = hear(fixture("three-tracks.mkv"));

    assertThat(onset(heard.mono(), 0)).isCloseTo(1, within(0.025));
    assertThat(heard.seconds()).isCloseTo(3, within(0.05));
    assertThat(heard.warnings()).singleElement().asString().contains("other languages (fra)");
    assertThat(hearStream(fixture("three-tracks.mkv"), ChannelMode.AUTO).warnings())
        .anyMatch(warning -> warning.contains("from a pipe"));
  }

  @ParameterizedTest
  @ValueSource(floats = {30, 32_768})
  void floatsAboveFullScaleAreNotClipped(float gain) throws IOException {
    ByteBuffer samples = beep(FLOAT, 32, 16_000);
    for (int at = 0; at < samples.capacity(); at += Float.BYTES) {
      samples.putFloat(at, gain * samples.getFloat(at));
    }
    Heard heard =
        hear(riff(chunk("fmt ", format(FLOAT, 1, 16_000, 32)), chunk("data", samples.array())));

    assertThat(level(heard.mono(), 1.2, 1.8))
        .as("a sine, not a square")
        .isCloseTo(0.707, within(0.02));
  }

  @Test
  void aBigEndianWavIsRead() throws IOException {
    ByteBuffer wav =
        ByteBuffer.allocate(44 + 48_000)
            .put(ascii("RIFX"))
            .putInt(36 + 48_000)
            .put(ascii("WAVEfmt "));
    wav.putInt(16)
        .putShort((short) PCM)
        .putShort((short) 1)
        .putInt(8000)
        .putInt(16_000)
        .putShort((short) 2)
        .putShort((short) 16);
    wav.put(ascii("data"))
        .putInt(48_000)
        .asShortBuffer()
        .put(beep(PCM, 16, 8000).flip().asShortBuffer());

    assertIsTheBeep(wav.array(), 0.001);
  }

  @Test
  void soundThatEndsBeforeThePictureIsNotCutOff() throws IOException {
    byte[] whole = fixture("long-picture.wmv");

    assertThat(hear(whole).warnings()).isEmpty();
    assertThat(hear(Arrays.copyOf(whole, whole.length / 2)).warnings())
        .anyMatch(warning -> warning.contains("cut off"));
  }

  private static void assertIsTheBeep(Heard heard, double tolerance) {
    assertThat(heard.channels()).hasNumberOfRows(1);
    assertThat(heard.warnings()).isEmpty();
    assertThat(heard.seconds()).isCloseTo(3, within(4 * tolerance));
    assertThat(onset(heard.mono(), 0)).isCloseTo(1, within(tolerance));
    assertThat(level(heard.mono(), 1.2, 1.8)).isBetween(0.22, 0.4);
    assertThat(level(heard.mono(), 2.3, 2.9)).isLessThan(0.01);
  }
}

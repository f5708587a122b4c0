package io.earshot.audio;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Makes, reads and measures audio for the tests. */
final class AudioFixtures {
  static final int RATE = AudioReader.SAMPLE_RATE;

  /** All that a reader gave. */
  record Heard(short[][] channels, ChannelMode mode, List<String> warnings) {
    short[] mono() {
      return channels[0];
    }

    double seconds() {
      return mono().length / (double) RATE;
    }
  }

  private AudioFixtures() {}

  static byte[] fixture(String name) throws IOException {
    try (InputStream in = AudioFixtures.class.getResourceAsStream("/beeps/" + name)) {
      return in.readAllBytes();
    }
  }

  static byte[] sample(String name) throws IOException {
    return Files.readAllBytes(Path.of(System.getProperty("earshot.root"), "samples", name));
  }

  static Heard hearStream(byte[] bytes, ChannelMode mode) throws IOException {
    return hear(AudioReader.open(new ByteArrayInputStream(bytes), mode));
  }

  /** Reads the bytes from a file whose name says nothing true about them. */
  static Heard hear(byte[] bytes) throws IOException {
    Path file = Files.write(Files.createTempFile("any sound ", ".wav"), bytes);
    try {
      return hear(AudioReader.open(file, ChannelMode.AUTO));
    } finally {
      Files.delete(file);
    }
  }

  static Heard hear(Path file) throws IOException {
    return hear(AudioReader.open(file, ChannelMode.AUTO));
  }

  private static Heard hear(AudioReader opened) throws IOException {
    try (AudioReader reader = opened) {
      List<AudioBlock> blocks = new ArrayList<>();
      for (AudioBlock block = reader.read(); block != null; block = reader.read()) {
        blocks.add(block);
      }
      int length = blocks.stream().mapToInt(AudioBlock::length).sum();
      short[][] channels = new short[reader.channels()][length];
      for (AudioBlock block : blocks) {
        for (int c = 0; c < channels.length; c++) {
          System.arraycopy(
              block.samples(c), 0, channels[c], (int) block.firstSample(), block.length());
        }
      }
      return new Heard(channels, reader.channelMode(), reader.warnings());
    }
  }

  /** The root mean square between two times, where full scale is 1. */
  static double level(short[] samples, double from, double to) {
    double sum = 0;
    for (int i = (int) (from * RATE); i < (int) (to * RATE); i++) {
      sum += samples[i] * (double) samples[i];
    }
    return Math.sqrt(sum / ((to - from) * RATE)) / 32768;
  }

  /** The first time, from a given one on, at which the signal passes a fifth of full scale. */
  static double onset(short[] samples, double from) {
    int i = (int) (from * RATE);
    while (Math.abs(samples[i]) < 32768 / 5) {
      i++;
    }
    return i / (double) RATE;
  }

  static byte[] pcm16Wav(short[]... channels) {
    ByteBuffer data = littleEndian(2 * channels.length * channels[0].length);
    for (int i = 0; i < channels[0].length; i++) {
      for (short[] channel : channels) {
        data.putShort(channel[i]);
      }
    }
    return riff(chunk("fmt ", format(1, channels.length, RATE, 16)), chunk("data", data.array()));
  }

  static byte[] format(int tag, int channels, int rate, int bits) {
    return littleEndian(16)
        .putShort((short) tag)
        .putShort((short) channels)
        .putInt(rate)
        .putInt(rate * channels * bits / 8)
        .putShort((short) (channels * bits / 8))
        .putShort((short) bits)
        .array();
  }

  static byte[] riff(byte[]... chunks) {
    return chunk("RIFF", join(ascii("WAVE"), join(chunks)));
  }

  static byte[] chunk(String name, byte[] body) {
    byte[] length = littleEndian(4).putInt(body.length).array();
    return join(ascii(name), length, body, new byte[body.length % 2]);
  }

  static byte[] join(byte[]... parts) {
    var joined = new ByteArrayOutputStream();
    List.of(parts).forEach(joined::writeBytes);
    return joined.toByteArray();
  }

  static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }

  static ByteBuffer littleEndian(int length) {
    return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
  }
}

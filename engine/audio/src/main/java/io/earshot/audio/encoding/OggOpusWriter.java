package io.earshot.audio.encoding;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.earshot.audio.AudioReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Writes Opus packets into Ogg pages, as RFC 7845 and RFC 3533 specify. */
final class OggOpusWriter {
  /** Positions count samples at 48 kHz. */
  private static final int POSITIONS_PER_SAMPLE = 48_000 / AudioReader.SAMPLE_RATE;

  /** A page has up to 255 segments of up to 255 bytes. */
  private static final int SEGMENT = 255;

  private static final int MAX_PAGE_PACKETS = 255 / (OpusEncoder.MAX_PACKET_BYTES / SEGMENT + 1);
  private static final int FIRST_PAGE = 2;
  private static final int LAST_PAGE = 4;
  private static final int CHECKSUM_AT = 22;
  private static final int HEADER_BYTES = 27;
  private static final int[] CRC = IntStream.range(0, 256).map(OggOpusWriter::crcOf).toArray();

  private final ByteArrayOutputStream file = new ByteArrayOutputStream();
  private final int serial;
  private int pages;

  private OggOpusWriter(int serial) {
    this.serial = serial;
  }

  static byte[] encode(short[] samples) throws IOException {
    var writer = new OggOpusWriter(Arrays.hashCode(samples));
    try (var encoder = new OpusEncoder()) {
      int delay = encoder.delay();
      writer.writeHeaders(delay);
      int end = samples.length + delay;
      for (int at = 0; at < end; ) {
        List<byte[]> packets = new ArrayList<>();
        for (; at < end && packets.size() < MAX_PAGE_PACKETS; at += OpusEncoder.PACKET_SAMPLES) {
          packets.add(encoder.encode(samples, at));
        }
        // The last page's position tells a decoder how much of its last packet to drop.
        writer.writePage(at < end ? 0 : LAST_PAGE, Math.min(at, end), packets);
      }
    }
    return writer.file.toByteArray();
  }

  private void writeHeaders(int delay) {
    // Version 1, one channel, the samples to skip and the rate; no gain, and no channel mapping.
    ByteBuffer head = bufferOf("OpusHead", 19).put((byte) 1).put((byte) 1);
    head.putShort((short) (delay * POSITIONS_PER_SAMPLE)).putInt(AudioReader.SAMPLE_RATE);
    writePage(FIRST_PAGE, 0, List.of(head.array()));
    // No vendor, and no comments.
    writePage(0, 0, List.of(bufferOf("OpusTags", 16).array()));
  }

  private void writePage(int flags, long samples, List<byte[]> packets) {
    int segments = packets.stream().mapToInt(packet -> packet.length / SEGMENT + 1).sum();
    int bytes = packets.stream().mapToInt(packet -> packet.length).sum();
    ByteBuffer page = bufferOf("OggS", HEADER_BYTES + segments + bytes);
    page.put((byte) 0).put((byte) flags).putLong(samples * POSITIONS_PER_SAMPLE);
    page.putInt(serial).putInt(pages++).putInt(0).put((byte) segments);
    for (byte[] packet : packets) {
      for (int left = packet.length; left >= 0; left -= SEGMENT) {
        page.put((byte) Math.min(left, SEGMENT));
      }
    }
    packets.forEach(page::put);
    int checksum = 0;
    for (byte each : page.array()) {
      checksum = checksum << 8 ^ CRC[(checksum >>> 24 ^ each) & 0xff];
    }
    file.writeBytes(page.putInt(CHECKSUM_AT, checksum).array());
  }

  private static ByteBuffer bufferOf(String magic, int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN).put(magic.getBytes(US_ASCII));
  }

  /** Ogg's CRC-32 is not reflected, unlike Java's. */
  private static int crcOf(int value) {
    int remainder = value << 24;
    for (int bit = 0; bit < 8; bit++) {
      remainder = remainder << 1 ^ (remainder < 0 ? 0x04c11db7 : 0);
    }
    return remainder;
  }
}

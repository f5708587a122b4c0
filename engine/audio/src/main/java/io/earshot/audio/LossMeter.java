package io.earshot.audio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.bytedeco.ffmpeg.avcodec.AVPacket;

/**
 * Tells how much time damaged bytes stood for, in formats without timestamps such as MP3. It goes
 * by the mean bit rate so far, which is exact for a constant rate and close for a variable one.
 */
final class LossMeter {
  /** Random bytes hold chance frames, so it takes a run of good ones to end the damage. */
  private static final int GOOD_RUN = 4;

  /** The parser hands over what it skipped together with the next frame. */
  private static final int OVERSIZED_BYTES = 1500;

  private long goodBytes;
  private long goodPackets;
  private double goodSeconds;
  private int packetsInDoubt;
  private double owedSeconds;

  /** Whether the packet holds a tag, as between files that were joined: not sound, not damage. */
  static boolean holdsTag(AVPacket packet) {
    byte[] start = new byte[Math.min(packet.size(), 256)];
    packet.data().get(start);
    String text = new String(start, ISO_8859_1);
    return text.startsWith("ID3") || text.startsWith("TAG") || text.startsWith("APETAGEX");
  }

  boolean isOversized(int bytes) {
    return bytes > OVERSIZED_BYTES && goodPackets > 0 && bytes > 4 * goodBytes / goodPackets;
  }

  boolean isInDoubt() {
    return packetsInDoubt > 0;
  }

  /** Takes a packet and the seconds it gave; returns the seconds lost, once the damage is over. */
  double account(int bytes, double seconds, boolean isDamaged) {
    if (isDamaged && goodPackets > 0) {
      packetsInDoubt = GOOD_RUN + 1;
    }
    if (packetsInDoubt == 0) {
      if (!isDamaged) {
        goodBytes += bytes;
        goodPackets++;
        goodSeconds += seconds;
      }
      return 0;
    }
    owedSeconds += bytes * goodSeconds / goodBytes - seconds;
    if (--packetsInDoubt > 0) {
      return 0;
    }
    double lost = Math.max(0, owedSeconds);
    owedSeconds = 0;
    return lost;
  }
}

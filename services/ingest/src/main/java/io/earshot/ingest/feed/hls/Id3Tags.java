package io.earshot.ingest.feed.hls;

import java.util.Arrays;

/**
 * Each segment of packed audio begins with an ID3 tag (RFC 8216, section 3.4). In mid-stream,
 * FFmpeg would take that for the start of an MP3 frame, and lose the frame.
 */
final class Id3Tags {
  private static final int HEADER_BYTES = 10;
  private static final int HAS_FOOTER = 0x10;

  private Id3Tags() {}

  static byte[] strip(byte[] segment) {
    int at = 0;
    while (at + HEADER_BYTES <= segment.length
        && Arrays.equals(segment, at, at + 3, new byte[] {'I', 'D', '3'}, 0, 3)) {
      int size = 0;
      for (int i = at + 6; i < at + HEADER_BYTES; i++) {
        size = size << 7 | (segment[i] & 0x7F);
      }
      at += HEADER_BYTES + size + ((segment[at + 5] & HAS_FOOTER) == 0 ? 0 : HEADER_BYTES);
    }
    return at == 0
        ? segment
        : Arrays.copyOfRange(segment, Math.min(at, segment.length), segment.length);
  }
}

package io.earshot.audio.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Detects truncated files from the lengths that containers declare. FFmpeg reads past a wrong
 * length without an error.
 */
public final class Framing {
  /** Programs that write WAV to a pipe give its length as 0, or as about 2 or 4 GB. */
  private static final long MIN_PLACEHOLDER = 0x7FF0_0000L;

  private static final String MATROSKA = "\u001AE\u00DF\u00A3";
  private static final String MATROSKA_SEGMENT = "\u0018S\u0080g";
  private static final String ASF = "0&\u00B2u\u008Ef\u00CF\u0011";
  private static final String ASF_FILE_PROPERTIES = "\u00A1\u00DC\u00AB\u008CG\u00A9\u00CF\u0011";
  private static final int OGG_HEADER_BYTES = 27;
  private static final int[] MP3_RATES = {44_100, 48_000, 32_000};
  private static final int[] MPEG1_KILOBITS = {
    0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0
  };
  private static final int[] MPEG2_KILOBITS = {
    0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0
  };

  private Framing() {}

  /** Whether the container's index may come after the audio, so that reading needs to seek. */
  static boolean needsSeeking(byte[] head) {
    if (!has(head, 4, "ftyp")) {
      return has(head, 0, "caff") || has(head, 4, "mdat") || has(head, 4, "wide");
    }
    long box = 0;
    while (box + 8 <= head.length) {
      if (has(head, (int) box + 4, "moov")) {
        return false;
      }
      long length = Integer.toUnsignedLong(ByteBuffer.wrap(head).getInt((int) box));
      if (length < 8 || has(head, (int) box + 4, "mdat")) {
        return true;
      }
      box += length;
    }
    return true;
  }

  /** Whether this is a WAV whose writer could not know its length. */
  public static boolean isOpenEndedWav(byte[] head) {
    return has(head, 0, "RIFF") && wavDataEnd(head) == Long.MAX_VALUE;
  }

  /** Whether this is a big-endian WAV. */
  public static boolean isRifx(byte[] head) {
    return has(head, 0, "RIFX");
  }

  /** Whether the bytes stop before the container says they should. */
  public static boolean isCutOff(ByteSource source) throws IOException {
    byte[] head = source.head();
    if (has(head, 0, "OggS")) {
      return endsInsideOggPage(source.tail());
    }
    long end = 0;
    if (has(head, 0, "RIFF")) {
      end = wavDataEnd(head);
    } else if (has(head, 0, MATROSKA)) {
      end = matroskaEnd(head);
    } else if (has(head, 0, ASF)) {
      end = asfEnd(head);
    }
    return end != Long.MAX_VALUE && source.size() < end;
  }

  /** Whether the last packet is a Layer III frame that is shorter than its header says. */
  public static boolean endsInsideMp3Frame(byte[] tail, int packetBytes) {
    if (packetBytes < Integer.BYTES || packetBytes > tail.length) {
      return false;
    }
    int header = ByteBuffer.wrap(tail).getInt(tail.length - packetBytes);
    return packetBytes < mp3FrameBytes(header);
  }

  /** The length of the MP3 frame with this header, without its padding; 0 if it is none. */
  static int mp3FrameBytes(int header) {
    int version = header >> 19 & 3;
    int rateCode = header >> 10 & 3;
    if ((header & 0xFFE6_0000) != 0xFFE2_0000 || version == 1 || rateCode == 3) {
      return 0;
    }
    boolean isMpeg1 = version == 3;
    int rate = MP3_RATES[rateCode] / (isMpeg1 ? 1 : version == 2 ? 2 : 4);
    int kilobits = (isMpeg1 ? MPEG1_KILOBITS : MPEG2_KILOBITS)[header >> 12 & 15];
    return (isMpeg1 ? 144_000 : 72_000) * kilobits / rate;
  }

  /** Where the samples end: 0 if the head does not tell, the largest long if left open. */
  private static long wavDataEnd(byte[] head) {
    ByteBuffer bytes = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
    long chunk = 12;
    while (chunk + 8 <= head.length) {
      long length = Integer.toUnsignedLong(bytes.getInt((int) chunk + 4));
      if (has(head, (int) chunk, "data")) {
        return length == 0 || length >= MIN_PLACEHOLDER ? Long.MAX_VALUE : chunk + 8 + length;
      }
      chunk += 8 + length + length % 2;
    }
    return 0;
  }

  private static long matroskaEnd(byte[] head) {
    int segment = new String(head, ISO_8859_1).indexOf(MATROSKA_SEGMENT);
    int field = segment + MATROSKA_SEGMENT.length();
    if (segment < 0 || field + 8 > head.length || head[field] == 0) {
      return 0;
    }
    // The first set bit gives the field's width; all further bits set means "unknown".
    int width = Integer.numberOfLeadingZeros(head[field] & 0xFF) - 23;
    long unknown = (1L << 7 * width) - 1;
    long length = ByteBuffer.wrap(head).getLong(field) >>> 8 * (8 - width) & unknown;
    return length == unknown ? Long.MAX_VALUE : field + width + length;
  }

  /** The File Properties Object has the file's size, which is void if the broadcast flag is set. */
  private static long asfEnd(byte[] head) {
    int object = new String(head, ISO_8859_1).indexOf(ASF_FILE_PROPERTIES);
    return object < 0 || object + 88 >= head.length || (head[object + 88] & 1) != 0
        ? 0
        : ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN).getLong(object + 40);
  }

  private static boolean endsInsideOggPage(byte[] tail) {
    int page = new String(tail, ISO_8859_1).lastIndexOf("OggS");
    if (page < 0 || page + OGG_HEADER_BYTES > tail.length) {
      return true;
    }
    int table = page + OGG_HEADER_BYTES;
    int segments = tail[table - 1] & 0xFF;
    int end = table + segments;
    for (int i = table; i < Math.min(table + segments, tail.length); i++) {
      end += tail[i] & 0xFF;
    }
    return end > tail.length;
  }

  static boolean has(byte[] bytes, int at, String text) {
    return at + text.length() <= bytes.length
        && new String(bytes, at, text.length(), ISO_8859_1).equals(text);
  }
}

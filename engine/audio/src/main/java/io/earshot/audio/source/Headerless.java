package io.earshot.audio.source;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Telephone audio with no header, which only its extension tells from noise. The names are
 * Asterisk's and Dialogic's, and all are of one channel.
 */
public enum Headerless {
  GSM("gsm", 8000),
  ULAW("mulaw", 8000, "ul", "mu", "ulw"),
  ALAW("alaw", 8000, "al", "alw"),
  G722("g722", 16_000),
  /** FFmpeg has no demuxer for it, so it is read as bytes, each of which holds two samples. */
  VOX("u8", 4000),
  SLN("s16le", 8000),
  SLN12("s16le", 12_000),
  SLN16("s16le", 16_000),
  SLN24("s16le", 24_000),
  SLN32("s16le", 32_000),
  SLN44("s16le", 44_100),
  SLN48("s16le", 48_000),
  SLN96("s16le", 96_000),
  SLN192("s16le", 192_000);

  private final String demuxer;
  private final int rate;
  private final String otherNames;

  Headerless(String demuxer, int rate, String... otherNames) {
    this.demuxer = demuxer;
    this.rate = rate;
    this.otherNames = String.join("|", otherNames);
  }

  /** The format that a file's name ends in, if any. */
  public static @Nullable Headerless of(String name) {
    return Stream.of(values())
        .filter(
            one ->
                name.matches(
                    "(?is).*\\.("
                        + one
                        + (one.otherNames.isEmpty() ? "" : "|")
                        + one.otherNames
                        + ")"))
        .findFirst()
        .orElse(null);
  }

  /** Whether a file begins as lines of text, as Visual Studio's {@code .sln} files do. */
  public static boolean isText(byte[] head) {
    String text = new String(head, StandardCharsets.ISO_8859_1);
    return text.contains("\n")
        && text.chars().noneMatch(c -> c < '\t')
        && 10 * text.chars().filter(c -> c > '~').count() < text.length();
  }

  /** FFmpeg's name for the demuxer that reads it. */
  public String demuxer() {
    return demuxer;
  }

  /** The sample rate to give that demuxer. */
  public int rate() {
    return rate;
  }

  /** Its usual extension. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

package io.earshot.kafka;

import io.earshot.language.Language;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.Encoding;
import io.earshot.search.redaction.Redaction;
import io.earshot.speech.Preset;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Checks chunks and reads their samples. */
public final class Chunks {
  private static final int MAX_AUDIO_BYTES = 1 << 20;
  private static final int MIN_RATE = 8000;
  private static final int MAX_RATE = 192_000;
  private static final long MAX_SECONDS = Duration.ofDays(3650).toSeconds();
  private static final int MAX_TEXT_LENGTH = 1024;
  private static final int MAX_PATIENCE_SECONDS = 600;
  public static final int MAX_WARNINGS = 16;

  private Chunks() {}

  /**
   * Throws an {@link IllegalArgumentException} that says what is wrong with the chunk, if anything
   * is.
   */
  public static void check(AudioChunk chunk) {
    RecordKeys.check(chunk.getRecording(), chunk.getGeneration(), chunk.getChannel());
    Labels.check(chunk.getLabels());
    checkRange("sample_rate", chunk.getSampleRate(), MIN_RATE, MAX_RATE);
    checkRange("channels", chunk.getChannels(), 1, RecordKeys.MAX_CHANNELS);
    checkRange("first_sample", chunk.getFirstSample(), 0, MAX_SECONDS * chunk.getSampleRate());
    checkRange("the size of audio", chunk.getAudio().remaining(), 0, MAX_AUDIO_BYTES);
    checkRange("patience_seconds", chunk.getPatienceSeconds(), 0, MAX_PATIENCE_SECONDS);
    checkRange("the number of warnings", chunk.getWarnings().size(), 0, MAX_WARNINGS);
    if (chunk.getAudio().remaining() % width(chunk.getEncoding()) != 0) {
      throw new IllegalArgumentException(
          chunk.getAudio().remaining()
              + " bytes of audio are not a whole number of "
              + chunk.getEncoding()
              + " samples");
    }
    chunk.getWarnings().forEach(warning -> checkText("a warning", warning));
    checkText("feed", chunk.getFeed());
    checkText("channel_choice", chunk.getChannelChoice());
    checkTime("anchor", chunk.getAnchor());
    checkTime("recorded_at", chunk.getRecordedAt());
    ChannelRoles.check(chunk.getRoles());
    checkText("model", chunk.getModel());
    Redaction.named(chunk.getRedact());
    if (chunk.getLanguage() != null) {
      Language.checkTag(chunk.getLanguage());
    }
    if (chunk.getPreset() != null) {
      Preset.named(chunk.getPreset());
    }
  }

  /** The chunk's samples. */
  public static int length(AudioChunk chunk) {
    return chunk.getAudio().remaining() / width(chunk.getEncoding());
  }

  /** The sample after the chunk's last. */
  public static long end(AudioChunk chunk) {
    return chunk.getFirstSample() + length(chunk);
  }

  /** The chunk's audio as 16-bit samples, without the first {@code skipped}. */
  public static short[] samples(AudioChunk chunk, int skipped) {
    ByteBuffer bytes = chunk.getAudio().duplicate().order(ByteOrder.LITTLE_ENDIAN);
    bytes.position(bytes.position() + skipped * width(chunk.getEncoding()));
    short[] samples = new short[length(chunk) - skipped];
    if (chunk.getEncoding() == Encoding.s16le) {
      bytes.asShortBuffer().get(samples);
      return samples;
    }
    for (int i = 0; i < samples.length; i++) {
      samples[i] =
          switch (chunk.getEncoding()) {
            case mulaw -> fromMuLaw(bytes.get());
            case alaw -> fromALaw(bytes.get());
            default ->
                (short)
                    Math.max(
                        Short.MIN_VALUE,
                        Math.min(Short.MAX_VALUE, Math.round(bytes.getFloat() * 32768f)));
          };
    }
    return samples;
  }

  /** ITU-T G.711: an inverted sign, three bits of exponent and four of mantissa, biased by 132. */
  private static short fromMuLaw(byte code) {
    int bits = ~code;
    int magnitude = ((((bits & 0x0f) << 3) + 132) << ((bits >> 4) & 7)) - 132;
    return (short) ((bits & 0x80) == 0 ? magnitude : -magnitude);
  }

  /** ITU-T G.711: the same fields with every other bit inverted, and a linear first segment. */
  private static short fromALaw(byte code) {
    int bits = code ^ 0x55;
    int exponent = (bits >> 4) & 7;
    int mantissa = ((bits & 0x0f) << 4) + 8;
    int magnitude = exponent == 0 ? mantissa : (mantissa + 256) << (exponent - 1);
    return (short) ((bits & 0x80) == 0 ? -magnitude : magnitude);
  }

  private static int width(Encoding encoding) {
    return switch (encoding) {
      case s16le -> 2;
      case f32le -> 4;
      case mulaw, alaw -> 1;
    };
  }

  private static void checkRange(String name, long value, long min, long max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          "%s must be %d to %d, not %d".formatted(name, min, max, value));
    }
  }

  private static void checkText(String name, @Nullable String text) {
    checkRange("the length of " + name, text == null ? 0 : text.length(), 0, MAX_TEXT_LENGTH);
  }

  private static void checkTime(String name, @Nullable Instant time) {
    if (time != null && !Times.isInRange(time)) {
      throw new IllegalArgumentException(
          name + " must count microseconds since 1970, up to the year 9999");
    }
  }
}

package io.earshot.audio.encoding;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.IntByReference;
import io.earshot.audio.AudioReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns one channel at 16 kHz into Opus packets, with LWJGL's build of libopus. The build inside
 * FFmpeg's libraries takes four times as long.
 */
final class OpusEncoder implements AutoCloseable {
  /** 60 ms. */
  static final int PACKET_SAMPLES = 960;

  /** Three frames of the largest size, and their header. */
  static final int MAX_PACKET_BYTES = 3 * 1275 + 7;

  private static final int BIT_RATE = 24_000;

  // From opus_defines.h.
  private static final int RESTRICTED_LOW_DELAY = 2051;
  private static final int SET_BITRATE = 4002;
  private static final int SET_COMPLEXITY = 4010;
  private static final int SET_VBR_CONSTRAINT = 4020;
  private static final int GET_LOOKAHEAD = 4027;

  private static @Nullable Opus loaded;

  /** libopus's functions, without their {@code opus_}. */
  interface Opus extends Library {
    @Nullable Pointer encoderCreate(int rate, int channels, int application, IntByReference error);

    int encoderCtl(Pointer encoder, int request, Object... arguments);

    int encode(Pointer encoder, short[] samples, int count, byte[] packet, int maxBytes);

    void encoderDestroy(Pointer encoder);
  }

  private final Opus opus;
  private final Pointer encoder;
  private final byte[] packet = new byte[MAX_PACKET_BYTES];

  /** Opus's CELT mode at its lowest complexity takes a fraction of the time of its SILK mode. */
  OpusEncoder() throws IOException {
    opus = library();
    var error = new IntByReference();
    Pointer made = opus.encoderCreate(AudioReader.SAMPLE_RATE, 1, RESTRICTED_LOW_DELAY, error);
    if (made == null) {
      throw failure(error.getValue());
    }
    encoder = made;
    check(opus.encoderCtl(encoder, SET_BITRATE, BIT_RATE));
    check(opus.encoderCtl(encoder, SET_COMPLEXITY, 0));
    check(opus.encoderCtl(encoder, SET_VBR_CONSTRAINT, 0));
  }

  /** The samples by which the decoded audio is late. */
  int delay() throws IOException {
    var samples = new IntByReference();
    check(opus.encoderCtl(encoder, GET_LOOKAHEAD, samples));
    return samples.getValue();
  }

  /** The next packet, of the samples from this index. Silence follows their end. */
  byte[] encode(short[] samples, int from) throws IOException {
    int start = Math.min(from, samples.length);
    short[] frame = Arrays.copyOfRange(samples, start, start + PACKET_SAMPLES);
    return Arrays.copyOf(
        packet, check(opus.encode(encoder, frame, frame.length, packet, packet.length)));
  }

  @Override
  public void close() {
    opus.encoderDestroy(encoder);
  }

  private static synchronized Opus library() throws IOException {
    if (loaded == null) {
      String resource =
          Platform.isMac()
              ? "/macos/arm64/org/lwjgl/opus/libopus.dylib"
              : "/linux/" + (Platform.isARM() ? "arm64" : "x64") + "/org/lwjgl/opus/libopus.so";
      FunctionMapper names =
          (library, method) ->
              "opus_" + method.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
      try {
        loaded = Native.load(resource, Opus.class, Map.of(Library.OPTION_FUNCTION_MAPPER, names));
      } catch (LinkageError e) {
        throw new IOException(
            "the Opus library did not load (%s); let programs run from ~/.cache and the folder for temporary files"
                .formatted(String.valueOf(e.getMessage()).lines().findFirst().orElse("")),
            e);
      }
    }
    return loaded;
  }

  private static int check(int result) throws IOException {
    if (result < 0) {
      throw failure(result);
    }
    return result;
  }

  private static IOException failure(int error) {
    return new IOException("libopus could not encode the audio (error " + error + ")");
  }
}

package io.earshot.audio;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_to_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EAGAIN;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;

import io.earshot.audio.UnreadableAudioException.Reason;
import io.earshot.audio.ffmpeg.FloatSamples;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/** Decodes one track's packets into one reused frame. */
final class PacketDecoder implements AutoCloseable {
  private static final int NEEDS_INPUT = AVERROR_EAGAIN();

  private final AVCodecContext context;
  private final AVFrame frame;
  private final double secondsPerTick;
  private final boolean storesFloats;
  private final FloatSamples floats = new FloatSamples();
  private boolean failed;

  PacketDecoder(AVStream stream) throws UnreadableAudioException {
    int id = stream.codecpar().codec_id();
    String name = avcodec_get_name(id).getString();
    // FFmpeg's own AMR decoders drop the frames that phones send in pauses. Its own Opus decoder is
    // kept: it takes under a third of libopus's time.
    AVCodec codec =
        name.startsWith("amr_")
            ? avcodec_find_decoder_by_name("libopencore_" + name.replace("_", ""))
            : avcodec_find_decoder(id);
    context = avcodec_alloc_context3(codec);
    if (codec == null
        || avcodec_parameters_to_context(context, stream.codecpar()) < 0
        || avcodec_open2(context.pkt_timebase(stream.time_base()), codec, (AVDictionary) null)
            < 0) {
      avcodec_free_context(context);
      throw new UnreadableAudioException(
          Reason.UNSUPPORTED,
          "its sound (codec: " + name + ") cannot be decoded; convert it to WAV, FLAC or Opus");
    }
    frame = av_frame_alloc();
    secondsPerTick = av_q2d(stream.time_base());
    storesFloats = name.startsWith("pcm_f") || name.equals("wavpack");
  }

  /** Where {@link #receive} puts the samples. */
  AVFrame frame() {
    return frame;
  }

  /** Hands over the next packet, or null for the end. */
  void send(@Nullable AVPacket packet) {
    failed = avcodec_send_packet(context, packet) < 0;
  }

  /** Fills the frame; false when the last packet has no more. */
  boolean receive() {
    int result = avcodec_receive_frame(context, frame);
    if (result < 0) {
      failed |= result != NEEDS_INPUT && result != AVERROR_EOF;
      return false;
    }
    if (storesFloats) {
      floats.repair(frame);
    }
    return true;
  }

  /** Whether some of the last packet could not be decoded. */
  boolean failed() {
    return failed;
  }

  /** The frame's timestamp in seconds, or NaN. */
  double timestamp() {
    long ticks = frame.pts();
    return ticks == AV_NOPTS_VALUE ? Double.NaN : ticks * secondsPerTick;
  }

  @Override
  public void close() {
    av_frame_free(frame);
    avcodec_free_context(context);
  }
}

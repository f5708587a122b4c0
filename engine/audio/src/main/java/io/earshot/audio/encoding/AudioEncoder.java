package io.earshot.audio.encoding;

import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_rescale_ts;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_from_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_packet;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_write_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_write_trailer;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_output_context2;
import static org.bytedeco.ffmpeg.global.avformat.avformat_free_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_new_stream;
import static org.bytedeco.ffmpeg.global.avformat.avformat_write_header;
import static org.bytedeco.ffmpeg.global.avformat.avio_close_dyn_buf;
import static org.bytedeco.ffmpeg.global.avformat.avio_get_dyn_buf;
import static org.bytedeco.ffmpeg.global.avformat.avio_open_dyn_buf;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S16P;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_free;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_make_writable;
import static org.bytedeco.ffmpeg.global.avutil.av_free;

import io.earshot.audio.AudioReader;
import io.earshot.audio.Ffmpeg;
import java.io.IOException;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVOutputFormat;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.ShortPointer;
import org.jspecify.annotations.Nullable;

/** Compresses one channel at 16 kHz into a file, in memory. */
public final class AudioEncoder implements AutoCloseable {
  private static final int MP3_BIT_RATE = 40_000;

  private final AVCodecContext encoder;
  private final AVFormatContext muxer = new AVFormatContext(null);
  private final AVIOContext output = new AVIOContext(null);
  private final AVFrame frame = av_frame_alloc();
  private final AVPacket packet = av_packet_alloc();
  private final AVRational sample = new AVRational().num(1).den(AudioReader.SAMPLE_RATE);

  private AudioEncoder() {
    encoder = avcodec_alloc_context3(avcodec_find_encoder_by_name("libmp3lame"));
  }

  /** An Ogg Opus file. Decoding it gives the same number of samples at the same times. */
  public static byte[] opus(short[] samples) throws IOException {
    return OggOpusWriter.encode(samples);
  }

  /** An MP3 file. */
  public static byte[] mp3(short[] samples) throws IOException {
    Ffmpeg.load();
    try (var writer = new AudioEncoder()) {
      writer.begin();
      writer.write(samples);
      return writer.finish();
    }
  }

  private void begin() throws IOException {
    encoder.sample_rate(AudioReader.SAMPLE_RATE).sample_fmt(AV_SAMPLE_FMT_S16P);
    encoder.bit_rate(MP3_BIT_RATE).time_base(sample);
    av_channel_layout_default(encoder.ch_layout(), 1);
    var options = new AVDictionary(null);
    av_dict_set(options, "compression_level", "9", 0);
    int opened = avcodec_open2(encoder, null, options);
    av_dict_free(options);
    check(opened);
    check(avformat_alloc_output_context2(muxer, (AVOutputFormat) null, "mp3", null));
    AVStream stream = avformat_new_stream(muxer, null).time_base(sample);
    check(avcodec_parameters_from_context(stream.codecpar(), encoder));
    check(avio_open_dyn_buf(output));
    check(avformat_write_header(muxer.pb(output), (AVDictionary) null));
    frame.format(AV_SAMPLE_FMT_S16P).nb_samples(encoder.frame_size());
    av_channel_layout_default(frame.ch_layout(), 1);
    check(av_frame_get_buffer(frame, 0));
  }

  private void write(short[] samples) throws IOException {
    int size = encoder.frame_size();
    for (int at = 0; at < samples.length; at += size) {
      int count = Math.min(size, samples.length - at);
      check(av_frame_make_writable(frame));
      new ShortPointer(frame.data(0)).put(samples, at, count);
      send(frame.nb_samples(count).pts(at));
    }
    send(null);
  }

  private void send(@Nullable AVFrame next) throws IOException {
    check(avcodec_send_frame(encoder, next));
    while (avcodec_receive_packet(encoder, packet) >= 0) {
      av_packet_rescale_ts(packet, sample, muxer.streams(0).time_base());
      check(av_write_frame(muxer, packet));
      av_packet_unref(packet);
    }
  }

  private byte[] finish() throws IOException {
    check(av_write_trailer(muxer));
    var bytes = new BytePointer((Pointer) null);
    byte[] file = new byte[avio_get_dyn_buf(output, bytes)];
    bytes.get(file);
    return file;
  }

  private static void check(int result) throws IOException {
    if (result < 0) {
      throw new IOException("FFmpeg could not encode the audio (error " + result + ")");
    }
  }

  @Override
  public void close() {
    if (!output.isNull()) {
      var bytes = new BytePointer((Pointer) null);
      avio_close_dyn_buf(output, bytes);
      av_free(bytes);
    }
    avformat_free_context(muxer);
    av_packet_free(packet);
    av_frame_free(frame);
    avcodec_free_context(encoder);
    sample.close();
  }
}

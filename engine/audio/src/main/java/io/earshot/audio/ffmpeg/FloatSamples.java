package io.earshot.audio.ffmpeg;

import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_DBL;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_FLT;
import static org.bytedeco.ffmpeg.global.avutil.av_get_bytes_per_sample;
import static org.bytedeco.ffmpeg.global.avutil.av_get_packed_sample_fmt;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/**
 * Repairs one track's floating-point samples, which a file can fill with any bits at all. NaNs and
 * infinities become silence, since the resampler would spread each into a loud click. Sound above
 * full scale is turned down, since it would be clipped.
 */
public final class FloatSamples {
  /** Far above any true overshoot of full scale, which is 1. */
  private static final double MAX_MAGNITUDE = 1e6;

  /** A frame is too loud if more than one in this many samples is; fewer are clicks. */
  private static final int CLICK_RATIO = 50;

  private static final double HALF_LIFE_SECONDS = 60;

  /** The magnitude that becomes full scale. */
  private double ceiling = 1;

  /** Changes the frame in place. */
  public void repair(AVFrame frame) {
    int packed = av_get_packed_sample_fmt(frame.format());
    if (packed != AV_SAMPLE_FMT_FLT && packed != AV_SAMPLE_FMT_DBL) {
      return;
    }
    int channels = frame.ch_layout().nb_channels();
    int width = av_get_bytes_per_sample(packed);
    ByteBuffer[] planes = new ByteBuffer[packed == frame.format() ? 1 : channels];
    int length = frame.nb_samples() * channels / planes.length * width;
    Arrays.setAll(
        planes,
        plane ->
            frame
                .extended_data(plane)
                .capacity(length)
                .asByteBuffer()
                .order(ByteOrder.nativeOrder()));
    double seconds = frame.nb_samples() / (double) frame.sample_rate();
    ceiling = Math.max(1, ceiling * Math.pow(0.5, seconds / HALF_LIFE_SECONDS));
    for (ByteBuffer plane : planes) {
      raiseCeiling(plane, width);
    }
    for (ByteBuffer plane : planes) {
      for (int at = 0; at < length; at += width) {
        double value = get(plane, at, width);
        value = Math.abs(value) < MAX_MAGNITUDE ? value / ceiling : 0;
        if (width == Float.BYTES) {
          plane.putFloat(at, (float) value);
        } else {
          plane.putDouble(at, value);
        }
      }
    }
  }

  private void raiseCeiling(ByteBuffer plane, int width) {
    double peak = 0;
    int over = 0;
    for (int at = 0; at < plane.capacity(); at += width) {
      double magnitude = Math.abs(get(plane, at, width));
      peak = Math.max(peak, magnitude);
      over += magnitude > ceiling ? 1 : 0;
    }
    // Damaged bytes say nothing of the level.
    if (peak < MAX_MAGNITUDE && over * CLICK_RATIO > plane.capacity() / width) {
      ceiling = peak;
    }
  }

  private static double get(ByteBuffer plane, int at, int width) {
    return width == Float.BYTES ? plane.getFloat(at) : plane.getDouble(at);
  }
}

package io.earshot.audio;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * Brings one channel to 16 kHz as it arrives. Output sample n lies at time n / 16000 exactly as
 * input sample k lies at k / rate, and the result does not depend on how the input is divided.
 *
 * <p>Saved state, big-endian: byte version (1); int rate; long samples taken; long samples given;
 * int count; that many shorts, the last input samples.
 */
public final class Resampler {
  /** The lowest rate that is taken. */
  public static final int MIN_RATE = 8_000;

  /** The highest rate that is taken. */
  public static final int MAX_RATE = 192_000;

  private static final int TARGET = AudioReader.SAMPLE_RATE;
  private static final int VERSION = 1;

  private final int rate;
  private final SincFilter filter;
  private final short[] history;
  private long taken;
  private long given;

  /** Starts at time 0. */
  public Resampler(int rate) {
    if (rate < MIN_RATE || rate > MAX_RATE) {
      throw new IllegalArgumentException(
          "the sample rate must be between " + MIN_RATE + " and " + MAX_RATE + ", not " + rate);
    }
    this.rate = rate;
    this.filter = SincFilter.from(rate);
    this.history = new short[rate == TARGET ? 0 : filter.taps()];
  }

  /** Carries on where {@link #save} was called. */
  public static Resampler restore(DataInput in) throws IOException {
    int version = in.readUnsignedByte();
    if (version != VERSION) {
      throw new IOException(
          "the resampler's state has version " + version + "; use a newer Earshot to read it");
    }
    int rate = in.readInt();
    if (rate < MIN_RATE || rate > MAX_RATE) {
      throw new IOException("the resampler's state is damaged");
    }
    var resampler = new Resampler(rate);
    resampler.taken = in.readLong();
    resampler.given = in.readLong();
    if (in.readInt() != resampler.history.length) {
      throw new IOException("the resampler's state is damaged");
    }
    for (int i = 0; i < resampler.history.length; i++) {
      resampler.history[i] = in.readShort();
    }
    return resampler;
  }

  /** Writes the state, which is under 2 kB. */
  public void save(DataOutput out) throws IOException {
    out.writeByte(VERSION);
    out.writeInt(rate);
    out.writeLong(taken);
    out.writeLong(given);
    out.writeInt(history.length);
    for (short sample : history) {
      out.writeShort(sample);
    }
  }

  /**
   * Takes samples and gives all that they complete; the last few milliseconds wait for more. At 16
   * kHz it gives back the same array.
   */
  public short[] accept(short[] samples) {
    if (rate == TARGET) {
      return samples;
    }
    float[] window = window(samples, 0);
    long windowStart = taken - history.length;
    taken += samples.length;
    for (int i = 0; i < history.length; i++) {
      history[i] = (short) window[samples.length + i];
    }
    return give(window, windowStart, taken - filter.taps() / 2);
  }

  /**
   * Gives what is waiting, as if silence followed, so that ceil(taken × 16000 / rate) samples have
   * been given in all. More input may follow, and its times stay right.
   */
  public short[] flush() {
    if (rate == TARGET) {
      return new short[0];
    }
    return give(window(new short[0], filter.taps() / 2), taken - history.length, taken);
  }

  private float[] window(short[] samples, int padding) {
    float[] window = new float[history.length + samples.length + padding];
    for (int i = 0; i < history.length; i++) {
      window[i] = history[i];
    }
    for (int i = 0; i < samples.length; i++) {
      window[history.length + i] = samples[i];
    }
    return window;
  }

  /** The output samples not yet given that lie before input sample {@code limit}. */
  private short[] give(float[] window, long windowStart, long limit) {
    long end = -Math.floorDiv(-limit * TARGET, rate);
    short[] out = new short[(int) Math.max(0, end - given)];
    for (int i = 0; i < out.length; i++, given++) {
      long time = given * rate;
      float value = filter.at(window, (int) (time / TARGET - windowStart), (int) (time % TARGET));
      out[i] = (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Math.round(value)));
    }
    return out;
  }
}

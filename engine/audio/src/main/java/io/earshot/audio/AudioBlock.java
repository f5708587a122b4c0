package io.earshot.audio;

/** The same stretch of time from every channel. The arrays belong to whoever read the block. */
public final class AudioBlock {
  private final long firstSample;
  private final short[][] channels;

  AudioBlock(long firstSample, short[][] channels) {
    this.firstSample = firstSample;
    this.channels = channels;
  }

  /** Where the block starts in the recording, at {@link AudioReader#SAMPLE_RATE}. */
  public long firstSample() {
    return firstSample;
  }

  /** The number of samples in each channel. */
  public int length() {
    return channels[0].length;
  }

  /** The samples of one channel, counted from 0. */
  public short[] samples(int channel) {
    return channels[channel];
  }
}

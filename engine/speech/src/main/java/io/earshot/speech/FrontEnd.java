package io.earshot.speech;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns audio into the frames that a model's recogniser takes. Thread-safe. */
public interface FrontEnd {
  /** The length of a frame's analysis window, in samples. */
  int window();

  /** The values in a frame as {@link Channel#analyse} writes it. */
  int rawDimension();

  /**
   * Whether a frame is its {@link Frames#SHIFT} samples, and a raw frame ends in them. They are
   * stored as 16-bit integers, and not as floats.
   */
  default boolean keepsSamples() {
    return false;
  }

  /** The initial state for a new channel. */
  Channel newChannel();

  /** The running state of one channel of one recording. */
  interface Channel {
    /** Writes at {@code at} the raw frame of the window that begins at {@code start}. */
    void analyse(short[] samples, int start, float[] raw, int at);

    /**
     * Makes a segment's first {@code count} raw frames ready for the recogniser. If they hold no
     * speech it returns nothing, and does not adapt to them.
     */
    Optional<Frames> normalise(float[] raw, boolean[] speech, int count);

    /** Whether such frames hold speech, for a caller that needs no more than that. */
    default boolean holdsSpeech(float[] raw, int count) {
      return true;
    }

    /** The tag of the language that the channel has been in of late; null if it does not tell. */
    default @Nullable String likelyLanguage() {
      return null;
    }

    /** Writes the running state. */
    void save(DataOutput out) throws IOException;

    /** Restores the state that {@link #save} wrote. */
    void restore(DataInput in) throws IOException;
  }
}

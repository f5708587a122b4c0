package io.earshot.speech;

/** Turns segments into words. One thread may use it; nothing carries over between segments. */
public interface Recogniser {
  /** The words that the segment owns, and their alternatives. */
  Recognition recognise(Segment segment);
}

package io.earshot.training.corpus;

import io.earshot.search.index.Place;
import io.earshot.speech.Recognition;
import java.util.List;

/** A recording and what the recogniser heard in it, in order of time. */
public record Decoded(Recording recording, List<Heard> segments) {
  /** One segment's words. */
  public record Heard(Place place, Recognition recognition) {}
}

package io.earshot.training.corpus;

import io.earshot.search.lattice.Place;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Segment;
import io.earshot.speech.model.SpeechModel;
import io.earshot.training.corpus.Decoded.DecodedSegment;
import io.earshot.training.sound.Distortion;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** Decodes whole recordings, without the help of their true boundaries. */
public final class Decoding {
  /** In place of a channel's number: all channels as one. */
  public static final int MIXED = 0;

  private final FrontEnd frontEnd;
  private final ThreadLocal<Recogniser> recognisers;
  private final DoubleConsumer progress;

  /** {@code progress} is told the seconds of audio done, by one thread at a time. */
  public Decoding(SpeechModel model, Preset preset, DoubleConsumer progress) {
    this.frontEnd = model.frontEnd();
    this.recognisers = ThreadLocal.withInitial(() -> model.newRecogniser(preset, model.told(null)));
    this.progress = new RunningTotal(progress);
  }

  /** Decodes the recordings on all cores. */
  public List<Decoded> decode(List<Recording> recordings) {
    return Parallel.map(recordings, each -> decode(each, MIXED));
  }

  /** Decodes one channel, counted from 1, or {@link #MIXED}, on the caller's thread. */
  public Decoded decode(Recording recording, int channel) {
    List<DecodedSegment> heard = new ArrayList<>();
    Recogniser recogniser = recognisers.get();
    new Segmenter(frontEnd, progress)
        .run(
            recording,
            channel,
            Distortion.none(),
            segment -> heard.add(decodeSegment(recogniser, recording, channel, segment)));
    return new Decoded(recording, heard);
  }

  /** Decodes segments that were made before, of all channels as one. */
  public static Decoded decode(Recogniser recogniser, Recording recording, List<Segment> segments) {
    return new Decoded(
        recording,
        segments.stream().map(each -> decodeSegment(recogniser, recording, MIXED, each)).toList());
  }

  private static DecodedSegment decodeSegment(
      Recogniser recogniser, Recording recording, int channel, Segment segment) {
    Place place = new Place(recording.id(), 0, channel, segment.ownedStart(), segment.ownedEnd());
    return new DecodedSegment(place, recogniser.recognise(segment));
  }
}

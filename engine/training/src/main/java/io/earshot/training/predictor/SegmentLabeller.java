package io.earshot.training.predictor;

import io.earshot.speech.Frames;
import io.earshot.speech.Segment;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.gaussian.acoustic.HmmTopology;
import io.earshot.training.alignment.ForcedAligner;
import io.earshot.training.alignment.StateFinder;
import io.earshot.training.alignment.UtteranceUsage;
import io.earshot.training.corpus.Parallel;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Reporter;
import io.earshot.training.corpus.RunningTotal;
import io.earshot.training.corpus.Segmenter;
import io.earshot.training.corpus.Segmenter.UtteranceFrames;
import io.earshot.training.language.UnknownWords;
import io.earshot.training.sound.Distortion;
import io.earshot.training.sound.Distortion.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Aligns each recording once, as it is, and gives the same states to the same moments of its
 * distorted copies, which would align worse.
 *
 * @param noise recorded sounds to mix in, or none
 */
record SegmentLabeller(
    GaussianModel model, List<Recording> recordings, short[] noise, Reporter reporter) {
  /** A recording's phone states by frame, and its undistorted segments. */
  private record Labelled(
      UtteranceUsage usage, short[] states, List<LabelledSegment> labelledSegments) {}

  List<LabelledSegment> make() throws IOException {
    GaussianModel wide = UnknownWords.addedTo(model, recordings);
    var finder =
        new StateFinder(
            new ForcedAligner(wide.graph(), wide.topology(), wide.languageModel()), model);
    Segmenter first = segmenter();
    List<Labelled> labelled = Parallel.map(recordings, each -> label(each, first, finder));
    reporter.note(
        labelled.stream()
            .map(Labelled::usage)
            .reduce(UtteranceUsage.NONE, UtteranceUsage::plus)
            .describe());
    List<LabelledSegment> all = new ArrayList<>();
    labelled.forEach(each -> all.addAll(each.labelledSegments));
    for (Kind kind : Kind.values()) {
      if (kind != Kind.NONE) {
        Segmenter segmenter = segmenter();
        Parallel.map(
                IntStream.range(0, recordings.size()).boxed().toList(),
                i -> {
                  var copy = new Distortion(kind, (long) kind.ordinal() << Integer.SIZE | i, noise);
                  return labelledSegments(
                      segmenter.segments(recordings.get(i), copy), copy, labelled.get(i).states);
                })
            .forEach(all::addAll);
      }
    }
    return all;
  }

  private Segmenter segmenter() {
    return new Segmenter(model.frontEnd(), new RunningTotal(reporter.pass(recordings)));
  }

  private Labelled label(Recording recording, Segmenter segmenter, StateFinder finder) {
    List<Segment> segments = segmenter.segments(recording, Distortion.none());
    long end = segments.isEmpty() ? 0 : segments.get(segments.size() - 1).ownedEnd();
    short[] states = new short[Math.toIntExact(end / Frames.SHIFT + 1)];
    Arrays.fill(states, LabelledSegment.UNKNOWN);
    UtteranceUsage usage =
        finder.align(
            Segmenter.utterances(recording, segments, Distortion.none()),
            (utterance, tied) -> put(utterance, tied, states));
    return new Labelled(usage, states, labelledSegments(segments, Distortion.none(), states));
  }

  private void put(UtteranceFrames utterance, int[] tied, short[] states) {
    HmmTopology topology = model.acousticModel().topology();
    int[] places = utterance.places();
    // The pauses that were cut out will be there in a noisy copy.
    int length = topology.statesPerPhone();
    int pause = topology.phones().indexOf(HmmTopology.SILENCE) * length + length / 2;
    Arrays.fill(states, places[0], places[places.length - 1], (short) pause);
    for (int frame = 0; frame < tied.length; frame++) {
      states[places[frame]] = (short) topology.phoneStateOf(tied[frame]);
    }
  }

  private static List<LabelledSegment> labelledSegments(
      List<Segment> segments, Distortion copy, short[] states) {
    List<LabelledSegment> labelledSegments = new ArrayList<>();
    for (Segment segment : segments) {
      short[] own = new short[segment.frames().count()];
      for (int frame = 0; frame < own.length; frame++) {
        long sample = segment.firstSample() + (long) frame * Frames.SHIFT;
        long place = (copy.original(sample) + Frames.SHIFT / 2) / Frames.SHIFT;
        own[frame] = place < states.length ? states[(int) place] : LabelledSegment.UNKNOWN;
      }
      labelledSegments.add(new LabelledSegment(segment.frames(), own));
    }
    return labelledSegments;
  }
}

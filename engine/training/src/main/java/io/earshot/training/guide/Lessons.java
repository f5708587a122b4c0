package io.earshot.training.guide;

import io.earshot.speech.Frames;
import io.earshot.speech.Segment;
import io.earshot.speech.acoustic.Topology;
import io.earshot.speech.model.Model;
import io.earshot.training.alignment.ForcedAligner;
import io.earshot.training.alignment.StateFinder;
import io.earshot.training.alignment.Usage;
import io.earshot.training.corpus.Cores;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Reporter;
import io.earshot.training.corpus.RunningTotal;
import io.earshot.training.corpus.Segmenter;
import io.earshot.training.corpus.Segmenter.Spoken;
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
record Lessons(Model model, List<Recording> recordings, short[] noise, Reporter reporter) {
  /** A recording's phone states by frame, and its undistorted lessons. */
  private record Labelled(Usage usage, short[] states, List<Lesson> lessons) {}

  List<Lesson> make() throws IOException {
    Model wide = UnknownWords.addedTo(model, recordings);
    var finder = new StateFinder(new ForcedAligner(wide.graph(), wide.languageModel()), model);
    Segmenter first = segmenter();
    List<Labelled> labelled = Cores.map(recordings, each -> label(each, first, finder));
    reporter.note(
        labelled.stream().map(Labelled::usage).reduce(Usage.NONE, Usage::plus).describe());
    List<Lesson> all = new ArrayList<>();
    labelled.forEach(each -> all.addAll(each.lessons));
    for (Kind kind : Kind.values()) {
      if (kind != Kind.NONE) {
        Segmenter segmenter = segmenter();
        Cores.map(
                IntStream.range(0, recordings.size()).boxed().toList(),
                i -> {
                  var copy = new Distortion(kind, (long) kind.ordinal() << Integer.SIZE | i, noise);
                  return lessons(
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
    Arrays.fill(states, Lesson.UNKNOWN);
    Usage usage =
        finder.align(
            Segmenter.utterances(recording, segments, Distortion.none()),
            (utterance, tied) -> put(utterance, tied, states));
    return new Labelled(usage, states, lessons(segments, Distortion.none(), states));
  }

  private void put(Spoken utterance, int[] tied, short[] states) {
    Topology topology = model.acousticModel().topology();
    int[] places = utterance.places();
    // The pauses that were cut out will be there in a noisy copy.
    int length = topology.statesPerPhone();
    int pause = topology.phones().indexOf(Topology.SILENCE) * length + length / 2;
    Arrays.fill(states, places[0], places[places.length - 1], (short) pause);
    for (int frame = 0; frame < tied.length; frame++) {
      states[places[frame]] = (short) topology.phoneStateOf(tied[frame]);
    }
  }

  private static List<Lesson> lessons(List<Segment> segments, Distortion copy, short[] states) {
    List<Lesson> lessons = new ArrayList<>();
    for (Segment segment : segments) {
      short[] own = new short[segment.frames().count()];
      for (int frame = 0; frame < own.length; frame++) {
        long sample = segment.firstSample() + (long) frame * Frames.SHIFT;
        long place = (copy.original(sample) + Frames.SHIFT / 2) / Frames.SHIFT;
        own[frame] = place < states.length ? states[(int) place] : Lesson.UNKNOWN;
      }
      lessons.add(new Lesson(segment.frames(), own));
    }
    return lessons;
  }
}

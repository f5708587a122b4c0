package io.earshot.loadtests;

import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Segment;
import io.earshot.speech.whisper.HeadRecogniser;
import io.earshot.speech.whisper.PublishedWhisper;
import io.earshot.speech.whisper.WhisperModel;
import io.earshot.speech.whisper.head.PhonePosteriors;
import io.earshot.speech.whisper.network.EncodedAudio;
import io.earshot.speech.whisper.network.Padding;
import io.earshot.speech.whisper.network.WhisperNetwork;
import io.earshot.training.corpus.KaldiFolder;
import io.earshot.training.corpus.Recording;
import io.earshot.training.corpus.Segmenter;
import io.earshot.training.sound.Distortion;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/** Times each part of the default recogniser on one thread, and counts the encoder's arithmetic. */
public final class RecogniserProfile {
  private static final int WARM_UP_SEGMENTS = 30;

  private final WhisperModel model = PublishedWhisper.TINY.model();
  private final HeadRecogniser light = model.withHead(Preset.FAST, model.language(), null);
  private final Recogniser both = model.newRecogniser(Preset.DEFAULT, model.language());
  private final Map<String, Double> seconds = new LinkedHashMap<>();
  private double byteOperations;
  private double floatOperations;

  private RecogniserProfile() {}

  /** SET... */
  public static void main(String[] args) throws IOException {
    var profile = new RecogniserProfile();
    double[] audio = {0};
    var segmenter =
        new Segmenter(profile.model.frontEnd(profile.model.language()), more -> audio[0] += more);
    List<Segment> segments = new ArrayList<>();
    for (String set : args) {
      for (Recording recording : KaldiFolder.read(Path.of(set))) {
        segments.addAll(segmenter.segments(recording, Distortion.none()));
      }
    }
    segments.stream().limit(WARM_UP_SEGMENTS).forEach(profile::time);
    profile.seconds.clear();
    profile.byteOperations = 0;
    profile.floatOperations = 0;
    segments.forEach(profile::time);
    profile.print(audio[0] / 3600);
  }

  private void time(Segment segment) {
    WhisperNetwork network = model.loaded().network();
    EncodedAudio audio =
        timed("encoder", () -> network.encode(segment.frames().values(), Padding.FULL));
    PhonePosteriors phones = timed("head", () -> light.light().posteriors(audio));
    timed("graph", () -> light.search().words(segment, phones));
    timed("all of default", () -> both.recognise(segment));
    timed("all of fast", () -> light.recognise(segment));
    double positions = audio.logWeights().length;
    double width = audio.width();
    int layers = network.config().encoderLayers();
    // A layer has 12 squares of weights and the second convolution 3; each weight multiplies and
    // adds.
    byteOperations += 2 * positions * (12 * layers + 3) * width * width;
    floatOperations += 2 * positions * layers * 2 * positions * width;
  }

  private <T> T timed(String part, Supplier<T> work) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long before = clock.getCurrentThreadCpuTime();
    T result = work.get();
    seconds.merge(part, (clock.getCurrentThreadCpuTime() - before) / 1e9, Double::sum);
    return result;
  }

  private void print(double hours) {
    seconds.forEach(
        (part, spent) ->
            System.out.printf(
                Locale.ROOT, "%s: %.1f CPU seconds for an hour%n", part, spent / hours));
    System.out.printf(
        Locale.ROOT,
        "the encoder, for an hour: %.0f billion operations on bytes, %.0f on floats%n",
        byteOperations / hours / 1e9,
        floatOperations / hours / 1e9);
  }
}

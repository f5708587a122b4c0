import io.earshot.audio.AudioBlock;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Segment;
import io.earshot.speech.gate.SpeechGate;
import io.earshot.speech.gate.SpeechGate.Verdict;
import io.earshot.speech.model.Model;
import io.earshot.speech.segment.Pace;
import io.earshot.speech.segment.SegmentStream;
import io.earshot.training.gate.Energies;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Lists the segments of audio files that the speech gate drops; see docs/speech-detection.md. */
final class GateLoss {
  public static void main(String[] files) throws IOException {
    FrontEnd ungated = new Energies(Model.bundled().frontEnd());
    SpeechGate gate = SpeechGate.of(Optional.empty());
    for (Pace pace : Pace.values()) {
      double all = 0;
      double dropped = 0;
      for (String file : files) {
        Verdict verdict = Verdict.NO_SPEECH;
        for (Segment segment : segments(ungated, pace, Path.of(file))) {
          double start = (double) segment.ownedStart() / Segment.SAMPLE_RATE;
          double end = (double) segment.ownedEnd() / Segment.SAMPLE_RATE;
          all += end - start;
          verdict = gate.judge(segment.frames(), verdict == Verdict.SURELY_SPEECH);
          if (verdict == Verdict.NO_SPEECH) {
            dropped += end - start;
            System.out.printf("  %s %.2f-%.2f%n", file, start, end);
          }
        }
      }
      System.out.printf(
          "%s: dropped %.1f of %.0f s (%.3f%%)%n", pace, dropped, all, 100 * dropped / all);
    }
  }

  private static List<Segment> segments(FrontEnd frontEnd, Pace pace, Path file)
      throws IOException {
    SegmentStream stream = SegmentStream.start(frontEnd, AudioReader.SAMPLE_RATE, pace);
    List<Segment> segments = new ArrayList<>();
    try (AudioReader reader = AudioReader.open(file, ChannelMode.MIX)) {
      for (AudioBlock block = reader.read(); block != null; block = reader.read()) {
        segments.addAll(stream.accept(block.samples(0)));
      }
    }
    segments.addAll(stream.flush());
    return segments;
  }
}

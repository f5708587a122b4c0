package io.earshot.cli.transcribe;

import io.earshot.audio.AudioBlock;
import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.catalog.IndexingProgress;
import io.earshot.cli.input.Input;
import io.earshot.cli.terminal.Failures;
import io.earshot.cli.terminal.ProgressBar;
import io.earshot.cli.terminal.Terminal;
import io.earshot.language.Language;
import io.earshot.speech.FrontEnd;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.model.SpeechModel;
import io.earshot.speech.segment.Pace;
import io.earshot.speech.segment.SegmentStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads recordings on the caller's thread and recognises their segments on all threads. */
final class Transcriber {
  /** Takes each recording's words, in the order of the inputs. */
  interface Sink {
    void accept(Input input, double seconds, List<List<Word>> channels);
  }

  private final FrontEnd frontEnd;
  private final ThreadLocal<Recogniser> recognisers;
  private final OrderedWork work;
  private final Terminal terminal;
  private final ProgressBar progress;
  private double secondsRead;
  private double totalSeconds;

  Transcriber(
      SpeechModel model,
      @Nullable Language told,
      Preset preset,
      OrderedWork work,
      Terminal terminal,
      ProgressBar progress) {
    this.frontEnd = model.frontEnd(told);
    this.recognisers = ThreadLocal.withInitial(() -> model.newRecogniser(preset, told));
    this.work = work;
    this.terminal = terminal;
    this.progress = progress;
  }

  void transcribe(List<Input> inputs, ChannelMode mode, Sink sink) {
    for (Input input : inputs) {
      totalSeconds += input instanceof Input.File file ? file.seconds() : 0;
    }
    for (Input input : inputs) {
      try (AudioReader reader = input.audio(mode)) {
        transcribe(input, reader, sink);
      } catch (IOException e) {
        work.then(() -> terminal.error(Failures.describe(input.name(), e)));
      }
    }
    work.finish();
  }

  private void transcribe(Input input, AudioReader reader, Sink sink) throws IOException {
    List<SegmentStream> streams = new ArrayList<>();
    List<List<Word>> words = new ArrayList<>();
    for (int c = 0; c < reader.channels(); c++) {
      streams.add(SegmentStream.start(frontEnd, AudioReader.SAMPLE_RATE, Pace.FILE));
      words.add(new ArrayList<>());
    }
    long samples = 0;
    for (AudioBlock block = reader.read(); block != null; block = reader.read()) {
      samples += block.length();
      secondsRead += block.length() / (double) AudioReader.SAMPLE_RATE;
      for (int c = 0; c < streams.size(); c++) {
        recognise(streams.get(c).accept(block.samples(c)), words.get(c));
      }
    }
    for (int c = 0; c < streams.size(); c++) {
      recognise(streams.get(c).flush(), words.get(c));
    }
    double seconds = samples / (double) AudioReader.SAMPLE_RATE;
    List<String> warnings = reader.warnings();
    work.then(
        () -> {
          warnings.forEach(warning -> terminal.warn(input.name() + ": " + warning));
          if (words.stream().allMatch(List::isEmpty)) {
            terminal.warn(input.name() + ": " + IndexingProgress.NO_WORDS);
          }
          sink.accept(input, seconds, words);
        });
  }

  private void recognise(List<Segment> segments, List<Word> into) {
    double done = secondsRead;
    for (Segment segment : segments) {
      work.submit(
          () -> recognisers.get().recognise(segment).words(),
          words -> {
            into.addAll(words);
            progress.update(done, totalSeconds);
          });
    }
  }
}

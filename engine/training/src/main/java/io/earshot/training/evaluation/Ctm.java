package io.earshot.training.evaluation;

import io.earshot.speech.Word;
import io.earshot.speech.transcript.Transcript;
import io.earshot.speech.transcript.TranscriptFormat;
import io.earshot.training.corpus.Decoded;
import io.earshot.training.corpus.Utterance;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Transcripts as CTM: lines of recording, channel, start, length, word and perhaps more. */
final class Ctm {
  private Ctm() {}

  static List<TimedWord> read(Path file, Scope scope) throws IOException {
    List<TimedWord> words = new ArrayList<>();
    for (Line line : Line.read(file)) {
      String[] fields = line.fields();
      if (fields.length < 5) {
        throw line.error("expected a recording, a channel, a start, a length and a word");
      }
      if (fields.length > 5 && !fields[5].matches("(?i)[-+.\\d].*|<?na>?")) {
        throw line.error(Line.quote(fields[5]) + " is not a confidence; write one word on a line");
      }
      double start = line.seconds(fields[2]);
      Optional<Span> span =
          scope.locate(line, fields[0], fields[1], start, start + line.seconds(fields[3]));
      if (span.isPresent()) {
        Utterance.wordsOf(fields[4]).forEach(word -> words.add(new TimedWord(word, span.get())));
      }
    }
    return words;
  }

  /** What {@link #read} would make of the recogniser's best words. */
  static List<TimedWord> wordsOf(List<Decoded> corpus) {
    List<TimedWord> words = new ArrayList<>();
    for (Decoded.Heard heard : corpus.stream().flatMap(each -> each.segments().stream()).toList()) {
      for (Word word : heard.recognition().words()) {
        Span span =
            Span.ofSamples(
                heard.place().recording(), heard.place().channel(), word.start(), word.end());
        Utterance.wordsOf(word.text()).forEach(text -> words.add(new TimedWord(text, span)));
      }
    }
    return words;
  }

  static String write(List<Decoded> corpus) {
    StringBuilder out = new StringBuilder();
    for (Decoded decoded : corpus) {
      List<List<Word>> channels = new ArrayList<>();
      for (Decoded.Heard heard : decoded.segments()) {
        int channel = Math.max(1, heard.place().channel());
        while (channels.size() < channel) {
          channels.add(new ArrayList<>());
        }
        channels.get(channel - 1).addAll(heard.recognition().words());
      }
      try {
        TranscriptFormat.CTM.write(new Transcript(decoded.recording().id(), 0, channels), out);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return out.toString();
  }
}

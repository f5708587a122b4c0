package io.earshot.catalog;

import io.earshot.kafka.SpeechRecords;
import io.earshot.schemas.Erasure;
import io.earshot.schemas.ErasureCause;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.TimedToken;
import io.earshot.schemas.Transcript;
import io.earshot.search.align.Quote;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.WrittenToken;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The stretches of a recording that are deleted or redacted. */
public record Erasures(List<Part> parts) {
  /** Stands for redacted words. No query finds it, since it cannot be pronounced. */
  private static final String REDACTED_WORD = "***";

  private static final String REDACTED_TOKEN = "[redacted]";

  /** A word may reach out of the range that its segment owns. */
  private static final long OVERHANG = Segment.SAMPLE_RATE;

  /**
   * One erasure.
   *
   * @param channel 0 for all
   */
  public record Part(Stretch stretch, int channel, ErasureCause cause) {
    public static Part of(Erasure erasure) {
      return new Part(
          new Stretch(erasure.getStart(), erasure.getEnd()),
          erasure.getChannel(),
          erasure.getCause());
    }

    public Erasure asRecord() {
      return new Erasure(stretch.start(), stretch.end(), channel, cause);
    }

    public boolean isOn(int other) {
      return channel == 0 || channel == other;
    }
  }

  /** Whether the text of a hit that starts at the sample may reach into the stretch. */
  public static boolean mayQuote(long sample, Stretch stretch) {
    return sample > stretch.start() - Quote.MAX_REACH && sample < stretch.end() + Quote.MAX_REACH;
  }

  public static Erasures of(RecordingState recording) {
    return new Erasures(recording.getErasures().stream().map(Part::of).toList());
  }

  /** Those that hold on a channel. */
  public Erasures on(int channel) {
    return only(part -> part.isOn(channel));
  }

  /** Those whose words are not known, so that NOT cannot be decided there. */
  public Erasures deletions() {
    return only(part -> part.cause == ErasureCause.deletion);
  }

  public Erasures redactions() {
    return only(part -> part.cause != ErasureCause.deletion);
  }

  /** Those whose words were in the index once, and so may have been quoted. */
  public Erasures late() {
    return only(part -> part.cause != ErasureCause.early_redaction);
  }

  /** The redactions that hold on every channel, as those of a number do. */
  public List<Stretch> masks() {
    return redactions().only(part -> part.channel == 0).stretches();
  }

  public List<Stretch> stretches() {
    return parts.stream().map(Part::stretch).toList();
  }

  private Erasures only(Predicate<Part> condition) {
    return new Erasures(parts.stream().filter(condition).toList());
  }

  public boolean touch(SegmentSpan span) {
    return overlap(span.getOwnedStart() - OVERHANG, span.getOwnedEnd() + OVERHANG);
  }

  /**
   * Removes every word that overlaps an erasure, and its written token. The other words of that
   * token stay, as they are spelt. A redaction takes the whole token, and leaves a marker. False if
   * there was nothing to remove.
   */
  public boolean removeWords(Transcript transcript) {
    if (parts.isEmpty()) {
      return false;
    }
    Recognition heard = SpeechRecords.read(transcript);
    List<Word> words =
        WrittenToken.runs(redactions().marked(heard.words())).stream()
            .flatMap(deletions()::remainderOf)
            .toList();
    List<Word> alternatives = heard.alternatives().stream().filter(this::spares).toList();
    if (words.equals(heard.words())
        && alternatives.equals(heard.alternatives())
        && transcript.getTokens().stream()
            .filter(token -> !token.getText().equals(REDACTED_TOKEN))
            .noneMatch(token -> overlap(token.getStart(), token.getEnd()))) {
      return false;
    }
    transcript.setWords(SpeechRecords.write(words));
    transcript.setTokens(SpeechRecords.tokensOf(words));
    transcript.setAlternatives(SpeechRecords.write(alternatives));
    return true;
  }

  /** The markers that these erasures have left in a transcript, each cut to what is erased. */
  public List<Word> markersIn(Transcript transcript) {
    List<Word> markers = new ArrayList<>();
    for (TimedToken token : transcript.getTokens()) {
      if (token.getText().equals(REDACTED_TOKEN)) {
        Stretch place =
            new Stretch(token.getStart(), token.getEnd()).within(Catalog.owned(transcript));
        stretches().stream()
            .filter(place::overlaps)
            .findFirst()
            .ifPresent(erased -> markers.add(marker(place.within(erased), token.getSpeaker())));
      }
    }
    return markers;
  }

  /** The words, with one marker in the place of each row of tokens that are erased. */
  private List<Word> marked(List<Word> words) {
    List<Word> kept = new ArrayList<>();
    WrittenToken marker = null;
    for (List<Word> run : WrittenToken.runs(words)) {
      WrittenToken token = run.get(0).written();
      if (run.stream().allMatch(this::spares) && !overlap(token.start(), token.end())) {
        kept.addAll(run);
        marker = null;
        continue;
      }
      WrittenToken first = token;
      if (marker != null) {
        kept.remove(kept.size() - 1);
        first = marker;
      }
      long end = Math.max(token.end(), first.start() + 1);
      kept.add(marker(new Stretch(first.start(), end), first.speaker()));
      marker = kept.get(kept.size() - 1).written();
    }
    return kept;
  }

  private static Word marker(Stretch place, @Nullable String speaker) {
    var token = new WrittenToken(REDACTED_TOKEN, place.start(), place.end(), speaker);
    return new Word(REDACTED_WORD, "", place.start(), place.end(), 1, token);
  }

  /** What stays of the words of one token. */
  private Stream<Word> remainderOf(List<Word> words) {
    WrittenToken token = words.get(0).written();
    if (words.stream().allMatch(this::spares) && !overlap(token.start(), token.end())) {
      return words.stream();
    }
    String speaker = token.speaker();
    return words.stream()
        .filter(this::spares)
        .map(
            word ->
                word.withToken(
                    speaker == null
                        ? null
                        : new WrittenToken(word.text(), word.start(), word.end(), speaker)));
  }

  private boolean spares(Word word) {
    return !overlap(word.start(), Math.max(word.end(), word.start() + 1));
  }

  private boolean overlap(long start, long end) {
    return parts.stream().map(Part::stretch).anyMatch(new Stretch(start, end)::overlaps);
  }
}

package io.earshot.catalog;

import io.earshot.kafka.SpeechRecords;
import io.earshot.language.Language;
import io.earshot.schemas.ErasureCause;
import io.earshot.schemas.Transcript;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.redaction.DigitToken;
import io.earshot.search.redaction.HeardChannel;
import io.earshot.speech.Segment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * What redaction needs to know of a stored recording.
 *
 * @param undecoded the audio that has no transcript, and so may hold a number, as masks
 */
public record HeardRecording(List<HeardChannel> channels, List<Erasures.Part> undecoded) {
  public static HeardRecording of(RecordingStatus recording, Catalog catalog) {
    Double seconds = recording.duration();
    Stretch whole =
        seconds == null ? Stretch.ALL : new Stretch(0, Math.round(seconds * Segment.SAMPLE_RATE));
    List<HeardChannel> channels = new ArrayList<>();
    List<Erasures.Part> undecoded = new ArrayList<>();
    for (int channel = 1; channel <= recording.channels(); channel++) {
      List<Stretch> erased = recording.erased(channel);
      channels.add(
          channelOf(
              catalog
                  .transcripts(recording.id(), recording.generation(), channel, Stretch.ALL)
                  .map(event -> (Transcript) event.getBody())
                  .toList(),
              erased));
      var own = new Filter(channel, Set.of(), Map.of(), null, null);
      for (Stretch missing : MissingAudio.in(recording, own, catalog)) {
        for (Stretch part : without(missing.within(whole), erased)) {
          undecoded.add(new Erasures.Part(part, channel, ErasureCause.redaction));
        }
      }
    }
    return new HeardRecording(channels, undecoded);
  }

  /**
   * What a channel's transcripts say, given in order.
   *
   * @param erased these have no words because they were taken out, and not because any were missed
   */
  public static HeardChannel channelOf(List<Transcript> transcripts, List<Stretch> erased) {
    List<DigitToken> tokens = new ArrayList<>();
    List<Stretch> speech = new ArrayList<>();
    boolean mayDropNumbers = false;
    for (Transcript transcript : transcripts) {
      String language = Objects.requireNonNullElse(transcript.getLanguage(), Language.ENGLISH);
      tokens.addAll(DigitToken.of(SpeechRecords.bestWords(transcript), language));
      if (!Catalog.isImported(transcript) && transcript.getFailure() == null) {
        speech.addAll(without(Catalog.owned(transcript), erased));
        // The language of noise means nothing.
        String spoken = transcript.getWords().isEmpty() ? Language.ENGLISH : language;
        mayDropNumbers |= HeardChannel.mayDropNumbers(transcript.getModel(), spoken);
      }
    }
    return new HeardChannel(tokens, speech, mayDropNumbers);
  }

  /** The parts of a stretch that none of the holes has, in order. */
  private static List<Stretch> without(Stretch stretch, List<Stretch> holes) {
    List<Stretch> parts = new ArrayList<>();
    long from = stretch.start();
    for (Stretch hole :
        holes.stream()
            .filter(stretch::overlaps)
            .sorted(Comparator.comparingLong(Stretch::start))
            .toList()) {
      parts.add(new Stretch(from, hole.start()));
      from = Math.max(from, hole.end());
    }
    parts.add(new Stretch(from, stretch.end()));
    parts.removeIf(part -> part.start() >= part.end());
    return parts;
  }
}

package io.earshot.ingest.upload;

import io.earshot.ingest.RecordingLog;
import io.earshot.ingest.RefusedException;
import io.earshot.ingest.RefusedException.Reason;
import io.earshot.kafka.Lane;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.SpeechRecords;
import io.earshot.language.Language;
import io.earshot.schemas.ChannelClosed;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.speech.Word;
import io.earshot.speech.transcript.Passage;
import io.earshot.speech.transcript.TranscriptFormat;
import io.earshot.speech.transcript.TranscriptNormaliser;
import io.earshot.speech.transcript.WrittenTranscript;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;

/** An imported transcript, which is written to the transcripts topic as a decoder's would be. */
record TranscriptContent(
    String model,
    String language,
    ChannelOpened description,
    List<SpokenChannel> channels,
    long samples,
    int backward)
    implements Content {
  private static final int MAX_WORDS = 1_500_000;

  /** Pronounces all the recordings of a file, so that none is written if one must be refused. */
  static List<TranscriptContent> of(List<WrittenTranscript> recordings, Language language) {
    var normaliser = new TranscriptNormaliser(language);
    List<TranscriptContent> contents = new ArrayList<>();
    int room = MAX_WORDS;
    for (WrittenTranscript written : recordings) {
      List<SpokenChannel> channels = new ArrayList<>();
      long samples = written.end();
      // Only CTM says what its channels are; the other formats have one list of passages.
      List<List<Passage>> apart =
          written.format() == TranscriptFormat.CTM
              ? written.channels()
              : SimultaneousSpeech.apart(SpokenChannel.spokenInOrder(written.channels().get(0)));
      for (List<Passage> passages : apart) {
        SpokenChannel channel = SpokenChannel.of(passages, normaliser, room);
        room -= channel.words().size();
        if (room < 0) {
          throw new RefusedException(
              Reason.TOO_LARGE,
              "a transcript may have at most " + MAX_WORDS + " spoken words; split the file");
        }
        samples = Math.max(samples, channel.end());
        channels.add(channel);
      }
      var description = ChannelOpened.newBuilder().setChannels(channels.size()).build();
      contents.add(
          new TranscriptContent(
              ProfileKey.IMPORTED + written.format(),
              language.tag(),
              description,
              channels,
              samples,
              written.backward()));
    }
    if (room < MAX_WORDS && contents.stream().allMatch(c -> c.unpronounced() == c.words())) {
      throw new RefusedException(
          Reason.UNUSABLE, "none of its words can be pronounced; name its language");
    }
    return contents;
  }

  @Override
  public long write(RecordingLog log, String id, long generation, Runnable check)
      throws InterruptedException {
    List<Future<?>> sent = new ArrayList<>();
    for (int i = 0; i < channels.size(); i++) {
      check.run();
      for (Object body : events(channels.get(i))) {
        var event = new TranscriptRecord(id, generation, i + 1, body);
        sent.add(log.send(Lane.BULK.transcripts(), id, RecordKeys.of(event), event));
      }
    }
    for (Future<?> record : sent) {
      RecordingLog.confirm(record);
    }
    return samples;
  }

  @Override
  public List<String> warnings() {
    if (words() == 0) {
      return List.of("the transcript has no spoken words");
    }
    List<String> warnings = new ArrayList<>();
    if (unpronounced() > 0) {
      warnings.add(
          "%d of %d words cannot be pronounced, and no search finds them"
              .formatted(unpronounced(), words()));
    }
    if (backward > 0) {
      warnings.add(
          (backward == 1 ? "1 cue ends before it starts" : backward + " cues end before they start")
              + "; the words are placed at the start");
    }
    return warnings;
  }

  private List<Object> events(SpokenChannel channel) {
    List<Object> events = new ArrayList<>(List.of(description));
    int number = 0;
    long previousEnd = 0;
    for (List<Word> words : channel.segments()) {
      long start = words.get(0).start();
      long end = words.get(words.size() - 1).end();
      var span = new SegmentSpan(number++, start, start, end, previousEnd);
      events.add(
          new Transcript(
              span,
              0,
              model,
              "",
              SpeechRecords.write(words),
              List.of(),
              null,
              language,
              SpeechRecords.tokensOf(words),
              null));
      previousEnd = end;
    }
    events.add(new ChannelClosed(number, samples, List.of(), null));
    return events;
  }

  private long words() {
    return channels.stream().mapToLong(channel -> channel.words().size()).sum();
  }

  private long unpronounced() {
    return channels.stream()
        .flatMap(channel -> channel.words().stream())
        .filter(word -> word.phones().isEmpty())
        .count();
  }
}

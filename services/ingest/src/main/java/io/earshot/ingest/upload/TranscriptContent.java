package io.earshot.ingest.upload;

import io.earshot.ingest.RecordingLog;
import io.earshot.ingest.RefusedException;
import io.earshot.ingest.RefusedException.Reason;
import io.earshot.ingest.channels.SimultaneousSpeech;
import io.earshot.kafka.Lane;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.SpeechRecords;
import io.earshot.kafka.Topics;
import io.earshot.language.Language;
import io.earshot.schemas.ChannelClosed;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.UnredactedRecord;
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

  /** Pronounces a transcript whose passages have been given their channels. */
  static TranscriptContent of(
      WrittenTranscript written, List<List<Passage>> apart, Language language) {
    TranscriptContent content = of(written, apart, language, MAX_WORDS);
    requirePronounced(List.of(content));
    return content;
  }

  /** Pronounces all the recordings of a file, so that none is written if one must be refused. */
  static List<TranscriptContent> of(List<WrittenTranscript> recordings, Language language) {
    List<TranscriptContent> contents = new ArrayList<>();
    int room = MAX_WORDS;
    for (WrittenTranscript written : recordings) {
      // Only CTM says what its channels are; the other formats have one list of passages.
      List<List<Passage>> apart =
          written.format() == TranscriptFormat.CTM
              ? written.channels()
              : SimultaneousSpeech.apart(SpokenChannel.spokenInOrder(written.channels().get(0)));
      TranscriptContent content = of(written, apart, language, room);
      room -= (int) content.words();
      contents.add(content);
    }
    requirePronounced(contents);
    return contents;
  }

  private static TranscriptContent of(
      WrittenTranscript written, List<List<Passage>> apart, Language language, int maxWords) {
    var normaliser = new TranscriptNormaliser(language);
    List<SpokenChannel> channels = new ArrayList<>();
    long samples = written.end();
    int room = maxWords;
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
    return new TranscriptContent(
        ProfileKey.IMPORTED + written.format(),
        language.tag(),
        ChannelOpened.newBuilder().setChannels(channels.size()).build(),
        channels,
        samples,
        written.backward());
  }

  private static void requirePronounced(List<TranscriptContent> contents) {
    if (contents.stream().anyMatch(one -> one.words() > 0)
        && contents.stream().allMatch(one -> one.unpronounced() == one.words())) {
      throw new RefusedException(
          Reason.UNUSABLE, "none of its words can be pronounced; name its language");
    }
  }

  @Override
  public long write(RecordingLog log, String id, long generation, Runnable check)
      throws InterruptedException {
    List<Future<?>> sent = new ArrayList<>();
    for (int i = 0; i < channels.size(); i++) {
      check.run();
      for (Object body : events(channels.get(i))) {
        var event = new TranscriptRecord(id, generation, i + 1, body);
        if (description.getRedact() == null || body instanceof ChannelOpened) {
          sent.add(log.send(Lane.BULK.transcripts(), id, RecordKeys.of(event), event));
        } else {
          sent.add(
              log.send(
                  Topics.UNREDACTED,
                  id,
                  id,
                  new UnredactedRecord(id, generation, i + 1, false, body)));
        }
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

  /** A channel without words gets one transcript without any. */
  List<Transcript> transcriptsOrBlank(SpokenChannel channel) {
    return channel.words().isEmpty()
        ? List.of(
            Transcript.newBuilder()
                .setSpan(new SegmentSpan(0, 0L, 0L, 1L, 0L))
                .setModel(model)
                .setLanguage(language)
                .build())
        : transcripts(channel);
  }

  private List<Object> events(SpokenChannel channel) {
    List<Transcript> transcripts = transcripts(channel);
    List<Object> events = new ArrayList<>(List.of(description));
    events.addAll(transcripts);
    events.add(new ChannelClosed(transcripts.size(), samples, List.of(), null));
    return events;
  }

  private List<Transcript> transcripts(SpokenChannel channel) {
    List<Transcript> transcripts = new ArrayList<>();
    int number = 0;
    long previousEnd = 0;
    for (List<Word> words : channel.segments()) {
      long start = words.get(0).start();
      long end = words.get(words.size() - 1).end();
      var span = new SegmentSpan(number++, start, start, end, previousEnd);
      transcripts.add(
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
    return transcripts;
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

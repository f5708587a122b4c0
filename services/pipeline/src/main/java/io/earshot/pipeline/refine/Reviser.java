package io.earshot.pipeline.refine;

import io.earshot.archive.Archive;
import io.earshot.archive.Track;
import io.earshot.catalog.Catalog;
import io.earshot.catalog.Erasures;
import io.earshot.catalog.IndexingProgress;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.SpeechRecords;
import io.earshot.kafka.Topics;
import io.earshot.language.Language;
import io.earshot.pipeline.decode.SegmentDecoder;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.Revision;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.UnredactedRecord;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.redaction.Redaction;
import io.earshot.speech.Preset;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a stretch again from the archive, through the new model's own front end. It sends the
 * transcripts as one {@link Revision}, which the index puts in the place of the old ones in one
 * transaction. Thread-safe.
 *
 * @param producer the caller still owns it
 */
public record Reviser(
    StoredTranscripts stored,
    Archive archive,
    SegmentDecoder decoder,
    Producer<String, byte[]> producer) {
  private static final Duration ARCHIVE_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration INDEX_TIMEOUT = Duration.ofSeconds(30);
  private static final long POLL_MILLIS = 15;

  /** How it ended. */
  enum Ending {
    /** Every search from now on has the new words. */
    DONE,
    /** The archive lacks audio that has words, so the old transcripts stay. */
    LACKS_AUDIO,
    /** The archive has nothing of the stretch, which has no words either. */
    EMPTY,
    /** It was stopped, or the stretch has changed meanwhile, so it must be planned again. */
    ABANDONED
  }

  /**
   * Returns once the index has the outcome.
   *
   * @param threads decode the segments
   * @param mayGoOn is asked before each segment, and may block
   * @throws ExecutionException if a segment cannot be decoded, or Kafka does not take the result
   */
  Ending revise(
      StoredStretch stretch, RecogniserChoice choice, Executor threads, BooleanSupplier mayGoOn)
      throws IOException, ExecutionException, InterruptedException {
    Track track = stretch.track();
    String opening = stored.opening(stored.partitionOf(track.recording())).orElse(null);
    RecordingState recording = stored.recording(track).orElse(null);
    if (opening == null || recording == null) {
      return Ending.ABANDONED;
    }
    Erasures erasures = Erasures.of(recording).on(track.channel());
    StretchAudio audio =
        StretchAudio.read(
            archive,
            stretch,
            erasures.stretches(),
            Archive.mayBeOnItsWay(recording.getIndexedAt()) ? ARCHIVE_TIMEOUT : Duration.ZERO);
    if (!audio.coversOld()) {
      return Ending.LACKS_AUDIO;
    } else if (audio.isEmpty()) {
      return Ending.EMPTY;
    }
    List<FutureTask<Optional<Transcript>>> tasks = new ArrayList<>();
    for (Segment segment : audio.segments(choice.model().frontEnd(choice.language()))) {
      tasks.add(
          new FutureTask<>(
              () ->
                  mayGoOn.getAsBoolean()
                      ? Optional.of(decode(track, segment, choice))
                      : Optional.empty()));
    }
    List<Transcript> heard = new ArrayList<>();
    try {
      tasks.forEach(threads::execute);
      for (FutureTask<Optional<Transcript>> task : tasks) {
        task.get().ifPresent(heard::add);
      }
    } finally {
      tasks.forEach(task -> task.cancel(false));
    }
    if (heard.size() < tasks.size()) {
      return Ending.ABANDONED;
    }
    Redaction redaction = IndexingProgress.redaction(recording);
    // Speech without words may be digits that were left out, which redaction must see.
    heard.removeIf(one -> one.getWords().isEmpty() && redaction == Redaction.NONE);
    List<Transcript> transcripts =
        linked(stretch, withMarkers(stretch, heard, erasures.redactions(), choice), choice);
    Stretch owned = stretch.owned();
    return transcripts.isEmpty()
        ? Ending.DONE
        : send(
            stretch,
            new Revision(track.channel(), owned.start(), owned.end(), transcripts, opening, null),
            redaction);
  }

  private Transcript decode(Track track, Segment segment, RecogniserChoice choice) {
    long start = segment.ownedStart();
    var span = new SegmentSpan(0, segment.firstSample(), start, segment.ownedEnd(), start);
    return decoder.decode(
        track.recording(), span, segment, choice.model(), choice.preset(), choice.language());
  }

  /** Masked audio is not decoded, so each old marker gets a transcript of its own. All in order. */
  static List<Transcript> withMarkers(
      StoredStretch stretch, List<Transcript> heard, Erasures masks, RecogniserChoice choice) {
    List<Transcript> all = new ArrayList<>(heard);
    for (Transcript old : stretch.old()) {
      Language told = choice.language();
      for (Word marker : masks.markersIn(old)) {
        var place = new Stretch(marker.start(), marker.end());
        if (all.stream().map(Catalog::owned).noneMatch(place::overlaps)) {
          all.add(
              blank(place, choice, told == null ? old.getLanguage() : told.tag())
                  .setWords(SpeechRecords.write(List.of(marker)))
                  .setTokens(SpeechRecords.tokensOf(List.of(marker)))
                  .build());
        }
      }
    }
    all.sort(Comparator.comparingLong(one -> one.getSpan().getOwnedStart()));
    return all;
  }

  private static Transcript.Builder blank(
      Stretch owned, RecogniserChoice choice, @Nullable String language) {
    long start = owned.start();
    return Transcript.newBuilder()
        .setSpan(new SegmentSpan(0, start, start, owned.end(), start))
        .setModel(choice.model().id())
        .setPreset(Preset.nameOf(choice.preset()))
        .setLanguage(language);
  }

  /**
   * The transcripts with spans that fit between the stretch's neighbours. The last ends no sooner
   * than the last old one, which the next segment names as its {@code previous_end}.
   */
  static List<Transcript> linked(
      StoredStretch stretch, List<Transcript> heard, RecogniserChoice choice) {
    List<Transcript> all = new ArrayList<>(heard);
    if (!stretch.old().isEmpty()) {
      Transcript lastOldTranscript = stretch.old().get(stretch.old().size() - 1);
      Stretch lastOld = Catalog.owned(lastOldTranscript);
      Transcript last = all.isEmpty() ? null : all.get(all.size() - 1);
      if (last != null
          && lastOld.end() - last.getSpan().getOwnedStart() <= Catalog.MAX_HIT_SAMPLES) {
        last.getSpan().setOwnedEnd(Math.max(last.getSpan().getOwnedEnd(), lastOld.end()));
      } else {
        long start = Math.max(lastOld.start(), last == null ? 0 : last.getSpan().getOwnedEnd());
        String language = (last == null ? lastOldTranscript : last).getLanguage();
        all.add(blank(new Stretch(start, lastOld.end()), choice, language).build());
      }
    }
    SegmentSpan next = stretch.next();
    long start = stretch.owned().start();
    long previousEnd = next == null ? start : Math.min(start, next.getPreviousEnd());
    for (Transcript transcript : all) {
      transcript.getSpan().setNumber(next == null ? 0 : next.getNumber());
      transcript.getSpan().setPreviousEnd(previousEnd);
      previousEnd = transcript.getSpan().getOwnedEnd();
    }
    return all;
  }

  private Ending send(StoredStretch stretch, Revision revision, Redaction redaction)
      throws ExecutionException, InterruptedException {
    Track track = stretch.track();
    int partition = stored.partitionOf(track.recording());
    var record = new RecordingRecord(track.recording(), track.generation(), revision);
    // A better model may hear digits that the first missed.
    String topic = redaction == Redaction.NONE ? Topics.RECORDINGS : Topics.UNREDACTED;
    byte[] value =
        stored
            .shared()
            .records()
            .write(
                topic,
                redaction == Redaction.NONE
                    ? record
                    : new UnredactedRecord(
                        track.recording(), track.generation(), track.channel(), false, revision));
    producer.send(new ProducerRecord<>(topic, partition, RecordKeys.of(record), value)).get();
    long deadline = System.nanoTime() + INDEX_TIMEOUT.toNanos();
    while (System.nanoTime() - deadline < 0
        && stored.opening(partition).equals(Optional.of(revision.getStore()))
        && stored.recording(track).isPresent()) {
      Thread.sleep(POLL_MILLIS);
      List<Transcript> now = transcriptsIn(stretch);
      if (!now.equals(stretch.old())) {
        return spans(now).equals(spans(revision.getTranscripts())) ? Ending.DONE : Ending.ABANDONED;
      }
    }
    return Ending.ABANDONED;
  }

  private List<Transcript> transcriptsIn(StoredStretch stretch) {
    return stored.planner(stretch.track(), stretch.owned().start()).stream()
        .flatMap(planner -> planner.near().stream())
        .filter(one -> Catalog.owned(one).overlaps(stretch.owned()))
        .toList();
  }

  private static List<SegmentSpan> spans(List<Transcript> transcripts) {
    return transcripts.stream().map(Transcript::getSpan).toList();
  }
}

package io.earshot.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.kafka.SpeechRecords;
import io.earshot.kafka.store.StoreKey;
import io.earshot.schemas.Hearing;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.Transcript;
import io.earshot.search.store.IndexStore;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/**
 * Counts which models and presets made a recording's transcripts. The states that release 0.1.0
 * stored lack the counts, and get them from the stored transcripts in the background.
 *
 * <pre>
 * h   the last id that has its counts, in UTF-8; empty once all have
 * </pre>
 */
public record TranscriptOrigins(IndexStore store, Catalog catalog) {
  private static final byte[] CURSOR = StoreKey.of('h');
  private static final int MAX_RECORDINGS_PER_STEP = 50;
  private static final int MAX_SEGMENTS_PER_STEP = 2000;

  /** Adds a transcript to the counts, or subtracts it if {@code sign} is -1. */
  static void count(RecordingState recording, Transcript transcript, int sign) {
    if (recording.getHearings() == null || transcript.getFailure() != null) {
      return;
    }
    var counted =
        new Hearing(
            transcript.getModel(),
            transcript.getPreset(),
            (long) sign,
            transcript.getLanguage(),
            sign
                * transcript.getWords().stream()
                    .mapToLong(word -> word.getEnd() - word.getStart())
                    .sum());
    List<Hearing> all = new ArrayList<>(List.of(counted));
    for (Hearing other : recording.getHearings()) {
      if (other.getModel().equals(counted.getModel())
          && other.getPreset().equals(counted.getPreset())
          && Objects.equals(other.getLanguage(), counted.getLanguage())) {
        counted.setSegments(other.getSegments() + sign);
        counted.setSpeech(Math.max(0, other.getSpeech() + counted.getSpeech()));
      } else {
        all.add(other);
      }
    }
    recording.setHearings(all.stream().filter(one -> one.getSegments() > 0).toList());
  }

  /** The counts, most segments first. */
  static List<RecordingStatus.Hearing> of(RecordingState recording) {
    return Objects.requireNonNullElse(recording.getHearings(), List.<Hearing>of()).stream()
        .sorted(
            Comparator.comparingLong(Hearing::getSegments)
                .reversed()
                .thenComparing(Hearing::getModel)
                .thenComparing(Hearing::getPreset))
        .map(
            one ->
                new RecordingStatus.Hearing(
                    one.getModel(),
                    one.getPreset().isEmpty() ? null : one.getPreset(),
                    one.getLanguage(),
                    one.getSegments(),
                    Math.round(10 * SpeechRecords.seconds(one.getSpeech())) / 10.0))
        .toList();
  }

  /** Computes the counts of a state that lacks them. False if it had them. */
  public static boolean fillIn(String id, RecordingState recording, Catalog catalog) {
    if (recording.getHearings() != null || recording.getDeleted()) {
      return false;
    }
    recording.setHearings(List.of());
    catalog
        .events(id, recording.getGeneration())
        .forEach(
            event -> {
              if (event.getBody() instanceof Transcript transcript) {
                count(recording, transcript, 1);
              }
            });
    return true;
  }

  /** Stores the counts of some recordings that lack them. False if there are no more. */
  public boolean migrateSome() {
    byte[] cursor = store.get(CURSOR);
    if (cursor != null && cursor.length == 0) {
      return false;
    }
    String last = "";
    long segments = 0;
    for (RecordingStatus status :
        catalog
            .recordings("", cursor == null ? "" : new String(cursor, UTF_8))
            .limit(MAX_RECORDINGS_PER_STEP)
            .toList()) {
      last = status.id();
      RecordingState recording = Objects.requireNonNull(catalog.recording(last));
      if (fillIn(last, recording, catalog)) {
        catalog.save(last, recording);
        segments += recording.getSegmentsDone();
      }
      if (segments > MAX_SEGMENTS_PER_STEP) {
        break;
      }
    }
    store.put(CURSOR, last.getBytes(UTF_8));
    return !last.isEmpty();
  }
}

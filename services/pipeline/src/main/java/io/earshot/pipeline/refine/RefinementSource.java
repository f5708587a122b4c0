package io.earshot.pipeline.refine;

import io.earshot.archive.Track;
import io.earshot.catalog.Catalog;
import io.earshot.models.Models;
import io.earshot.schemas.TimedWord;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.speech.Preset;
import io.earshot.speech.gaussian.GaussianModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the next segments to refine in this process's partitions: those in the {@link
 * RefinementQueue}, or else low-confidence ones, found by a repeated scan.
 */
public final class RefinementSource {
  private static final int EVENTS_PER_STEP = 50;
  private static final long SWEEP_PAUSE = Duration.ofSeconds(10).toNanos();

  /** A segment by its first owned sample, and what is to hear it. */
  record Due(Track track, long start, RecogniserChoice choice) {}

  private final StoredTranscripts stored;
  private final RefinementQueue queue;
  private final double doubtfulBelow;
  private int partition;
  private byte[] cursor = {};
  private long sweptAt = System.nanoTime() - SWEEP_PAUSE;

  /** A segment is doubtful if the mean confidence of its words is below the figure given. */
  public RefinementSource(StoredTranscripts stored, RefinementQueue queue, double doubtfulBelow) {
    this.stored = stored;
    this.queue = queue;
    this.doubtfulBelow = doubtfulBelow;
  }

  /** The segments of the next queued request, if any. */
  Optional<List<Due>> requested() {
    return queue
        .take()
        .map(
            request ->
                stored
                    .read(
                        stored.partitionOf(request.track().recording()),
                        catalog -> at(request, catalog))
                    .orElse(List.of()));
  }

  /** The doubtful segments in the next page of the scan; empty between scans. */
  Optional<List<Due>> doubtful() {
    if (doubtfulBelow <= 0 || System.nanoTime() - sweptAt < SWEEP_PAUSE) {
      return Optional.empty();
    }
    byte[] from = cursor;
    List<TranscriptRecord> events = new ArrayList<>();
    cursor =
        stored
            .read(partition, catalog -> catalog.visitEvents(from, EVENTS_PER_STEP, events::add))
            .orElse(new byte[0]);
    if (cursor.length == 0) {
      partition = (partition + 1) % stored.partitions();
      sweptAt = partition == 0 ? System.nanoTime() : sweptAt;
    }
    return Optional.of(events.stream().filter(this::isDoubtful).flatMap(this::due).toList());
  }

  /**
   * The careful preset's model for a transcript's language. Empty if that model made it, or the
   * language has no model for that preset.
   */
  Optional<RecogniserChoice> betterFor(Transcript transcript) {
    if (transcript.getPreset().isEmpty()) {
      return Optional.empty();
    }
    Models models = stored.shared().models();
    String tag = models.languageOf(transcript).tag();
    // The bundled model takes all speech for English, so that is for the better one to tell.
    String told = transcript.getModel().equals(GaussianModel.bundled().id()) ? null : tag;
    return models
        .careful(tag)
        .filter(model -> !model.id().equals(transcript.getModel()))
        .map(model -> new RecogniserChoice(model, Preset.CAREFUL, told));
  }

  private List<Due> at(RefinementQueue.Request request, Catalog catalog) {
    Track track = request.track();
    return catalog
        .transcripts(track.recording(), track.generation(), track.channel(), request.stretch())
        .filter(event -> Catalog.owned((Transcript) event.getBody()).overlaps(request.stretch()))
        .flatMap(this::due)
        .toList();
  }

  private boolean isDoubtful(TranscriptRecord event) {
    return event.getBody() instanceof Transcript transcript
        && transcript.getWords().stream().mapToDouble(TimedWord::getConfidence).average().orElse(0)
            <= doubtfulBelow;
  }

  private Stream<Due> due(TranscriptRecord event) {
    var transcript = (Transcript) event.getBody();
    var track = new Track(event.getRecording(), event.getGeneration(), event.getChannel());
    return betterFor(transcript).stream()
        .map(choice -> new Due(track, transcript.getSpan().getOwnedStart(), choice));
  }
}

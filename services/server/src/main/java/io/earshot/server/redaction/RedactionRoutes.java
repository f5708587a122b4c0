package io.earshot.server.redaction;

import io.earshot.archive.Archive;
import io.earshot.archive.Track;
import io.earshot.audio.AudioReader;
import io.earshot.catalog.Erasures;
import io.earshot.catalog.HeardRecording;
import io.earshot.catalog.IndexingProgress;
import io.earshot.catalog.RecordingStatus;
import io.earshot.catalog.RecordingStatus.State;
import io.earshot.ingest.RecordingLog;
import io.earshot.schemas.ErasureCause;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.redaction.KeypadTones;
import io.earshot.search.redaction.NumberFinder;
import io.earshot.search.redaction.Redaction;
import io.earshot.server.clips.ArchivedClips;
import io.earshot.server.hits.RedactedRange;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.earshot.server.marks.MarkReconciler;
import io.earshot.server.recordings.RecordingRoutes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Redacts a stored recording, by its transcript and the tones in its archived audio. */
public record RedactionRoutes(RecordingLog log, @Nullable Archive archive, MarkReconciler marks)
    implements Routes {
  private static final int RATE = AudioReader.SAMPLE_RATE;
  private static final int BLOCK = 60 * RATE;

  /** Rounding and resampling leave the archive a few samples short. */
  private static final int MAX_MISSING = RATE / 10;

  /** What this request masked, or would mask. */
  private record Outcome(String id, List<RedactedRange> redacted, List<String> warnings) {}

  @Override
  public void addTo(RoutesConfig routes) {
    routes.post("/v1/recordings/{id}/redact", this::redact);
  }

  private void redact(Context context) throws IOException, InterruptedException {
    var parameters = new Parameters(context.queryString());
    String name = parameters.required("redact");
    Redaction level = Problem.checked(() -> Redaction.named(name));
    boolean isDry = parameters.choice("dry_run", "false", "true").equals("true");
    RecordingStatus recording = RecordingRoutes.known(log.index(), context);
    if (recording.state() == State.QUEUED || recording.state() == State.INDEXING) {
      throw new Problem(
          409,
          "the recording is not indexed yet; try again when it is, or when its stream has ended");
    }
    RecordingLog.requireNoHold(recording);
    if (archive != null
        && recording.attachment() != null
        && !recording.redaction().includes(level)) {
      throw new Problem(
          409,
          "its transcript was attached, and cannot tell where the audio has numbers; ingest the audio again with --redact %s, then attach it again"
              .formatted(name));
    }
    List<Erasures.Part> masks = masks(recording, level);
    if (!isDry) {
      log.redact(recording, level, masks);
      marks.check(recording.id());
    }
    Json.reply(
        context,
        new Outcome(
            recording.id(),
            masks.stream().map(RedactedRange::of).toList(),
            IndexingProgress.missesDigits(recording.hearings())
                ? List.of(IndexingProgress.MISSES_DIGITS)
                : List.of()));
  }

  private List<Erasures.Part> masks(RecordingStatus recording, Redaction level)
      throws InterruptedException {
    HeardRecording heard =
        log.index()
            .heard(recording.id())
            .orElseThrow(() -> new Problem(404, "the recording has been deleted"));
    var finder =
        new NumberFinder(level, heard.channels(), tones(recording), recording.erasures().masks());
    return Stream.concat(
            finder.masks().stream().map(mask -> new Erasures.Part(mask, 0, ErasureCause.redaction)),
            heard.undecoded().stream())
        .sorted(Comparator.comparingLong(mask -> mask.stretch().start()))
        .toList();
  }

  private List<Stretch> tones(RecordingStatus recording) throws InterruptedException {
    if (archive == null || !recording.hasAudio()) {
      return List.of();
    }
    List<Stretch> tones = new ArrayList<>();
    long samples =
        Math.round(RATE * Objects.requireNonNullElse(recording.duration(), recording.progress()));
    for (int channel = 1; channel <= recording.channels(); channel++) {
      var track = new Track(recording.id(), recording.generation(), channel);
      for (long start = 0; start < samples; start += BLOCK) {
        int length = (int) Math.min(BLOCK + KeypadTones.overlap(RATE), samples - start);
        Archive.Audio audio =
            new ArchivedClips(archive).read(track, start, length, recording.erased(channel));
        if (length - audio.filled().cardinality() > MAX_MISSING
            && Archive.mayBeOnItsWay(recording.indexedAt())) {
          throw new Problem(503, "its audio has not reached the archive yet; try again shortly");
        }
        tones.addAll(KeypadTones.in(audio.samples(), start, RATE));
      }
    }
    return tones;
  }
}

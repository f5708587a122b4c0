package io.earshot.server.redaction;

import io.earshot.archive.Archive;
import io.earshot.archive.Track;
import io.earshot.audio.AudioReader;
import io.earshot.catalog.Erasures;
import io.earshot.catalog.RecordingStatus;
import io.earshot.catalog.RecordingStatus.State;
import io.earshot.ingest.RecordingLog;
import io.earshot.language.Language;
import io.earshot.query.IndexPartition;
import io.earshot.schemas.ErasureCause;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.redaction.DigitToken;
import io.earshot.search.redaction.HeardChannel;
import io.earshot.search.redaction.KeypadTones;
import io.earshot.search.redaction.NumberFinder;
import io.earshot.search.redaction.Redaction;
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
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Redacts a stored recording, by its transcript and the tones in its archived audio. */
public record RedactionRoutes(RecordingLog log, @Nullable Archive archive, MarkReconciler marks)
    implements Routes {
  private static final int RATE = AudioReader.SAMPLE_RATE;
  private static final int BLOCK = 60 * RATE;

  /** What this request masked, or would mask. */
  private record Outcome(String id, List<RedactedRange> redacted) {}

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
    List<Stretch> masks =
        new NumberFinder(level, heard(recording), tones(recording), recording.erasures().masks())
            .masks();
    if (!isDry) {
      log.redact(recording, level, masks);
      marks.check(recording.id());
    }
    Json.reply(
        context,
        new Outcome(
            recording.id(),
            masks.stream()
                .map(mask -> RedactedRange.of(new Erasures.Part(mask, 0, ErasureCause.redaction)))
                .toList()));
  }

  private List<HeardChannel> heard(RecordingStatus recording) {
    String language = Objects.requireNonNullElse(recording.language(), Language.ENGLISH);
    IndexPartition.Words words =
        log.index()
            .words(recording.id(), Stretch.ALL)
            .orElseThrow(() -> new Problem(404, "the recording has been deleted"));
    return IntStream.range(0, words.channels().size())
        .mapToObj(
            i ->
                new HeardChannel(
                    DigitToken.of(words.channels().get(i), language), words.speech().get(i)))
        .toList();
  }

  private List<Stretch> tones(RecordingStatus recording) throws InterruptedException {
    List<Stretch> tones = new ArrayList<>();
    long samples =
        Math.round(RATE * Objects.requireNonNullElse(recording.duration(), recording.progress()));
    for (int channel = 1; archive != null && channel <= recording.channels(); channel++) {
      var track = new Track(recording.id(), recording.generation(), channel);
      for (long start = 0; start < samples; start += BLOCK) {
        int length = (int) Math.min(BLOCK + KeypadTones.overlap(RATE), samples - start);
        try {
          tones.addAll(
              KeypadTones.in(
                  archive.read(track, start, length, recording.erased(channel)).samples(),
                  start,
                  RATE));
        } catch (IOException e) {
          throw new Problem(503, "the archive cannot be read: " + e.getMessage());
        }
      }
    }
    return tones;
  }
}

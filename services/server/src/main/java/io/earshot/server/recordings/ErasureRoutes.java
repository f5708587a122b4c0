package io.earshot.server.recordings;

import io.earshot.audio.AudioReader;
import io.earshot.catalog.Erasures;
import io.earshot.catalog.RecordingStatus;
import io.earshot.ingest.RecordingLog;
import io.earshot.schemas.ErasureCause;
import io.earshot.search.lattice.Stretch;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.earshot.server.marks.MarkReconciler;
import io.earshot.server.search.SearchRequest;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** The routes that delete a range of time, from one recording or from all of a feed's. */
public record ErasureRoutes(RecordingLog log, MarkReconciler marks) implements Routes {
  private static final long SAMPLES_PER_MILLISECOND = AudioReader.SAMPLE_RATE / 1000;

  @Override
  public void addTo(RoutesConfig routes) {
    routes.post("/v1/recordings/{id}/erase", this::fromRecording);
    routes.post("/v1/feeds/{id}/erase", this::fromFeed);
  }

  private void fromRecording(Context context) throws InterruptedException {
    RecordingStatus recording = RecordingRoutes.known(log.index(), context);
    var parameters = new Parameters(context.queryString());
    // Both are required, since a default would widen what is deleted.
    parameters.required("start");
    parameters.required("end");
    erase(recording.id(), erasure(parameters, parameters.stretch(), recording.channels()));
    context.status(204);
  }

  private void fromFeed(Context context) throws IOException, InterruptedException {
    // Found through its recordings, which remain after a feed is removed.
    List<RecordingStatus> all =
        log.index()
            .all()
            .filter(status -> context.pathParam("id").equals(status.feed()))
            .filter(status -> Caller.of(context).sees(status.labels()))
            .toList();
    if (all.isEmpty()) {
      throw new Problem(404, "no feed with recordings has this id; check the id");
    }
    var parameters = new Parameters(context.queryString());
    long from = SearchRequest.time("from", parameters.required("from"));
    long to =
        Math.min(SearchRequest.time("to", parameters.required("to")), System.currentTimeMillis());
    if (from >= to) {
      throw new Problem(400, "from must be before to, and in the past");
    }
    List<RecordingStatus> touched =
        all.stream().filter(status -> part(status, from, to).overlaps(whole(status))).toList();
    touched.forEach(RecordingLog::requireNoHold);
    int channels = all.stream().mapToInt(RecordingStatus::channels).max().orElse(1);
    for (RecordingStatus recording : touched) {
      Erasures.Part part =
          erasure(parameters, part(recording, from, to).within(whole(recording)), channels);
      if (part.equals(new Erasures.Part(whole(recording), 0, ErasureCause.deletion))) {
        log.delete(recording.id());
        marks.check(recording.id());
      } else {
        erase(recording.id(), part);
      }
    }
    Json.reply(context, Map.of("recordings", touched.stream().map(RecordingStatus::id).toList()));
  }

  private static Erasures.Part erasure(Parameters parameters, Stretch stretch, int channels) {
    boolean isRedaction = parameters.choice("redaction", "false", "true").equals("true");
    return new Erasures.Part(
        stretch,
        parameters.integer("channel", 0, 1, channels),
        isRedaction ? ErasureCause.redaction : ErasureCause.deletion);
  }

  private void erase(String id, Erasures.Part part) throws InterruptedException {
    log.erase(id, part);
    marks.check(id);
  }

  private static Stretch part(RecordingStatus recording, long from, long to) {
    if (recording.recordedAt() == null) {
      return new Stretch(0, 0);
    }
    long began = Instant.parse(recording.recordedAt()).toEpochMilli();
    return new Stretch(
        (from - began) * SAMPLES_PER_MILLISECOND, (to - began) * SAMPLES_PER_MILLISECOND);
  }

  private static Stretch whole(RecordingStatus recording) {
    Double seconds = recording.duration();
    return seconds == null
        ? Stretch.ALL
        : new Stretch(0, Math.round(seconds * AudioReader.SAMPLE_RATE));
  }
}

package io.earshot.server.clips;

import io.earshot.archive.Track;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.RecordKeys;
import io.earshot.query.Index;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;

/** The routes that make, play and revoke signed links to clips. */
public record ClipLinkRoutes(Index index, ArchivedClips clips, ClipLinks links) implements Routes {
  private static final int DEFAULT_DAYS = 7;

  private record Link(String url, String expiresAt) {}

  @Override
  public void addTo(RoutesConfig routes) {
    routes.post("/v1/clips", this::make);
    routes.get("/v1/clips/{token}", this::play);
    routes.delete(
        "/v1/clips",
        context -> {
          links.revokeAll();
          context.status(204);
        });
  }

  private void make(Context context) throws IOException, InterruptedException {
    var parameters = new Parameters(context.queryString());
    String id = parameters.required("recording");
    // Both are required, since a default would widen what is given away.
    parameters.required("start");
    parameters.required("end");
    RecordingStatus recording =
        index
            .status(Problem.checked(() -> RecordKeys.checkId(id)))
            .filter(
                known -> RecordingStatus.isLive(known) && Caller.of(context).sees(known.labels()))
            .orElseThrow(() -> new Problem(404, "no recording has this id; check the id"));
    int channel = parameters.integer("channel", 1, 1, Math.max(1, recording.channels()));
    Instant expires =
        ClipLinks.expiry(parameters.integer("days", DEFAULT_DAYS, 1, ClipLinks.MAX_DAYS));
    var clip =
        new ClipLinks.Linked(
            new Track(id, recording.generation(), channel),
            clips.check(recording, channel, parameters.stretch()));
    Json.reply(context.status(201), new Link(links.to(clip, expires), Json.time(expires)));
  }

  private void play(Context context) throws IOException, InterruptedException {
    ClipLinks.Linked clip = links.open(context.pathParam("token"), Instant.now());
    Track track = clip.track();
    RecordingStatus recording =
        index
            .status(track.recording())
            .filter(
                known -> RecordingStatus.isLive(known) && known.generation() == track.generation())
            .orElseThrow(() -> new Problem(410, "this audio has been deleted"));
    ArchivedClips.reply(context, clips.mp3(recording, track.channel(), clip.stretch()));
  }
}

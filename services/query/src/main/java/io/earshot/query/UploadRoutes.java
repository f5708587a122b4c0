package io.earshot.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.earshot.audio.ChannelMode;
import io.earshot.ingest.RefusedException;
import io.earshot.ingest.UploadRequest;
import io.earshot.ingest.Uploads;
import io.earshot.pipeline.index.RecordingStatus;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** The route that takes audio files. */
record UploadRoutes(Uploads uploads) implements Routes {
  private static final long MAX_DRAINED_BYTES = 1L << 30;

  @Override
  public void addTo(RoutesConfig routes) {
    routes.post("/v1/recordings", this::upload);
  }

  private void upload(Context context) throws IOException, InterruptedException {
    long length = context.req().getContentLengthLong();
    try {
      UploadRequest request = Problem.checked(() -> request(new Parameters(context.queryString())));
      if (String.valueOf(context.contentType()).toLowerCase(Locale.ROOT).startsWith("multipart/")) {
        throw new Problem(
            415,
            "send the file itself as the body, not a form; with curl, use --data-binary @FILE");
      }
      RecordingStatus status = uploads.accept(request, context.bodyInputStream(), length);
      String path = "/v1/recordings/" + URLEncoder.encode(request.id(), UTF_8).replace("+", "%20");
      Json.reply(context.status(202).header("Location", path), RecordingView.of(status));
    } catch (Problem | RefusedException e) {
      drain(context, length);
      throw e;
    }
  }

  /**
   * Many clients read no answer until they have sent everything, and would see only a broken pipe.
   */
  private static void drain(Context context, long length) {
    if (length <= MAX_DRAINED_BYTES && context.header("Expect") == null) {
      try {
        context.bodyInputStream().skipNBytes(MAX_DRAINED_BYTES);
      } catch (IOException endOfBody) {
        // The body has ended, one way or another.
      }
    }
  }

  private static UploadRequest request(Parameters parameters) {
    Map<String, String> labels = new LinkedHashMap<>();
    for (String label : parameters.all("label")) {
      String[] keyAndValue = label.split(":", 2);
      if (keyAndValue.length < 2 || labels.put(keyAndValue[0], keyAndValue[1]) != null) {
        throw new Problem(400, "each label must be KEY:VALUE, with a key of its own");
      }
    }
    return new UploadRequest(
        parameters.required("id"),
        parameters.optional("channels").map(ChannelMode::parse).orElse(ChannelMode.AUTO),
        parameters.optional("recorded_at").map(UploadRoutes::time).orElse(null),
        labels);
  }

  private static Instant time(String text) {
    try {
      // The + of an offset arrives as a space unless it was encoded.
      return OffsetDateTime.parse(text.replaceFirst(" (?=\\d\\d:\\d\\d$)", "+")).toInstant();
    } catch (DateTimeParseException e) {
      throw new Problem(
          400, "recorded_at must be a time with its zone, such as 2025-03-01T09:30:00Z");
    }
  }
}

package io.earshot.server.recordings;

import io.earshot.audio.ChannelMode;
import io.earshot.audio.source.Headerless;
import io.earshot.catalog.RecordingFacts;
import io.earshot.ingest.RefusedException;
import io.earshot.ingest.upload.Accepted;
import io.earshot.ingest.upload.TranscriptRequest;
import io.earshot.ingest.upload.UploadRequest;
import io.earshot.ingest.upload.UploadTerms;
import io.earshot.ingest.upload.Uploads;
import io.earshot.kafka.ChannelRoles;
import io.earshot.kafka.RecordKeys;
import io.earshot.language.Language;
import io.earshot.search.redaction.Redaction;
import io.earshot.server.access.Caller;
import io.earshot.server.access.KeyScope;
import io.earshot.server.http.HttpService;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.earshot.server.models.RecogniserRequests;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The routes that accept audio files and transcripts.
 *
 * @param replaced is called with the id of a recording that another file has replaced
 */
public record UploadRoutes(
    Uploads uploads, RecogniserRequests recognisers, Consumer<String> replaced) implements Routes {
  @Override
  public void addTo(RoutesConfig routes) {
    routes.post("/v1/recordings", context -> receive(context, this::uploadAudio));
    routes.post("/v1/transcripts", context -> receive(context, this::uploadTranscript));
  }

  private void uploadAudio(Context context) throws IOException, InterruptedException {
    UploadRequest request = request(context, this::audioRequest);
    UploadTerms terms = request(context, UploadRoutes::terms);
    Accepted taken = uploads.accept(request, terms, context.bodyInputStream(), length(context));
    String path = "/v1/recordings/" + Parameters.encode(taken.status().id());
    Json.reply(context.status(202).header("Location", path), conclude(taken, context));
  }

  private void uploadTranscript(Context context) throws IOException, InterruptedException {
    TranscriptRequest request = request(context, this::transcriptRequest);
    UploadTerms terms = request(context, UploadRoutes::terms);
    List<Accepted> taken =
        uploads.accept(request, terms, context.bodyInputStream(), length(context));
    Json.reply(
        context.status(202),
        Map.of("recordings", taken.stream().map(one -> conclude(one, context)).toList()));
  }

  private RecordingView conclude(Accepted taken, Context context) {
    if (taken.replacedOtherBytes()) {
      replaced.accept(taken.status().id());
    }
    var dates = DateParameters.of(new Parameters(context.queryString()));
    return RecordingView.of(
        taken.status(),
        Stream.concat(taken.warnings().stream(), dates.warnings(taken.status())).toList());
  }

  private static UploadTerms terms(Parameters parameters, Caller caller) {
    boolean replaces = parameters.choice("replace", "false", "true").equals("true");
    if (replaces && !caller.has(KeyScope.ADMIN)) {
      throw new Problem(403, "changing a recording needs a key with the scope admin");
    }
    boolean keepsBoth = parameters.choice("keep_both", "false", "true").equals("true");
    if (replaces && keepsBoth) {
      throw new Problem(400, "give replace or keep_both, not both");
    }
    return new UploadTerms(
        replaces
            ? UploadTerms.IfTaken.REPLACE
            : keepsBoth ? UploadTerms.IfTaken.RENAME : UploadTerms.IfTaken.REFUSE,
        parameters.choice("if_deleted", "accept", "refuse").equals("refuse"),
        parameters.optional("sha256").orElse(null),
        caller.has(KeyScope.ADMIN),
        caller::sees);
  }

  private static void receive(Context context, Handler upload) throws Exception {
    try {
      upload.handle(context);
    } catch (Problem | RefusedException e) {
      if (e instanceof RefusedException refusal
          && refusal.reason() == RefusedException.Reason.TOO_SLOW) {
        context.header("Connection", "close");
      } else {
        HttpService.drain(context);
      }
      throw e;
    }
  }

  private static long length(Context context) {
    return context.req().getContentLengthLong();
  }

  private static <T> T request(Context context, BiFunction<Parameters, Caller, T> reader) {
    T request =
        Problem.checked(
            () -> reader.apply(new Parameters(context.queryString()), Caller.of(context)));
    if (String.valueOf(context.contentType()).toLowerCase(Locale.ROOT).startsWith("multipart/")) {
      throw new Problem(
          415, "send the file itself as the body, not a form; with curl, use --data-binary @FILE");
    }
    return request;
  }

  private UploadRequest audioRequest(Parameters parameters, Caller caller) {
    return new UploadRequest(
        parameters.required("id"),
        parameters.optional("channels").map(ChannelMode::parse).orElse(null),
        facts(parameters, caller),
        DateParameters.of(parameters).zoneOfTags(),
        null,
        recognisers.check(
            parameters.optional("preset").orElse(null),
            parameters.optional("model").orElse(null),
            parameters.optional("language").orElse(null)),
        headerless(parameters),
        redaction(parameters));
  }

  private static @Nullable Headerless headerless(Parameters parameters) {
    if (parameters.optional("headerless").isEmpty()) {
      return Headerless.of(parameters.required("id"));
    }
    String[] names = Stream.of(Headerless.values()).map(String::valueOf).toArray(String[]::new);
    return Headerless.of("." + parameters.choice("headerless", names));
  }

  private TranscriptRequest transcriptRequest(Parameters parameters, Caller caller) {
    int channel = parameters.integer("channel", 0, 1, RecordKeys.MAX_CHANNELS);
    if (parameters.optional("id").isEmpty()) {
      parameters.refuse("id", "date_from_name");
    }
    return new TranscriptRequest(
        parameters.optional("id").orElse(null),
        facts(parameters, caller),
        parameters
            .optional("language")
            .map(tag -> Problem.checked(() -> Language.checkTag(tag)))
            .orElse(null),
        channel == 0 ? null : Integer.valueOf(channel),
        redaction(parameters));
  }

  private static Redaction redaction(Parameters parameters) {
    return Redaction.named(parameters.optional("redact").orElse(null));
  }

  private static RecordingFacts facts(Parameters parameters, Caller caller) {
    return new RecordingFacts(
        DateParameters.of(parameters).dateOf(parameters.optional("id").orElse("")),
        caller.stamp(labels(parameters)),
        parameters.optional("roles").map(ChannelRoles::parse).orElse(List.of()));
  }

  private static Map<String, String> labels(Parameters parameters) {
    Map<String, String> labels = new LinkedHashMap<>();
    for (String label : parameters.all("label")) {
      String[] keyAndValue = label.split(":", 2);
      if (keyAndValue.length < 2 || labels.put(keyAndValue[0], keyAndValue[1]) != null) {
        throw new Problem(400, "each label must be KEY:VALUE, and no KEY may repeat");
      }
    }
    return labels;
  }
}

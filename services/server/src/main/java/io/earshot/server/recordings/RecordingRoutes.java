package io.earshot.server.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.earshot.catalog.FactIndex;
import io.earshot.catalog.RecordingChoice;
import io.earshot.catalog.RecordingStatus;
import io.earshot.catalog.RecordingStatus.State;
import io.earshot.ingest.RecordingLog;
import io.earshot.kafka.Labels;
import io.earshot.kafka.RecordKeys;
import io.earshot.query.Index;
import io.earshot.query.IndexPartition;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Bodies;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.earshot.speech.transcript.RecordingTranscript;
import io.earshot.speech.transcript.TranscriptFormat;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The routes that list, describe, transcribe, label and delete recordings. */
public record RecordingRoutes(Index index, RecordingLog log, Consumer<String> deleted)
    implements Routes {
  private static final int DEFAULT_LIMIT = 100;
  private static final int MAX_LIMIT = 1000;

  private record Listing(
      List<RecordingView> recordings, @Nullable String nextCursor, long undatedRecordings) {}

  private record Files(@Nullable List<String> paths, @Nullable List<String> sha256) {}

  private record DeletedFile(String id, String sha256) {}

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get("/v1/recordings", this::list);
    routes.post("/v1/recordings/lookup", this::lookUp);
    routes.get("/v1/recordings/{id}", this::describe);
    routes.get("/v1/recordings/{id}/transcript", this::transcribe);
    routes.put("/v1/recordings/{id}/labels", this::relabel);
    routes.delete("/v1/recordings/{id}", this::delete);
  }

  private void list(Context context) throws IOException {
    var parameters = new Parameters(context.queryString());
    int limit = parameters.integer("limit", DEFAULT_LIMIT, 1, MAX_LIMIT);
    RecordingChoice choice = ChoiceParameters.of(parameters, Caller.of(context));
    String after = parameters.optional("cursor").map(RecordingRoutes::idIn).orElse("");
    List<RecordingStatus> found =
        choice.ids() == null
            ? index.list(
                new IndexPartition.Page(
                    choice.prefix(), after, choice.states(), choice.filter(), limit + 1))
            : index
                .all(choice)
                .filter(
                    one ->
                        Arrays.compareUnsigned(one.id().getBytes(UTF_8), after.getBytes(UTF_8)) > 0)
                .toList();
    String cursor =
        found.size() > limit
            ? Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(found.get(limit - 1).id().getBytes(UTF_8))
            : null;
    Json.reply(
        context,
        new Listing(
            found.stream().limit(limit).map(RecordingView::of).toList(),
            cursor,
            index.undated(choice)));
  }

  /** What is known of some files, wherever they were when they were uploaded. */
  private void lookUp(Context context) throws IOException {
    Files files =
        Bodies.read(context, Files.class, "{\"paths\": [\"/calls/a.wav\"], \"sha256\": [\"…\"]}");
    Set<String> paths = new HashSet<>(Objects.requireNonNullElse(files.paths, List.of()));
    Set<String> hashes = new HashSet<>(Objects.requireNonNullElse(files.sha256, List.of()));
    Bodies.requireWithin(
        "the number of paths and hashes", paths.size() + hashes.size(), 1, 2 * MAX_LIMIT);
    Stream.concat(paths.stream(), hashes.stream())
        .forEach(text -> Problem.checked(() -> RecordKeys.checkId(text)));
    Set<String> facts =
        Stream.concat(paths.stream().map(FactIndex::ofPath), hashes.stream().map(FactIndex::ofHash))
            .collect(Collectors.toSet());
    Caller caller = Caller.of(context);
    List<RecordingView> recordings = new ArrayList<>();
    List<DeletedFile> gone = new ArrayList<>();
    for (RecordingStatus known : index.lookUp(new IndexPartition.Lookup(paths, facts))) {
      // A deleted recording has no labels, so a team's key is not told of it.
      if (caller.sees(known.labels())) {
        Stream.of(known)
            .filter(RecordingStatus::isLive)
            .map(RecordingView::of)
            .forEach(recordings::add);
        Stream.ofNullable(known.uploading().deletedFiles())
            .flatMap(List::stream)
            .filter(hashes::contains)
            .forEach(hash -> gone.add(new DeletedFile(known.id(), hash)));
      }
    }
    Json.reply(context, Map.of("recordings", recordings, "deleted", gone));
  }

  private void describe(Context context) throws IOException {
    Json.reply(context, RecordingView.of(known(index, context)));
  }

  /** The recording that the path names. One that the caller may not see gives a 404. */
  public static RecordingStatus known(Index index, Context context) {
    return index
        .status(id(context))
        .filter(known -> known.state() != State.DELETED && Caller.of(context).sees(known.labels()))
        .orElseThrow(RecordingRoutes::notFound);
  }

  private void transcribe(Context context) throws IOException {
    var parameters = new Parameters(context.queryString());
    String name = parameters.optional("format").orElse("json");
    TranscriptFormat format = Problem.checked(() -> TranscriptFormat.parse(name));
    String id = seenId(context);
    IndexPartition.Words words =
        index.words(id, parameters.stretch()).orElseThrow(RecordingRoutes::notFound);
    var text = new StringBuilder();
    format.write(new RecordingTranscript(id, words.seconds(), words.channels()), text);
    context.contentType(format.mediaType()).result(text.toString().getBytes(UTF_8));
  }

  private void relabel(Context context) throws IOException, InterruptedException {
    Map<String, String> labels = Problem.checked(() -> Caller.of(context).stamp(labels(context)));
    RecordingStatus status =
        log.change(seenId(context), facts -> facts.withLabels(labels))
            .orElseThrow(RecordingRoutes::notFound);
    Json.reply(context, RecordingView.of(status));
  }

  /** Streams the body, so that one of any size is refused at its first fault. */
  private static Map<String, String> labels(Context context) {
    String rule = "the body must be a JSON object of texts, each key once: {\"team\": \"sales\"}";
    Map<String, String> labels = new LinkedHashMap<>();
    try (JsonParser body = Json.MAPPER.createParser(context.bodyInputStream())) {
      boolean valid = body.nextToken() == JsonToken.START_OBJECT;
      while (valid && body.nextToken() == JsonToken.FIELD_NAME) {
        valid =
            body.nextToken() == JsonToken.VALUE_STRING
                && labels.put(body.currentName(), body.getText()) == null;
        Labels.check(labels);
      }
      if (!valid || body.nextToken() != null) {
        throw new Problem(400, rule);
      }
      return labels;
    } catch (IOException e) {
      throw new Problem(400, rule);
    }
  }

  private void delete(Context context) throws InterruptedException {
    if (!log.delete(id(context), Caller.of(context)::sees)) {
      throw notFound();
    }
    deleted.accept(id(context));
    context.status(204);
  }

  private String seenId(Context context) {
    if (!Caller.of(context).sees(index, id(context))) {
      throw notFound();
    }
    return id(context);
  }

  private static String id(Context context) {
    return Problem.checked(() -> RecordKeys.checkId(context.pathParam("id")));
  }

  static Problem notFound() {
    return new Problem(404, "no recording has this id; in a path, an id must be percent-encoded");
  }

  private static String idIn(String cursor) {
    try {
      return new String(Base64.getUrlDecoder().decode(cursor), UTF_8);
    } catch (IllegalArgumentException e) {
      throw new Problem(400, "cursor must be the next_cursor of the page before");
    }
  }
}

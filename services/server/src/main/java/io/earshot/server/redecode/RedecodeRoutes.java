package io.earshot.server.redecode;

import io.earshot.catalog.Filter;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.RecordKeys;
import io.earshot.models.Models;
import io.earshot.models.RecogniserRequest;
import io.earshot.pipeline.refine.RedecodeJobs;
import io.earshot.pipeline.refine.RedecodeScope;
import io.earshot.query.Index;
import io.earshot.schemas.Redecode;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Bodies;
import io.earshot.server.http.Json;
import io.earshot.server.http.Parameters;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.earshot.server.models.RecogniserRequests;
import io.earshot.server.search.SearchRequest;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The routes that start, list, describe and cancel jobs. A job's filters are in the URL, as a
 * search's are, and what is to hear the audio is in the body.
 *
 * @param archives whether the system keeps audio
 * @param isBusy whether jobs give way to new audio now
 * @param started runs when a request has started a job, or has joined one
 */
public record RedecodeRoutes(
    RedecodeJobs jobs,
    Index index,
    RecogniserRequests requests,
    boolean archives,
    BooleanSupplier isBusy,
    Runnable started)
    implements Routes {
  private static final String PATH = "/v1/redecodes";
  private static final int MAX_RECORDINGS = 1000;

  // The limits are for each team, so that no team can use up another's.
  private static final int MAX_RUNNING = 20;
  private static final int MAX_ENDED = 100;

  private record Body(@Nullable String model, @Nullable String preset, @Nullable String language) {}

  @Override
  public void addTo(RoutesConfig routes) {
    routes.post(PATH, this::start);
    routes.get(PATH, this::list);
    routes.get(PATH + "/{id}", context -> Json.reply(context, view(named(context))));
    routes.post(PATH + "/{id}/cancel", this::cancel);
  }

  private void start(Context context) throws IOException {
    Caller caller = Caller.of(context);
    Redecode asked = asked(context, caller);
    if (!archives) {
      throw new Problem(
          409, "no audio is kept to decode again, since the server has --archive off");
    }
    count(asked);
    Redecode job = store(asked);
    started.run();
    context.status(202).header("Location", PATH + "/" + job.getId());
    Json.reply(context, view(job));
  }

  private Redecode asked(Context context, Caller caller) {
    Body body = Bodies.read(context, Body.class, "{\"preset\": \"accurate\"}, or {}");
    var parameters = new Parameters(context.queryString());
    Filter filter = SearchRequest.filter(parameters, caller);
    List<String> recordings = sorted(parameters.all("recording"));
    if (recordings.size() > MAX_RECORDINGS) {
      throw new Problem(
          400, "a job may name at most " + MAX_RECORDINGS + " recordings; use labels");
    }
    for (String id : recordings) {
      RecordingStatus known =
          index.status(Problem.checked(() -> RecordKeys.checkId(id))).orElse(null);
      if (known == null || !RecordingStatus.isLive(known) || !caller.sees(known.labels())) {
        throw new Problem(404, "no recording has the id " + id);
      }
    }
    Models models = requests.models();
    RecogniserRequest request = requests.check(body.preset, body.model, body.language);
    SpeechModel model = Problem.checked(() -> request.select(models));
    Map<String, List<String>> labels = new HashMap<>();
    filter.labels().forEach((key, values) -> labels.put(key, sorted(values)));
    return Redecode.newBuilder()
        .setId(UUID.randomUUID().toString().substring(0, 13).replace("-", ""))
        .setStartedAt(Instant.now())
        .setOwnerLabels(caller.labels())
        .setModel(model.id())
        .setPreset(Preset.nameOf(Objects.requireNonNullElse(request.preset(), models.preset())))
        .setLanguage(request.language())
        .setKeptModel(request.equals(RecogniserRequest.NONE) ? betterThan(model) : null)
        .setRecordings(recordings)
        .setFeeds(sorted(filter.feeds()))
        .setLabels(labels)
        .setLanguages(sorted(filter.languages()))
        .setChannel(filter.channel())
        .setFrom(filter.from())
        .setTo(filter.to())
        .build();
  }

  /** A job that names no recogniser must not undo what the careful preset has heard. */
  private @Nullable String betterThan(SpeechModel model) {
    return requests
        .models()
        .careful(null)
        .filter(best -> !best.id().equals(model.id()))
        .map(SpeechModel::id)
        .orElse(null);
  }

  private void count(Redecode job) {
    RedecodeScope scope = RedecodeScope.of(job);
    Stream<RecordingStatus> candidates =
        job.getRecordings().isEmpty()
            ? index.all()
            : job.getRecordings().stream().flatMap(id -> index.status(id).stream());
    LongSummaryStatistics samples =
        candidates.filter(scope::admits).mapToLong(scope::samples).summaryStatistics();
    job.setTotalRecordings(samples.getCount());
    job.setTotalSamples(samples.getSum());
  }

  /** The same request as a running job's joins that job, so a request may be sent again. */
  private synchronized Redecode store(Redecode job) {
    Map<Boolean, List<Redecode>> own =
        jobs.all().stream()
            .filter(other -> other.getOwnerLabels().equals(job.getOwnerLabels()))
            .collect(Collectors.partitioningBy(jobs::isRunning));
    List<Redecode> running = own.getOrDefault(true, List.of());
    List<Redecode> ended = own.getOrDefault(false, List.of());
    for (Redecode other : running) {
      if (requestOf(other).equals(requestOf(job))) {
        return other;
      }
    }
    if (running.size() >= MAX_RUNNING) {
      throw new Problem(
          409, MAX_RUNNING + " jobs are running already; wait for one, or cancel one");
    }
    ended.subList(0, Math.max(0, ended.size() - MAX_ENDED)).forEach(jobs::remove);
    jobs.put(job);
    return job;
  }

  private static Redecode requestOf(Redecode job) {
    return Redecode.newBuilder(job)
        .setId("")
        .setStartedAt(Instant.EPOCH)
        .setTotalRecordings(0)
        .setTotalSamples(0)
        .build();
  }

  private void list(Context context) throws IOException {
    Stream<Redecode> seen =
        jobs.all().stream().filter(job -> Caller.of(context).sees(job.getOwnerLabels()));
    Json.reply(context, Map.of("redecodes", seen.map(this::view).toList()));
  }

  private void cancel(Context context) throws IOException {
    Redecode job = named(context);
    if (jobs.isRunning(job)) {
      jobs.put(Redecode.newBuilder(job).setCancelled(true).build());
    }
    Json.reply(context, view(named(context)));
  }

  private Redecode named(Context context) {
    return jobs.get(context.pathParam("id"))
        .filter(job -> Caller.of(context).sees(job.getOwnerLabels()))
        .orElseThrow(() -> new Problem(404, "no job has this id; list the jobs to see their ids"));
  }

  private RedecodeView view(Redecode job) {
    return RedecodeView.of(job, jobs.progress(job), isBusy.getAsBoolean());
  }

  private static List<String> sorted(Collection<String> texts) {
    return texts.stream().distinct().sorted().toList();
  }
}

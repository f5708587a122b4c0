package io.earshot.server.models;

import io.earshot.language.Language;
import io.earshot.models.ModelChooser;
import io.earshot.models.Models;
import io.earshot.models.RecogniserRequest;
import io.earshot.server.http.Json;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.earshot.speech.Preset;
import io.earshot.speech.model.SpeechModel;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.common.KafkaException;

/** The routes that list and add models, and show and switch the chosen one. */
public record ModelRoutes(Models models, ModelChooser chooser) implements Routes {
  private record Choice(String id, String preset) {}

  private record View(String id, String name, List<String> languages, boolean chosen) {}

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get("/v1/models", this::list);
    routes.post("/v1/models", this::add);
    routes.get("/v1/model", this::select);
    routes.post("/v1/model", context -> choose(context, () -> use(context)));
    routes.delete("/v1/model", context -> choose(context, chooser::reset));
  }

  private void list(Context context) throws IOException {
    Json.reply(context, Map.of("models", models.all().stream().map(this::view).toList()));
  }

  private void add(Context context) throws Exception {
    SpeechModel added = change(() -> chooser.add(context.bodyInputStream()));
    Json.reply(context.status(201), view(added));
  }

  private boolean use(Context context) throws Exception {
    String name = context.queryParam("model");
    return name == null
        ? chooser.use(context.bodyInputStream())
        : chooser.use(models.select(name, null, models.preset()));
  }

  /** The model that audio with these parameters would get. */
  private void select(Context context) throws IOException {
    RecogniserRequest asked =
        new RecogniserRequests(models, false)
            .check(
                context.queryParam("preset"),
                context.queryParam("model"),
                context.queryParam("language"));
    describe(context, asked);
  }

  private void choose(Context context, Callable<Boolean> choice) throws Exception {
    if (!change(choice)) {
      throw new Problem(504, "the choice is made, but has not taken effect yet; see /readyz");
    }
    describe(context, RecogniserRequest.NONE);
  }

  /** One at a time, since each model that is being checked takes much of the heap. */
  private synchronized <T> T change(Callable<T> work) throws Exception {
    try {
      return work.call();
    } catch (IllegalArgumentException e) {
      throw new Problem(422, e.getMessage());
    } catch (ExecutionException | KafkaException e) {
      throw new Problem(503, "Kafka did not take the change; try again shortly");
    }
  }

  private View view(SpeechModel model) {
    return new View(
        model.id(),
        model.name(),
        model.languages().stream().map(Language::tag).toList(),
        model.id().equals(models.chosen().id()));
  }

  private void describe(Context context, RecogniserRequest asked) throws IOException {
    Preset preset = Objects.requireNonNullElse(asked.preset(), models.preset());
    Json.reply(context, new Choice(asked.select(models).id(), Preset.nameOf(preset)));
  }
}

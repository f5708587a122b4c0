package io.earshot.server.recordings;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.earshot.alerts.delivery.RecordingHooks;
import io.earshot.alerts.delivery.WebhookSecret;
import io.earshot.kafka.IdRules;
import io.earshot.net.AddressRule;
import io.earshot.net.Urls;
import io.earshot.schemas.Delivery;
import io.earshot.schemas.RecordingEvent;
import io.earshot.schemas.RecordingHook;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Bodies;
import io.earshot.server.http.Json;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The routes of the webhooks that are told when a recording is indexed or has failed. */
public record HookRoutes(RecordingHooks hooks, AddressRule addresses) implements Routes {
  private static final String PATH = "/v1/recording-webhooks";
  private static final int MAX_HOOKS = 100;

  private record Request(@Nullable String id, @Nullable String url, @Nullable String secret) {}

  private record View(
      String id,
      String url,
      @Nullable String failure,
      @Nullable String failingSince,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String secret) {}

  private record Event(
      String id,
      String state,
      @Nullable String error,
      List<String> warnings,
      @Nullable Double duration,
      @Nullable String sha256,
      @Nullable String feed,
      Map<String, String> labels) {}

  private record Posted(String type, String timestamp, Event data) {}

  /** The JSON that is posted for an event. */
  public static String bodyOf(RecordingEvent event) {
    var data =
        new Event(
            event.getRecording(),
            event.getState(),
            event.getError(),
            event.getWarnings(),
            event.getDuration(),
            event.getSha256(),
            event.getFeed(),
            event.getLabels());
    return Json.MAPPER
        .valueToTree(new Posted("recording." + event.getState(), Json.time(event.getAt()), data))
        .toString();
  }

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get(PATH, this::list);
    routes.post(PATH, this::add);
    routes.delete(PATH + "/{id}", this::remove);
  }

  private void list(Context context) throws IOException {
    List<View> seen =
        hooks.table().all().stream()
            .filter(hook -> Caller.of(context).sees(hook.getOwnerLabels()))
            .map(hook -> view(hook, null))
            .toList();
    Json.reply(context, Map.of("webhooks", seen));
  }

  private void add(Context context) throws IOException {
    Request request =
        Bodies.read(
            context, Request.class, "{\"id\": \"crm\", \"url\": \"https://example.org/hook\"}");
    RecordingHook hook = Problem.checked(() -> hookOf(request, Caller.of(context)));
    if (hooks.table().get(hook.getId()).isPresent()) {
      throw new Problem(409, "a webhook has this id; remove it, or choose another");
    } else if (hooks.table().all().size() >= MAX_HOOKS) {
      throw new Problem(409, "there are " + MAX_HOOKS + " webhooks already; remove one");
    }
    hooks.set(hook.getId(), hook);
    Json.reply(context.status(201), view(hook, hook.getSecret()));
  }

  private RecordingHook hookOf(Request request, Caller caller) {
    String url = Bodies.required(request.url, "url").strip();
    addresses.check(Urls.web(url).host());
    // A text of any length would overflow the stack of the secret's pattern.
    String secret = StringUtils.truncate(request.secret, 200);
    return new RecordingHook(
        IdRules.check(Bodies.required(request.id, "id")),
        url,
        (secret == null ? WebhookSecret.random() : new WebhookSecret(secret)).text(),
        Instant.now(),
        caller.labels());
  }

  private void remove(Context context) {
    String id = context.pathParam("id");
    if (hooks
        .table()
        .get(id)
        .filter(hook -> Caller.of(context).sees(hook.getOwnerLabels()))
        .isEmpty()) {
      throw new Problem(404, "no webhook has this id");
    }
    hooks.set(id, null);
    context.status(204);
  }

  private View view(RecordingHook hook, @Nullable String secret) {
    Delivery progress = hooks.progress(hook);
    Instant since = progress.getFailingSince();
    return new View(
        hook.getId(),
        Urls.shown(hook.getUrl()),
        RecordingHooks.failureOf(progress),
        since == null ? null : Json.time(since),
        secret);
  }
}

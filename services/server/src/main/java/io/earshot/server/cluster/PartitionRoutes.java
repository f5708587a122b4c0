package io.earshot.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import io.earshot.catalog.RecordingChoice;
import io.earshot.pipeline.Pipeline;
import io.earshot.query.IndexPartition;
import io.earshot.query.IndexUnavailableException;
import io.earshot.server.access.AccessFilter;
import io.earshot.server.access.Permission;
import io.earshot.server.http.HttpService;
import io.earshot.server.http.Json;
import io.earshot.server.http.Problem;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.Objects;

/**
 * The internal route on which other processes ask this one's partitions of the index. Each method
 * of {@link IndexPartition} is a POST with its argument and its result in JSON; {@link
 * RemotePartition} is the other end. The caller must know the secret that this process has
 * announced in Kafka.
 */
public record PartitionRoutes(Pipeline pipeline, String secret) implements Routes {

  static final String SEARCH_COPY = "search-copy";

  @Override
  public void addTo(RoutesConfig routes) {
    routes.post(Permission.PARTITIONS_PATH + "{number}/{question}", this::answer);
  }

  private void answer(Context context) throws IOException {
    String given = Objects.requireNonNullElse(AccessFilter.secret(context), "");
    if (!MessageDigest.isEqual(given.getBytes(UTF_8), secret.getBytes(UTF_8))) {
      throw new Problem(401, "this route is for the cluster's own processes; see /openapi.json");
    }
    int number = Problem.checked(() -> Integer.parseInt(context.pathParam("number")));
    String question = context.pathParam("question");
    IndexPartition partition =
        (question.equals(SEARCH_COPY)
                ? pipeline.partitionOrCopy(number)
                : pipeline.partition(number))
            .orElseThrow(() -> new IndexUnavailableException(number, null));
    Object answer =
        switch (question) {
          case "status" -> partition.status(argument(context, String.class)).orElse(null);
          case "words" ->
              partition.words(argument(context, IndexPartition.Part.class)).orElse(null);
          case "heard" -> partition.heard(argument(context, String.class)).orElse(null);
          case "list" -> partition.list(argument(context, IndexPartition.Page.class));
          case "search", SEARCH_COPY ->
              partition.search(argument(context, IndexPartition.Search.class));
          case "look-up" -> partition.lookUp(argument(context, IndexPartition.Lookup.class));
          case "undated" -> partition.undated(argument(context, RecordingChoice.class));
          case "totals" -> partition.totals();
          case "rebuild" -> partition.rebuild();
          default -> throw new Problem(404, "a partition answers no such question");
        };
    Json.reply(context, answer);
  }

  private static <T> T argument(Context context, Class<T> type) throws IOException {
    try {
      T argument = Json.MAPPER.readValue(HttpService.body(context), type);
      if (argument == null) {
        throw new Problem(422, "the body is null");
      }
      return argument;
    } catch (JacksonException e) {
      throw new Problem(422, "the body is not the JSON of a " + type.getSimpleName());
    }
  }
}

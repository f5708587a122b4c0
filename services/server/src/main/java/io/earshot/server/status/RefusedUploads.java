package io.earshot.server.status;

import io.earshot.kafka.ConfigurationTopic;
import io.earshot.kafka.TopicFollower;
import io.earshot.schemas.RefusedUpload;
import io.earshot.server.access.Caller;
import io.earshot.server.http.Json;
import io.earshot.server.http.Routes;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Remembers the uploads that were refused, since nothing else of them is kept and a program that
 * sends them may tell nobody. One is forgotten when its id is uploaded, or when it is dismissed.
 */
public record RefusedUploads(ConfigurationTopic.Table<RefusedUpload> table) implements Routes {
  private static final Logger LOG = LoggerFactory.getLogger(RefusedUploads.class);
  private static final int MAX_OF_A_TEAM = 200;
  private static final int MAX_CHARACTERS = 2048;

  /** Not those that ask for another try, nor those that say that the id is taken or deleted. */
  private static final Set<Integer> REFUSALS = Set.of(400, 408, 413, 415, 422, 500, 507);

  @Override
  public void addTo(RoutesConfig routes) {
    routes.after("/v1/recordings", this::note);
    routes.after("/v1/transcripts", this::note);
  }

  /** By their keys. */
  Map<String, RefusedUpload> seenBy(Caller caller) {
    Map<String, RefusedUpload> all = table.under("");
    all.values().removeIf(upload -> !caller.sees(upload.getTeam()));
    return all;
  }

  boolean dismiss(String key, Caller caller) {
    boolean isSeen = table.get(key).filter(upload -> caller.sees(upload.getTeam())).isPresent();
    if (isSeen) {
      table.remove(key);
    }
    return isSeen;
  }

  private void note(Context context) {
    Caller caller = context.attribute(Caller.ATTRIBUTE);
    String id = context.queryParam("id");
    if (caller == null || id == null || !context.req().getMethod().equals("POST")) {
      return;
    }
    String team = digest(new TreeMap<>(caller.labels()).toString()) + ".";
    String key = team + digest(id);
    try {
      if (context.statusCode() == 202) {
        table.remove(key);
      } else if (REFUSALS.contains(context.statusCode())) {
        String reason = Json.MAPPER.readTree(context.result()).path("detail").asText();
        Instant first = table.get(key).map(RefusedUpload::getAt).orElseGet(Instant::now);
        table.put(
            key,
            new RefusedUpload(
                StringUtils.truncate(id, MAX_CHARACTERS),
                StringUtils.truncate(reason, MAX_CHARACTERS),
                caller.labels(),
                first));
        forgetOldest(team);
      }
    } catch (IOException | TopicFollower.UnavailableException e) {
      // The uploader is still to get the upload's own answer.
      LOG.warn("The outcome of an upload could not be noted: {}", e.getMessage());
    }
  }

  private void forgetOldest(String team) {
    table.under(team).entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.comparing(RefusedUpload::getAt).reversed()))
        .skip(MAX_OF_A_TEAM)
        .forEach(oldest -> table.remove(oldest.getKey()));
  }

  private static String digest(String text) {
    return DigestUtils.sha256Hex(text).substring(0, 16);
  }
}

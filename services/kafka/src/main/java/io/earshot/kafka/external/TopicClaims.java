package io.earshot.kafka.external;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.earshot.kafka.Cluster;
import io.earshot.kafka.Lane;
import io.earshot.kafka.StartException;
import io.earshot.kafka.TopicFollower;
import io.earshot.kafka.Topics;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;

/**
 * Knows which topics Earshot made, since it deletes what it has read and a name such as {@code
 * features} may be anyone's. Names that start with {@code earshot-} are taken to be its own.
 *
 * <p>The claims are one record on {@link Topics#DIRECTORY}, with the key {@code ~topics} and the
 * JSON value {@code {"format": 1, "topics": {PLAIN NAME: KAFKA'S ID}}}. A topic is claimed with an
 * empty id before it is made, so that a process that starts at the same moment does not take it for
 * another's.
 */
final class TopicClaims {
  private static final String KEY = "~topics";
  private static final int FORMAT = 1;
  private static final String UNMADE = "";
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * What release 0.1.0, which kept no claims, gave all its topics. An operator may have changed
   * one.
   */
  private static final Map<String, String> RELEASED_SETTINGS =
      Map.of("max.message.bytes", "4194304", "segment.bytes", "33554432", "segment.ms", "1800000");

  private final Admin admin;
  private final Cluster cluster;
  private final Set<String> names = Topics.settingsByTopic().keySet();
  private Map<String, Uuid> existing = Map.of();
  private Map<String, String> claims = Map.of();

  TopicClaims(Admin admin, Cluster cluster) {
    this.admin = admin;
    this.cluster = cluster;
  }

  /** Reads the claims, and throws a {@link StartException} if a topic is not Earshot's. */
  void requireNoneForeign() throws ExecutionException, InterruptedException {
    Set<String> listed = admin.listTopics().names().get();
    // The topics first: whoever made one had claimed it before.
    existing = idsOf(names.stream().filter(name -> listed.contains(cluster.named(name))).toList());
    claims = existing.containsKey(Topics.DIRECTORY) ? read() : Map.of();
    List<String> adopted =
        List.of(cluster.properties().getOrDefault(Cluster.ADOPTED, "").split(",", -1));
    for (String name : adopted) {
      if (!name.isEmpty() && names.stream().map(cluster::named).noneMatch(name::equals)) {
        throw new StartException(
            "--adopt-topics names "
                + name
                + ", which Earshot has no use for; give whole names, with the prefix");
      }
    }
    List<String> foreign = new ArrayList<>();
    for (String name : existing.keySet()) {
      if (!adopted.contains(cluster.named(name)) && !isOwn(name)) {
        foreign.add(cluster.named(name));
      }
    }
    if (!foreign.isEmpty()) {
      throw new StartException(
          "Kafka has topics that Earshot did not make, and would delete records from; give a --topic-prefix to keep apart from them,"
              + " or --adopt-topics "
              + String.join(",", foreign)
              + " if they were made for Earshot");
    }
  }

  /** Claims the topics that are about to be made. */
  void claimMissing() throws ExecutionException, InterruptedException {
    if (!existing.keySet().containsAll(names)) {
      write(existing);
    }
  }

  /** Claims all the topics, which must exist by now, and returns their ids. */
  Map<String, Uuid> claimAll() throws ExecutionException, InterruptedException {
    Map<String, Uuid> ids = idsOf(names);
    write(ids);
    return ids;
  }

  private boolean isOwn(String name) throws InterruptedException {
    if (name.startsWith("earshot-")) {
      return true;
    } else if (!claims.isEmpty()) {
      return UNMADE.equals(claims.get(name))
          || String.valueOf(existing.get(name)).equals(claims.get(name));
    }
    // Either release 0.1.0 made the topics, or an operator made the whole set for Earshot.
    String unmistakable = Lane.BULK.routedChunks();
    return existing.containsKey(unmistakable)
        && (hasReleasedSettings(name) || !hasReleasedSettings(unmistakable));
  }

  private boolean hasReleasedSettings(String name) throws InterruptedException {
    var topic = new ConfigResource(ConfigResource.Type.TOPIC, cluster.named(name));
    try {
      Config config =
          Objects.requireNonNull(admin.describeConfigs(List.of(topic)).all().get().get(topic));
      return config.entries().stream()
              .filter(
                  entry ->
                      entry.value() != null
                          && entry.value().equals(RELEASED_SETTINGS.get(entry.name())))
              .count()
          >= RELEASED_SETTINGS.size() - 1;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof AuthorizationException) {
        return false;
      }
      throw Topics.refusal(e);
    }
  }

  private Map<String, Uuid> idsOf(Collection<String> topics)
      throws ExecutionException, InterruptedException {
    Map<String, Uuid> ids = new TreeMap<>();
    Topics.describe(admin, topics.stream().map(cluster::named).toList())
        .forEach((name, topic) -> ids.put(cluster.plain(name), topic.topicId()));
    return ids;
  }

  private Map<String, String> read() {
    List<byte[]> values = new ArrayList<>();
    try (var follower =
        new TopicFollower(
            cluster,
            Topics.DIRECTORY,
            record -> {
              if (KEY.equals(record.key())) {
                values.add(record.value());
              }
            })) {
      follower.catchUp();
      Map<String, String> found = new TreeMap<>();
      if (!values.isEmpty()) {
        JsonNode last = JSON.readTree(values.get(values.size() - 1));
        if (last.path("format").asInt() > FORMAT) {
          throw new StartException("the topics were claimed by a newer Earshot; upgrade this one");
        }
        last.path("topics")
            .properties()
            .forEach(claim -> found.put(claim.getKey(), claim.getValue().asText()));
      }
      return found;
    } catch (IOException | KafkaException e) {
      throw Topics.refusal(new ExecutionException(e));
    }
  }

  private void write(Map<String, Uuid> ids) throws ExecutionException, InterruptedException {
    Map<String, String> all = new TreeMap<>(claims);
    names.forEach(name -> all.put(name, Objects.toString(ids.get(name), UNMADE)));
    if (!all.equals(claims)) {
      ObjectNode value = JSON.createObjectNode().put("format", FORMAT).putPOJO("topics", all);
      try (Producer<String, byte[]> producer = cluster.newProducer()) {
        producer
            .send(
                new ProducerRecord<>(
                    Topics.DIRECTORY, 0, KEY, value.toString().getBytes(StandardCharsets.UTF_8)))
            .get();
      }
      claims = all;
    }
  }
}

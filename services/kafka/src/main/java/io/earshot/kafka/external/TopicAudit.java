package io.earshot.kafka.external;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.Topics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.ConfigResource;

/** Finds topic settings, made or changed by an operator, that could lose data. */
public final class TopicAudit {
  private static final List<String> CRITICAL_SETTINGS =
      List.of("cleanup.policy", "retention.ms", "retention.bytes");

  private TopicAudit() {}

  /** A line for each fault, with its fix. Topics that do not exist yet have none. */
  public static List<String> faults(Admin admin, Cluster cluster)
      throws ExecutionException, InterruptedException {
    Set<String> existing = admin.listTopics().names().get();
    Map<String, Map<String, String>> wanted = new TreeMap<>();
    Topics.settingsByTopic().forEach((name, settings) -> wanted.put(cluster.named(name), settings));
    wanted.keySet().retainAll(existing);
    // How long these are kept is the operator's choice.
    wanted
        .keySet()
        .removeAll(
            Set.of(
                cluster.named(Topics.ALERTS),
                cluster.named(Topics.ALERT_OUTCOMES),
                cluster.named(Topics.ALERT_FACTS),
                cluster.named(Topics.DEAD_LETTERS),
                cluster.named(Topics.RECORDING_EVENTS)));
    Map<ConfigResource, Config> found =
        admin
            .describeConfigs(wanted.keySet().stream().map(TopicAudit::resource).toList())
            .all()
            .get();
    Map<String, TopicDescription> descriptions =
        admin.describeTopics(wanted.keySet()).allTopicNames().get();
    List<String> faults = new ArrayList<>();
    wanted.forEach(
        (name, settings) -> {
          Config config = Objects.requireNonNull(found.get(resource(name)));
          for (String setting : CRITICAL_SETTINGS) {
            String right =
                settings.getOrDefault(setting, setting.equals("cleanup.policy") ? "delete" : null);
            if (right != null && !right.equals(config.get(setting).value())) {
              faults.add(
                  "the topic %s can lose data with %s=%s; set that to %s with kafka-configs"
                      .formatted(name, setting, config.get(setting).value(), right));
            }
          }
          int copies =
              Objects.requireNonNull(descriptions.get(name)).partitions().get(0).replicas().size();
          if (copies < cluster.replication().orElse((short) 1)) {
            faults.add(
                "the topic %s has a replication of %d, which is less than asked; raise it with kafka-reassign-partitions"
                    .formatted(name, copies));
          }
        });
    return faults;
  }

  private static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }
}

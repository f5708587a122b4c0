package io.earshot.kafka.external;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the sizes and ages of log segments that a cluster's rules allow. Managed clusters have
 * least values, or let a setting not be given at all. No request tells the rules, so values are
 * tried on a topic that is only validated, and never made.
 */
final class TopicLimits {
  private static final Logger LOG = LoggerFactory.getLogger(TopicLimits.class);
  private static final String TRIAL = "earshot-trial";

  /** What to try after Earshot's own value. The first of each is Confluent Cloud's least. */
  private static final Map<String, List<Long>> LARGER =
      Map.of(
          "segment.bytes", List.of(50L << 20, 128L << 20, 512L << 20),
          "segment.ms", List.of(hours(4), hours(24)),
          "max.compaction.lag.ms", List.of(hours(6), hours(24), hours(7 * 24)));

  private TopicLimits() {}

  /**
   * The smallest values that are allowed. A setting that is left out takes the brokers' default.
   */
  static Map<String, String> allowed(Admin admin, Cluster cluster) throws InterruptedException {
    if (!isRefused(admin, cluster, Topics.LOG_SETTINGS)) {
      return Topics.LOG_SETTINGS;
    }
    Map<String, String> allowed = new TreeMap<>();
    for (var own : Topics.LOG_SETTINGS.entrySet()) {
      List<String> values = new ArrayList<>(List.of(own.getValue()));
      LARGER.getOrDefault(own.getKey(), List.of()).forEach(value -> values.add(value.toString()));
      for (String value : values) {
        if (!isRefused(admin, cluster, Map.of(own.getKey(), value))) {
          allowed.put(own.getKey(), value);
          break;
        }
      }
    }
    LOG.warn(
        "The cluster's rules give new topics {}, so deleted audio may stay on its disks for longer than three hours",
        allowed.isEmpty() ? "its own segment sizes and ages" : allowed);
    return allowed;
  }

  private static boolean isRefused(Admin admin, Cluster cluster, Map<String, String> settings)
      throws InterruptedException {
    NewTopic trial = Topics.newTopic(cluster.withLogSettings(settings), TRIAL, 1, Topics.COMPACTED);
    try {
      admin.createTopics(List.of(trial), new CreateTopicsOptions().validateOnly(true)).all().get();
      return false;
    } catch (ExecutionException e) {
      // Any other fault is not about the settings, and is reported if a real topic meets it.
      return e.getCause() instanceof PolicyViolationException
          || (e.getCause() instanceof InvalidConfigurationException
              && !(e.getCause() instanceof AuthorizationException
                  || e.getCause() instanceof InvalidReplicationFactorException));
    }
  }

  private static long hours(int count) {
    return Duration.ofHours(count).toMillis();
  }
}

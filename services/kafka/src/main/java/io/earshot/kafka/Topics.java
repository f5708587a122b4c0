package io.earshot.kafka;

import io.earshot.schemas.AlertFacts;
import io.earshot.schemas.AlertOutcome;
import io.earshot.schemas.ModelChoice;
import io.earshot.schemas.ModelPart;
import io.earshot.schemas.UnredactedRecord;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/**
 * Earshot's topics, as they exist on the cluster. They are known by their plain names, without the
 * cluster's prefix. A new topic needs a name here and a line in {@link #settingsByTopic}.
 *
 * @param partitions the number of partitions of each
 * @param ids Kafka's ids for them, on a cluster that may forget what a group has consumed
 */
public record Topics(Map<String, Integer> partitions, Map<String, Uuid> ids) {
  /** The compacted topic of {@link RecordingRecord}s, partitioned by recording. */
  public static final String RECORDINGS = "recordings";

  /** The topic of {@link UnredactedRecord}s, partitioned by recording. */
  public static final String UNREDACTED = "earshot-unredacted";

  /** The compacted topic of {@link IndexOwner}s. */
  public static final String INDEX_OWNERS = "earshot-index-owners";

  /** The suffix of a standby's key on {@link #INDEX_OWNERS}. */
  public static final String STANDBY = "/standby";

  /** The compacted topic of {@link ModelPart}s. */
  public static final String MODELS = "earshot-models";

  /** The compacted topic of {@link ModelChoice}s. */
  public static final String MODEL_CHOICE = "earshot-model-choice";

  /** The compacted topic behind the {@link ConfigurationTopic}. */
  public static final String DIRECTORY = "earshot-directory";

  /** The topic of {@link Alert}s. It has one partition, so that an offset is a place to resume. */
  public static final String ALERTS = "alerts";

  /** The compacted topic of {@link AlertState}s. */
  public static final String ALERT_STATES = "earshot-alert-states";

  /**
   * The topic of {@link AlertOutcome}s, which are apart so that {@link #ALERTS} has each alert
   * once.
   */
  public static final String ALERT_OUTCOMES = "earshot-alert-outcomes";

  /** The topic of {@link AlertFacts}. */
  public static final String ALERT_FACTS = "earshot-alert-facts";

  /** The topic that says when recordings are indexed or have failed, in one partition. */
  public static final String RECORDING_EVENTS = "earshot-recording-events";

  /** The topic of {@link DeadLetter}s. Each has a key of its own, so that it can be deleted. */
  public static final String DEAD_LETTERS = "dead-letters";

  /** {@code segment.ms}. Kafka never cleans the active log segment, so this bounds deletion. */
  public static final Duration ROLL_AGE = Duration.ofMinutes(30);

  /** The sizes and ages of log segments with which deleted values go within a known time. */
  public static final Map<String, String> LOG_SETTINGS =
      Map.of(
          "segment.bytes", String.valueOf(32 << 20),
          "segment.ms", millis(ROLL_AGE),
          "max.compaction.lag.ms", millis(Duration.ofHours(1)));

  /** The settings of a compacted topic. */
  public static final Map<String, String> COMPACTED = Map.of("cleanup.policy", "compact");

  /** The settings of a compacted topic whose records also expire. */
  public static final Map<String, String> EXPIRING = Map.of("cleanup.policy", "compact,delete");

  /** Audio and frames are deleted once consumed, and never by age or size. */
  private static final Map<String, String> UNTIL_CONSUMED =
      Map.of("retention.ms", "-1", "retention.bytes", "-1");

  private static final Set<String> OF_ONE_PARTITION =
      Set.of(
          INDEX_OWNERS,
          MODELS,
          MODEL_CHOICE,
          DIRECTORY,
          ALERTS,
          ALERT_STATES,
          ALERT_OUTCOMES,
          ALERT_FACTS,
          DEAD_LETTERS,
          RECORDING_EVENTS);

  private static final int TIMEOUT_MILLIS = 15_000;
  private static final int MAX_ATTEMPTS = 50;

  /** Topics whose ids are not needed. */
  public Topics(Map<String, Integer> partitions) {
    this(partitions, Map.of());
  }

  /**
   * Creates the topics that are missing, and checks those that are not. It takes any topic with one
   * of the names for Earshot's own.
   *
   * @param recordingPartitions for the topics that are partitioned by recording
   * @param decodePartitions for the topics of segments; it bounds the decoding threads that get
   *     work
   */
  public static Topics prepare(
      Admin admin, Cluster cluster, int recordingPartitions, int decodePartitions) {
    List<NewTopic> wanted = new ArrayList<>();
    settingsByTopic()
        .forEach(
            (name, own) -> {
              int partitions = 1;
              if (name.startsWith(Lane.BULK.features())) {
                partitions = decodePartitions;
              } else if (!OF_ONE_PARTITION.contains(name)) {
                partitions = recordingPartitions;
              }
              if (!name.equals(UNREDACTED)) {
                wanted.add(newTopic(cluster, name, partitions, own));
              }
            });
    try {
      Map<String, Integer> counts = create(admin, cluster, wanted);
      // The other topics may be older than this one, and than the setting.
      int indexes = Objects.requireNonNull(counts.get(RECORDINGS));
      counts.putAll(
          create(admin, cluster, List.of(newTopic(cluster, UNREDACTED, indexes, UNTIL_CONSUMED))));
      var topics = new Topics(counts);
      topics.requireAlike(RECORDINGS, UNREDACTED);
      topics.requireAlike(RECORDINGS, Lane.BULK.transcripts());
      topics.requireAlike(RECORDINGS, Lane.LIVE.transcripts());
      topics.requireAlike(Lane.BULK.routedChunks(), Lane.LIVE.routedChunks());
      return topics;
    } catch (ExecutionException e) {
      throw refusal(e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** Creates {@link #DIRECTORY} alone, if it is missing. */
  public static void prepareDirectory(Admin admin, Cluster cluster)
      throws ExecutionException, InterruptedException {
    create(admin, cluster, List.of(newTopic(cluster, DIRECTORY, 1, COMPACTED)));
  }

  /** Kafka's reason for not creating or showing the topics, with the fix. */
  public static StartException refusal(ExecutionException fault) {
    return new StartException(
        "Earshot's Kafka topics could not be created or read (%s); %s"
            .formatted(ExceptionUtils.getRootCause(fault).getMessage(), advice(fault.getCause())),
        fault);
  }

  /** The request for a topic, with its own settings and the cluster's. */
  public static NewTopic newTopic(
      Cluster cluster, String name, int partitions, Map<String, String> own) {
    Map<String, String> settings = new HashMap<>(own);
    settings.putAll(cluster.topicSettings());
    return new NewTopic(cluster.named(name), Optional.of(partitions), cluster.replication())
        .configs(settings);
  }

  private static String advice(@Nullable Throwable refusal) {
    if (refusal instanceof InvalidReplicationFactorException) {
      return "give a --replication that the brokers can meet";
    } else if (refusal instanceof AuthorizationException
        || refusal instanceof UnknownTopicOrPartitionException) {
      return "let Earshot's account create and describe them, or give a --topic-prefix that it may use";
    } else if (refusal instanceof PolicyViolationException
        || refusal instanceof InvalidConfigurationException) {
      return "the cluster's rules forbid that, so ask its operator";
    }
    return "check --kafka";
  }

  /** Every topic but the changelogs, with the settings that it has besides the cluster's. */
  public static Map<String, Map<String, String>> settingsByTopic() {
    Map<String, Map<String, String>> all = new TreeMap<>();
    for (Lane lane : Lane.values()) {
      List.of(lane.chunks(), lane.routedChunks(), lane.features())
          .forEach(name -> all.put(name, UNTIL_CONSUMED));
      all.put(lane.transcripts(), COMPACTED);
    }
    List.of(RECORDINGS, INDEX_OWNERS, MODELS, MODEL_CHOICE, DIRECTORY, ALERT_STATES)
        .forEach(name -> all.put(name, COMPACTED));
    all.put(UNREDACTED, UNTIL_CONSUMED);
    String month = millis(Duration.ofDays(30));
    List.of(ALERTS, ALERT_OUTCOMES, ALERT_FACTS)
        .forEach(name -> all.put(name, with(EXPIRING, "retention.ms", month)));
    all.put(DEAD_LETTERS, with(EXPIRING, "retention.ms", millis(Duration.ofDays(7))));
    all.put(RECORDING_EVENTS, with(EXPIRING, "retention.ms", millis(Duration.ofDays(7))));
    return all;
  }

  /** The number of partitions of a topic. */
  public int partitionsOf(String topic) {
    return Objects.requireNonNull(partitions.get(topic), topic);
  }

  /** The topic's partition that holds a recording. */
  public int partitionOf(String topic, String recording) {
    return RecordKeys.route(recording) % partitionsOf(topic);
  }

  /**
   * Grows the features topics to at least this many partitions, which is safe as decoding is
   * stateless.
   */
  public Topics withDecodePartitions(Admin admin, Cluster cluster, int count) {
    Map<String, Integer> grown = new HashMap<>(partitions);
    for (Lane lane : Lane.values()) {
      if (partitionsOf(lane.features()) < count) {
        try {
          admin
              .createPartitions(
                  Map.of(cluster.named(lane.features()), NewPartitions.increaseTo(count)))
              .all()
              .get();
        } catch (ExecutionException e) {
          throw new StartException("Kafka did not add partitions: " + e.getMessage(), e);
        } catch (InterruptedException e) {
          throw new InterruptException(e);
        }
        grown.put(lane.features(), count);
      }
    }
    return new Topics(grown, ids);
  }

  private static Map<String, Integer> create(Admin admin, Cluster cluster, List<NewTopic> wanted)
      throws ExecutionException, InterruptedException {
    CreateTopicsResult created =
        admin.createTopics(wanted, new CreateTopicsOptions().timeoutMs(TIMEOUT_MILLIS));
    Map<String, Integer> partitions = new HashMap<>();
    List<String> existing = new ArrayList<>();
    for (NewTopic topic : wanted) {
      try {
        partitions.put(cluster.plain(topic.name()), created.numPartitions(topic.name()).get());
      } catch (ExecutionException e) {
        // An operator may have created the topics for an account that is not allowed to.
        if (!(e.getCause() instanceof TopicExistsException
            || e.getCause() instanceof AuthorizationException)) {
          throw e;
        }
        existing.add(topic.name());
      }
    }
    describe(admin, existing)
        .forEach((name, topic) -> partitions.put(cluster.plain(name), topic.partitions().size()));
    return partitions;
  }

  /** A topic that another process has only just made may not be known to every broker yet. */
  public static Map<String, TopicDescription> describe(Admin admin, Collection<String> named)
      throws ExecutionException, InterruptedException {
    for (int attempt = 1; ; attempt++) {
      try {
        return admin.describeTopics(named).allTopicNames().get();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)
            || attempt == MAX_ATTEMPTS) {
          throw e;
        }
        Thread.sleep(100);
      }
    }
  }

  private void requireAlike(String one, String other) {
    if (partitionsOf(one) != partitionsOf(other)) {
      throw new StartException(
          "the topics %s and %s must have the same number of partitions, not %d and %d"
              .formatted(one, other, partitionsOf(one), partitionsOf(other)));
    }
  }

  private static Map<String, String> with(Map<String, String> base, String... namesAndValues) {
    Map<String, String> settings = new HashMap<>(base);
    for (int i = 0; i < namesAndValues.length; i += 2) {
      settings.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    return Map.copyOf(settings);
  }

  private static String millis(Duration duration) {
    return String.valueOf(duration.toMillis());
  }
}

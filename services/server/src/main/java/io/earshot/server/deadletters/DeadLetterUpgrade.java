package io.earshot.server.deadletters;

import io.earshot.ingest.RecordingLog;
import io.earshot.kafka.Topics;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.AlterConfigsOptions;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Migrates release 0.1.0's dead-letter topic to a compacted one. Its records are keyed only by
 * stage, so compaction would keep one for each stage; they are first rewritten under unique keys.
 * If that is interrupted, the next start repeats it.
 */
public record DeadLetterUpgrade(
    DeadLetters letters, Admin admin, Producer<String, byte[]> producer) {
  private static final Logger LOG = LoggerFactory.getLogger(DeadLetterUpgrade.class);

  private static final String POLICY = "cleanup.policy";

  public void run() throws InterruptedException {
    var topic = new ConfigResource(ConfigResource.Type.TOPIC, letters.partition().topic());
    Map<String, String> wanted = new HashMap<>(letters.cluster().topicSettings());
    wanted.putAll(Topics.EXPIRING);
    Map<ConfigResource, Collection<AlterConfigOp>> compaction =
        Map.of(
            topic,
            Stream.of(POLICY, "max.compaction.lag.ms")
                .filter(wanted::containsKey)
                .map(
                    name ->
                        new AlterConfigOp(
                            new ConfigEntry(name, wanted.get(name)), AlterConfigOp.OpType.SET))
                .toList());
    try {
      if (admin.describeConfigs(List.of(topic)).all().get().values().stream()
          .noneMatch(config -> config.get(POLICY).value().contains("compact"))) {
        admin
            .incrementalAlterConfigs(compaction, new AlterConfigsOptions().validateOnly(true))
            .all()
            .get();
        rekey();
        admin.incrementalAlterConfigs(compaction).all().get();
      }
    } catch (ExecutionException e) {
      LOG.warn(
          "Deleted audio stays on {} until it expires, as its {} could not be made compact,delete ({});"
              + " let Earshot's account describe and alter that topic's settings, and start again",
          Topics.DEAD_LETTERS,
          POLICY,
          e.getMessage());
    }
  }

  private void rekey() throws InterruptedException, ExecutionException {
    long end = letters.read(0, (record, letter) -> true);
    Set<String> stages = new HashSet<>();
    Set<String> moved = new HashSet<>();
    letters.read(
        0,
        (record, letter) -> {
          if (record.offset() < end) {
            String key = String.valueOf(record.key());
            if (!key.contains("/")) {
              stages.add(key);
              key += "/" + record.offset();
            }
            if (moved.add(key)) {
              RecordingLog.confirm(
                  producer.send(
                      new ProducerRecord<>(
                          Topics.DEAD_LETTERS, 0, record.timestamp(), key, record.value())));
            }
          }
          return record.offset() < end;
        });
    // The old copies share a file with the new, so only compaction takes them off the disk.
    for (String stage : stages) {
      RecordingLog.confirm(
          producer.send(new ProducerRecord<>(Topics.DEAD_LETTERS, 0, stage, null)));
    }
    admin.deleteRecords(Map.of(letters.partition(), RecordsToDelete.beforeOffset(end))).all().get();
  }
}

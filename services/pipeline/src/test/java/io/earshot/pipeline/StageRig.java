package io.earshot.pipeline;

import io.earshot.kafka.Cluster;
import io.earshot.kafka.Lane;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.Records;
import io.earshot.kafka.Topics;
import io.earshot.kafka.embedded.EmbeddedRegistry;
import io.earshot.kafka.store.StageStore;
import io.earshot.kafka.stream.RecentDeletions;
import io.earshot.kafka.stream.StreamsApp;
import io.earshot.kafka.stream.StreamsApp.AppSettings;
import io.earshot.models.Models;
import io.earshot.pipeline.stage.StageContext;
import io.earshot.schemas.DeadLetter;
import io.earshot.search.redaction.Redaction;
import io.earshot.search.store.IndexStore;
import io.earshot.speech.Preset;
import io.earshot.speech.gaussian.GaussianModel;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;

/** One stage on Kafka's test driver, with the real registry, serde, settings and RocksDB. */
public final class StageRig implements AutoCloseable {
  private final EmbeddedRegistry registry;
  private final Records records;
  private final StageContext shared;
  private final TopologyTestDriver driver;

  /** The driver is partition 0 of topics that are said to have so many partitions. */
  public StageRig(Path folder, int partitions, Function<StageContext, Topology> stage) {
    registry = EmbeddedRegistry.start(folder.resolve("schemas.json"), 0);
    var cluster = new Cluster("127.0.0.1:1", registry.url(), Cluster.DEFAULT_SERDE);
    records = new Records(cluster);
    Map<String, Integer> counts = new HashMap<>(Map.of(Topics.RECORDINGS, partitions));
    for (Lane lane : Lane.values()) {
      counts.put(lane.routedChunks(), partitions);
      counts.put(lane.features(), 1);
    }
    shared =
        new StageContext(
            records,
            new Topics(counts),
            new Models(GaussianModel.bundled(), Preset.DEFAULT),
            new RecentDeletions(),
            Redaction.NONE,
            new SimpleMeterRegistry());
    driver =
        new TopologyTestDriver(
            stage.apply(shared),
            StreamsApp.settings(
                new AppSettings("test", 1, 1, Duration.ZERO), cluster, folder, "test"));
  }

  /** An id that belongs to this partition of two. */
  public static String idOnPartition(int partition) {
    return IntStream.range(0, 100)
        .mapToObj(i -> "talk-" + i)
        .filter(id -> RecordKeys.route(id) % 2 == partition)
        .findFirst()
        .orElseThrow();
  }

  public StageContext shared() {
    return shared;
  }

  public void send(String topic, SpecificRecord record) {
    sendBytes(topic, records.write(topic, record));
  }

  public void sendBytes(String topic, byte[] value) {
    driver
        .createInputTopic(topic, new StringSerializer(), new ByteArraySerializer())
        .pipeInput("any key", value);
  }

  /** The keys and values written to a topic since the last call. */
  public List<KeyValue<String, byte[]>> takeRaw(String topic) {
    return driver
        .createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
        .readKeyValuesToList();
  }

  /** The records written to a topic since the last call, without tombstones. */
  public <T extends SpecificRecord> List<T> take(String topic, Class<T> type) {
    return takeRaw(topic).stream()
        .filter(pair -> pair.value != null)
        .map(pair -> records.read(topic, pair.value, type))
        .toList();
  }

  public List<String> deadLetterReasons() {
    return take(Topics.DEAD_LETTERS, DeadLetter.class).stream().map(DeadLetter::getReason).toList();
  }

  /** Lets the time pass in steps of 500 ms. */
  public void pass(Duration time) {
    for (long left = time.toMillis(); left > 0; left -= 500) {
      driver.advanceWallClockTime(Duration.ofMillis(500));
    }
  }

  /** Writes into a store of the stage, as an earlier run would have. */
  public void keep(String store, Consumer<IndexStore> writer) {
    writer.accept(new StageStore(driver.getKeyValueStore(store)));
  }

  public void stopRegistry() {
    registry.close();
  }

  @Override
  public void close() {
    driver.close();
    registry.close();
  }
}

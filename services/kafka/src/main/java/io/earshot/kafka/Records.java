package io.earshot.kafka;

import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.wire.AvroSerde;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.utils.Utils;

/** Turns Avro records into bytes and back with the cluster's serde. Any thread may use it. */
public final class Records {
  private final Cluster cluster;
  private final Map<Class<?>, Serde<SpecificRecord>> serdes = new ConcurrentHashMap<>();

  /** Checks that the cluster's serde can be made. */
  public Records(Cluster cluster) {
    this.cluster = cluster;
    AvroSerde.trustGeneratedClasses();
    serde(AudioChunk.class);
  }

  /** The record as a value of the topic. */
  public byte[] write(String topic, SpecificRecord record) {
    return serde(record.getClass()).serializer().serialize(cluster.named(topic), record);
  }

  /** The record that a value of the topic holds. */
  public <T extends SpecificRecord> T read(String topic, byte[] value, Class<T> type) {
    return type.cast(serde(type).deserializer().deserialize(cluster.named(topic), value));
  }

  /** The record that a consumer has fetched. */
  public <T extends SpecificRecord> T read(ConsumerRecord<?, byte[]> record, Class<T> type) {
    return type.cast(serde(type).deserializer().deserialize(record.topic(), record.value()));
  }

  /** The cluster whose registry and names it uses. */
  public Cluster cluster() {
    return cluster;
  }

  /** Registers the schema of chunks, so that producers can look it up before the first upload. */
  public void registerChunkSchema() {
    try {
      for (Lane lane : Lane.values()) {
        write(
            lane.chunks(),
            AudioChunk.newBuilder()
                .setRecording("")
                .setFirstSample(0)
                .setAudio(ByteBuffer.allocate(0))
                .build());
      }
    } catch (KafkaException e) {
      throw new StartException(e.getMessage() + "; check --schema-registry", e);
    }
  }

  private Serde<SpecificRecord> serde(Class<?> type) {
    return serdes.computeIfAbsent(type, this::newSerde);
  }

  @SuppressWarnings("unchecked")
  private Serde<SpecificRecord> newSerde(Class<?> type) {
    try {
      Serde<SpecificRecord> serde = Utils.newInstance(cluster.serde(), Serde.class);
      Map<String, Object> settings = new HashMap<>(cluster.properties());
      settings.put(AvroSerde.REGISTRY_URL, cluster.schemaRegistry());
      settings.put(AvroSerde.VALUE_TYPE, type);
      serde.configure(settings, false);
      return serde;
    } catch (InvalidConfigurationException e) {
      throw new StartException(e.getMessage() + "; check the schema.registry properties", e);
    } catch (ClassNotFoundException | ClassCastException | KafkaException e) {
      throw new StartException(
          "cannot use %s as a serde (%s); give --serde a Kafka Serde class that is on the class path"
              .formatted(cluster.serde(), e),
          e);
    }
  }
}

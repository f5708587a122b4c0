package io.earshot.kafka.stream;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * Makes a stage's clients, with transactional ids that survive a restart. Streams generates new ids
 * for a stateless stage, so a transaction left open by a crash would block read-committed consumers
 * until it timed out.
 *
 * @param consumers makes the consumer of the stage's input, from its settings
 */
record StableIdClients(
    String application,
    String instance,
    Function<Map<String, Object>, Consumer<byte[], byte[]>> consumers)
    implements KafkaClientSupplier {
  private static final ByteArraySerializer OUT = new ByteArraySerializer();
  private static final ByteArrayDeserializer IN = new ByteArrayDeserializer();

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> settings) {
    // Streams' own id is APPLICATION-PROCESS-THREAD.
    String given = String.valueOf(settings.get(ProducerConfig.TRANSACTIONAL_ID_CONFIG));
    Map<String, Object> stable = new HashMap<>(settings);
    stable.put(
        ProducerConfig.TRANSACTIONAL_ID_CONFIG,
        application + "-" + instance + given.substring(given.lastIndexOf('-')));
    return new KafkaProducer<>(stable, OUT, OUT);
  }

  @Override
  public Admin getAdmin(Map<String, Object> settings) {
    return Admin.create(settings);
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> settings) {
    return consumers.apply(settings);
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> settings) {
    return new KafkaConsumer<>(settings, IN, IN);
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> settings) {
    return new KafkaConsumer<>(settings, IN, IN);
  }
}

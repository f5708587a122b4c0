package io.earshot.query;

import io.earshot.ingest.RecordingLog;
import io.earshot.pipeline.cluster.Cluster;
import io.earshot.pipeline.cluster.Lane;
import io.earshot.pipeline.cluster.Records;
import io.earshot.pipeline.cluster.Topics;
import io.earshot.schemas.DeadLetter;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.utils.Utils;

/** The routes that list the records which stages have set aside, and hand one in again. */
record DeadLetterRoutes(Cluster cluster, Records records, Producer<String, byte[]> producer)
    implements Routes {
  private static final TopicPartition TOPIC = new TopicPartition(Topics.DEAD_LETTERS, 0);
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private record View(
      long id, String time, String stage, String reason, String topic, boolean replayable) {}

  private interface Reader {
    /** False once it wants no more. */
    boolean take(View view, DeadLetter letter);
  }

  @Override
  public void addTo(RoutesConfig routes) {
    routes.get("/v1/dead-letters", this::list);
    routes.post("/v1/dead-letters/{id}/replay", this::replay);
  }

  private void list(Context context) throws IOException {
    var parameters = new Parameters(context.queryString());
    int limit = parameters.integer("limit", 100, 1, 1000);
    long first = parameters.optional("after").map(after -> id(after) + 1).orElse(0L);
    List<View> page = new ArrayList<>();
    read(first, (view, letter) -> page.add(view) && page.size() < limit);
    Json.reply(context, Map.of("dead_letters", page));
  }

  private void replay(Context context) throws InterruptedException {
    long id = id(context.pathParam("id"));
    List<DeadLetter> found = new ArrayList<>();
    read(
        id,
        (view, letter) -> {
          if (view.id == id) {
            found.add(letter);
          }
          return false;
        });
    if (found.isEmpty()) {
      throw new Problem(404, "no dead letter has this id; it may have expired");
    } else if (!isWhole(found.get(0))) {
      throw new Problem(409, "the dead letter does not hold all of its record; send that again");
    }
    RecordingLog.confirm(producer.send(original(found.get(0))));
    context.status(204);
  }

  private static ProducerRecord<String, byte[]> original(DeadLetter letter) {
    byte[] value = Utils.toArray(letter.getValue());
    Lane lane = Lane.of(letter.getTopic());
    if (letter.getKey() == null && letter.getTopic().equals(lane.routedChunks())) {
      // A chunk that its channel refused is kept bare, as it first came in.
      return new ProducerRecord<>(lane.chunks(), value);
    }
    String key =
        letter.getKey() == null ? null : StandardCharsets.UTF_8.decode(letter.getKey()).toString();
    return new ProducerRecord<>(letter.getTopic(), letter.getPartition(), key, value);
  }

  private void read(long first, Reader reader) {
    Consumer<String, byte[]> consumer = cluster.newConsumer();
    try {
      consumer.assign(List.of(TOPIC));
      consumer.seek(TOPIC, first);
      long end = consumer.endOffsets(List.of(TOPIC), PATIENCE).getOrDefault(TOPIC, 0L);
      Instant deadline = Instant.now().plus(PATIENCE);
      while (consumer.position(TOPIC, PATIENCE) < end) {
        if (Instant.now().isAfter(deadline)) {
          throw new TimeoutException("no answer");
        }
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          DeadLetter letter = records.read(record.topic(), record.value(), DeadLetter.class);
          if (!reader.take(view(record, letter), letter)) {
            return;
          }
        }
      }
    } catch (KafkaException e) {
      throw new Problem(503, "the dead letters cannot be read (" + e.getMessage() + "); try again");
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private static View view(ConsumerRecord<String, byte[]> record, DeadLetter letter) {
    return new View(
        record.offset(),
        Json.time(Instant.ofEpochMilli(record.timestamp())),
        letter.getStage(),
        letter.getReason(),
        letter.getTopic(),
        isWhole(letter));
  }

  private static boolean isWhole(DeadLetter letter) {
    return letter.getValue() != null && !letter.getTruncated();
  }

  private static long id(String text) {
    if (!text.matches("\\d{1,18}")) {
      throw new Problem(400, "a dead letter's id is a whole number; take one from the list");
    }
    return Long.parseLong(text);
  }
}

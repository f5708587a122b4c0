package io.earshot.loadtests.support;

import io.earshot.kafka.Lane;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.Records;
import io.earshot.kafka.SpeechRecords;
import io.earshot.language.Language;
import io.earshot.schemas.ChannelClosed;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.speech.Recognition;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Writes one-hour recordings to the transcripts topic. */
public final class SyntheticArchive implements AutoCloseable {
  public static final String MODEL = "synthetic";
  private static final String TOPIC = Lane.BULK.transcripts();

  private final ServedEarshot server;
  private final SyntheticSpeech speech;
  private final Records records;
  private final Producer<String, byte[]> producer;
  private final int partitions;

  public SyntheticArchive(ServedEarshot server, SyntheticSpeech speech) {
    this.speech = speech;
    this.server = server;
    records = new Records(server.cluster());
    Map<String, Object> settings = server.cluster().clientSettings();
    settings.put("batch.size", 512 << 10);
    settings.put("linger.ms", 200);
    producer = new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
    partitions = producer.partitionsFor(TOPIC).size();
  }

  /** When an hour began: they follow each other, as on one feed. */
  public static Instant timeOf(int hour) {
    return Instant.parse("2025-01-01T00:00:00Z").plus(Duration.ofHours(hour));
  }

  public boolean isIndexed(int hour) throws IOException {
    return server.get("/v1/recordings/" + id(hour)).path("state").asText().equals("indexed");
  }

  /** Returns when the broker has all of the hour. */
  public void write(int hour) throws InterruptedException, ExecutionException {

    List<Future<?>> sent = new ArrayList<>();
    sent.add(send(hour, ChannelOpened.newBuilder().setRecordedAt(timeOf(hour)).build()));
    int number = 0;
    for (Recognition heard : speech.hour(hour)) {
      long start = number * SyntheticSpeech.SEGMENT_SAMPLES;
      long end = start + SyntheticSpeech.SEGMENT_SAMPLES;
      var transcript =
          new Transcript(
              new SegmentSpan(number++, start, start, end, start),
              0,
              MODEL,
              "",
              SpeechRecords.write(heard.words()),
              SpeechRecords.write(heard.alternatives()),
              null,
              Language.ENGLISH,
              List.of(),
              null);
      sent.add(send(hour, transcript));
    }
    sent.add(send(hour, new ChannelClosed(number, SyntheticSpeech.HOUR_SAMPLES, List.of(), null)));
    producer.flush();
    for (Future<?> record : sent) {
      record.get();
    }
  }

  @Override
  public void close() {
    producer.close();
  }

  private Future<?> send(int hour, Object body) {
    var fact = new TranscriptRecord(id(hour), 1L, 1, body);
    int partition = RecordKeys.route(id(hour)) % partitions;
    return producer.send(
        new ProducerRecord<>(TOPIC, partition, RecordKeys.of(fact), records.write(TOPIC, fact)));
  }

  public static String id(int hour) {
    return "synthetic-" + hour;
  }
}

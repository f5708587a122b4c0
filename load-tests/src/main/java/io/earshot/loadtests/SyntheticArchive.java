package io.earshot.loadtests;

import io.earshot.pipeline.cluster.Keys;
import io.earshot.pipeline.cluster.Lane;
import io.earshot.pipeline.cluster.Records;
import io.earshot.pipeline.stream.SpeechRecords;
import io.earshot.schemas.ChannelClosed;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.model.Model;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Writes one-hour recordings to the transcripts topic. An hour's number is its random seed. */
final class SyntheticArchive implements AutoCloseable {
  private static final String TOPIC = Lane.BULK.transcripts();
  private static final long HOUR = 3600L * Segment.SAMPLE_RATE;

  private final ServedEarshot server;
  private final SyntheticSpeech speech = new SyntheticSpeech(Model.bundled());
  private final Records records;
  private final Producer<String, byte[]> producer;
  private final int partitions;

  SyntheticArchive(ServedEarshot server) {
    this.server = server;
    records = new Records(server.cluster());
    Map<String, Object> settings = server.cluster().clientSettings();
    settings.put("batch.size", 512 << 10);
    settings.put("linger.ms", 200);
    producer = new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
    partitions = producer.partitionsFor(TOPIC).size();
  }

  boolean isIndexed(int hour) throws IOException {
    return server.get("/v1/recordings/" + id(hour)).path("state").asText().equals("indexed");
  }

  /** Returns when the broker has all of the hour. */
  void write(int hour) throws InterruptedException, ExecutionException {
    SplittableRandom random = new SplittableRandom(hour);
    List<Future<?>> sent = new ArrayList<>();
    sent.add(send(hour, ChannelOpened.newBuilder().build()));
    int number = 0;
    for (long start = 0; start < HOUR; start += SyntheticSpeech.SEGMENT_SAMPLES) {
      Recognition heard = speech.segment(start, random);
      long end = start + SyntheticSpeech.SEGMENT_SAMPLES;
      var transcript =
          new Transcript(
              new SegmentSpan(number++, start, start, end, start),
              0,
              "synthetic",
              "",
              SpeechRecords.write(heard.words()),
              SpeechRecords.write(heard.alternatives()),
              null);
      sent.add(send(hour, transcript));
    }
    sent.add(send(hour, new ChannelClosed(number, HOUR, List.of(), null)));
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
    int partition = Keys.route(id(hour)) % partitions;
    return producer.send(
        new ProducerRecord<>(TOPIC, partition, Keys.of(fact), records.write(TOPIC, fact)));
  }

  private static String id(int hour) {
    return "synthetic-" + hour;
  }
}

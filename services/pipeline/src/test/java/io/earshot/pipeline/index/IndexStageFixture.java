package io.earshot.pipeline.index;

import io.earshot.alerts.match.Rules;
import io.earshot.catalog.Filter;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.Lane;
import io.earshot.kafka.Topics;
import io.earshot.kafka.store.OpenStores;
import io.earshot.pipeline.StageRig;
import io.earshot.query.IndexPartition;
import io.earshot.query.Listing;
import io.earshot.query.partition.LocalPartition;
import io.earshot.query.verify.ClipDecoders;
import io.earshot.query.verify.SecondPass;
import io.earshot.query.verify.TemplatePass;
import io.earshot.query.verify.TemplateStore;
import io.earshot.schemas.ChannelClosed;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.IndexOwner;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.Reindex;
import io.earshot.schemas.Relabelling;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.TimedWord;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.Upload;
import io.earshot.schemas.UploadStep;
import io.earshot.schemas.Watchlist;
import io.earshot.search.Hit;
import io.earshot.search.Searcher;
import io.earshot.speech.gaussian.GaussianModel;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** An index stage on the test driver, and the records of one recording to feed it. */
abstract class IndexStageFixture {
  static final String ID = StageRig.idOnPartition(0);
  static final long SEGMENT = 160_000;
  static final Searcher SEARCHER = new Searcher(GaussianModel.bundled());

  @TempDir Path folder;
  final OpenStores stores = new OpenStores();
  final List<byte[]> topic = new ArrayList<>();
  final List<Watchlist> lists = new ArrayList<>();
  StageRig rig;
  IndexPartition index;

  @BeforeEach
  void start() {
    rig =
        new StageRig(
            folder,
            2,
            shared ->
                IndexStage.topology(
                    shared,
                    stores,
                    new IndexOwner(-1, "http://owner", "secret", null),
                    this::replayed,
                    new AlertSources(
                        () -> Rules.of(SEARCHER, lists),
                        new SecondPass(null, () -> SEARCHER, 0, shared.metrics()),
                        new TemplatePass(
                            null,
                            GaussianModel::bundled,
                            new TemplateStore(List::of, () -> 0),
                            new ClipDecoders()),
                        (track, stretch) -> {})));
    index =
        new LocalPartition(
            0, stores.get(0).orElseThrow(), rig.shared().records(), SEARCHER, hits -> {});
  }

  @AfterEach
  void stop() {
    rig.close();
  }

  List<Path> filesHolding(String word) throws IOException {
    List<Path> holding = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (Files.readString(file, StandardCharsets.ISO_8859_1).contains(word)) {
          holding.add(file);
        }
      }
    }
    return holding;
  }

  /** A consumer that gives one record of what was sent at each poll. */
  Consumer<String, byte[]> replayed() {
    var bulk = new TopicPartition(Lane.BULK.transcripts(), 0);
    var live = new TopicPartition(Lane.LIVE.transcripts(), 0);
    var consumer =
        new MockConsumer<String, byte[]>("earliest") {
          @Override
          public synchronized ConsumerRecords<String, byte[]> poll(Duration timeout) {
            long next = position(bulk);
            addRecord(new ConsumerRecord<>(bulk.topic(), 0, next, "", topic.get((int) next)));
            return super.poll(timeout);
          }
        };
    consumer.updateBeginningOffsets(Map.of(bulk, 0L, live, 0L));
    consumer.updateEndOffsets(Map.of(bulk, (long) topic.size(), live, 0L));
    return consumer;
  }

  void reindex(long number) {
    rig.send(Topics.RECORDINGS, new RecordingRecord("", 0L, new Reindex(number)));
  }

  /** Runs the check after each of so many steps of a rebuild, or until it ends. */
  void rebuild(int steps, Runnable check) {
    for (int step = 0; step < steps && index.rebuild().running(); step++) {
      rig.pass(Duration.ofMillis(500));
      check.run();
    }
  }

  void send(TranscriptRecord event) {
    topic.add(rig.shared().records().write(Lane.BULK.transcripts(), event));
    rig.send(Lane.BULK.transcripts(), event);
  }

  void step(UploadStep step, String token) {
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, upload(step, token).build()));
  }

  static Upload.Builder upload(UploadStep step, String token) {
    return Upload.newBuilder().setStep(step).setToken(token).setAt(Instant.EPOCH);
  }

  void relabel(String team, long revision) {
    var labels = new Relabelling(Map.of("team", team), revision, null);
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, labels));
  }

  void watch(String... queries) {
    lists.add(
        Watchlist.newBuilder()
            .setId("list")
            .setQueries(List.of(queries))
            .setMinScore(0.5)
            .setAddedAt(Instant.EPOCH)
            .build());
  }

  RecordingStatus status() {
    return index.status(ID).orElseThrow();
  }

  List<Hit> find(String query) {
    return find(query, 0.3);
  }

  List<Hit> find(String query, double minScore) {
    return index
        .search(
            new IndexPartition.Search(
                query,
                10,
                minScore,
                null,
                Filter.NONE,
                Listing.DEFAULT,
                false,
                false,
                IndexPartition.Search.DEFAULT_MILLIS,
                List.of(),
                null))
        .hits();
  }

  static TranscriptRecord opened(int channel, int channels) {
    return new TranscriptRecord(
        ID, 1L, channel, ChannelOpened.newBuilder().setChannels(channels).build());
  }

  static TranscriptRecord closed(int channel, int segments) {
    return new TranscriptRecord(
        ID, 1L, channel, new ChannelClosed(segments, segments * SEGMENT, List.of(), null));
  }

  static TranscriptRecord said(int channel, int number, int revision, String text) {
    long start = number * SEGMENT;
    var word =
        new TimedWord(
            text,
            GaussianModel.bundled().lexicon().pronunciations(text).get(0),
            start + 8000,
            start + 16_000,
            1f);
    var span = new SegmentSpan(number, start, start, start + SEGMENT, start);
    return new TranscriptRecord(
        ID,
        1L,
        channel,
        new Transcript(
            span,
            revision,
            "model",
            "default",
            List.of(word),
            List.of(),
            null,
            null,
            List.of(),
            null));
  }
}

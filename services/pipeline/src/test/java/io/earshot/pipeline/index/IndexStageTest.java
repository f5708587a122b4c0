package io.earshot.pipeline.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.earshot.pipeline.StageRig;
import io.earshot.pipeline.cluster.Lane;
import io.earshot.pipeline.cluster.Topics;
import io.earshot.pipeline.index.RecordingStatus.State;
import io.earshot.pipeline.stream.OpenStores;
import io.earshot.pipeline.verify.SecondPass;
import io.earshot.pipeline.watch.Rules;
import io.earshot.schemas.ChannelClosed;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.Deletion;
import io.earshot.schemas.IndexOwner;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.Reindex;
import io.earshot.schemas.Relabelling;
import io.earshot.schemas.RoutedChunk;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.TimedWord;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.Upload;
import io.earshot.schemas.UploadStep;
import io.earshot.search.Hit;
import io.earshot.search.Searcher;
import io.earshot.search.logic.Stretch;
import io.earshot.speech.Word;
import io.earshot.speech.model.Model;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IndexStageTest {
  private static final String ID = StageRig.idOnPartition(0);
  private static final long SEGMENT = 160_000;
  private static final Searcher SEARCHER = new Searcher(Model.bundled());

  @TempDir Path folder;
  private final OpenStores stores = new OpenStores();
  private final List<byte[]> topic = new ArrayList<>();
  private StageRig rig;
  private IndexPartition index;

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
                    new IndexStage.Watching(
                        () -> Rules.of(SEARCHER, List.of()),
                        new SecondPass(null, () -> SEARCHER, 0, shared.metrics()),
                        (track, stretch) -> {})));
    index =
        new LocalPartition(
            0,
            stores.get(0).orElseThrow(),
            rig.shared().records(),
            SEARCHER,
            new Wishes(Duration.ZERO));
  }

  @AfterEach
  void stop() {
    rig.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void isIndexedOnlyOnceEveryFactIsInWhateverTheirOrder(int seed) {
    List<TranscriptRecord> facts =
        new ArrayList<>(
            List.of(
                opened(1, 2),
                opened(2, 2),
                said(1, 0, 0, "yellow"),
                said(1, 1, 0, "elephant"),
                said(2, 0, 0, "museum"),
                closed(1, 2),
                closed(2, 1)));
    Collections.shuffle(facts, new Random(seed));
    for (TranscriptRecord fact : facts) {
      send(fact);
      send(fact);
      if (fact != facts.get(facts.size() - 1)
          && !(facts.get(facts.size() - 1).getBody() instanceof ChannelOpened)) {
        assertThat(status().state()).isIn(State.QUEUED, State.INDEXING);
      }
    }
    assertThat(status().state()).isEqualTo(State.INDEXED);
    assertThat(status().duration()).isEqualTo(20.0);
    assertThat(index.totals()).isEqualTo(new Totals(2 * SEGMENT, 0));
    assertThat(find("museum")).extracting(Hit::channel).containsExactly(2);
    assertThat(
            index.words(new IndexPartition.Part(ID, Stretch.ALL)).orElseThrow().channels().get(0))
        .extracting(Word::text)
        .containsExactly("yellow", "elephant");
  }

  @Test
  void aHigherRevisionReplacesALowerButNotTheOtherWayRound() {
    send(said(1, 0, 0, "yellow"));
    send(said(1, 0, 2, "museum"));
    send(said(1, 0, 1, "elephant"));
    assertThat(find("museum")).hasSize(1);
    assertThat(find("yellow")).isEmpty();
    assertThat(find("elephant")).isEmpty();
    assertThat(status().progress()).isEqualTo(10.0);
  }

  @Test
  void aFailedSegmentIsAWarningUnlessAllFailed() {
    TranscriptRecord failed = said(1, 0, 0, "yellow");
    ((Transcript) failed.getBody()).setFailure("the decoder broke");
    Stream.of(opened(1, 1), failed, closed(1, 1)).forEach(this::send);
    assertThat(status().state()).isEqualTo(State.FAILED);
    assertThat(status().error()).contains("the decoder broke");
    Stream.of(said(1, 1, 0, "museum"), closed(1, 2)).forEach(this::send);
    assertThat(status().state()).isEqualTo(State.INDEXED);
    assertThat(status().warnings())
        .containsExactly("1 of 2 segments could not be decoded: the decoder broke");
  }

  @Test
  void deletionHidesAtOnceThenTombstonesEvenWhatComesLate() {
    TranscriptRecord late = said(1, 1, 0, "elephant");
    Stream.of(opened(1, 1), said(1, 0, 0, "yellow")).forEach(this::send);
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, new Deletion()));
    send(late);
    assertThat(status().state()).isEqualTo(State.DELETED);
    assertThat(find("yellow")).isEmpty();
    assertThat(find("elephant")).isEmpty();
    assertThat(index.totals()).isEqualTo(Totals.NONE);
    rig.pass(Duration.ofSeconds(5));
    assertThat(rig.takeRaw(Lane.BULK.transcripts()))
        .allMatch(pair -> pair.value == null)
        .extracting(pair -> pair.key)
        .containsExactlyInAnyOrder(ID + "/1/1/opened", ID + "/1/1/0", ID + "/1/1/160000");
    assertThat(rig.take(Lane.BULK.routedChunks(), RoutedChunk.class))
        .containsExactly(new RoutedChunk(ID, 1L, new Deletion()));
  }

  @Test
  void compactionLeavesNoDeletedWordInTheStoresFiles() throws IOException {
    send(said(1, 0, 0, "elephant"));
    stores.tidy();
    assertThat(filesHolding("elephant")).isNotEmpty();
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, new Deletion()));
    rig.pass(Duration.ofSeconds(5));
    stores.tidy();
    assertThat(filesHolding("elephant")).isEmpty();
  }

  @Test
  void aHigherGenerationReplacesTheRecording() {
    send(said(1, 0, 0, "yellow"));
    send(TranscriptRecord.newBuilder(said(1, 0, 0, "museum")).setGeneration(2).build());
    assertThat(find("yellow")).isEmpty();
    assertThat(find("museum")).hasSize(1);
  }

  @Test
  void theFirstClaimWinsAndOnlyItsOwnWithdrawalUndoesIt() {
    step(UploadStep.claimed, "first");
    step(UploadStep.claimed, "second");
    step(UploadStep.withdrawn, "second");
    assertThat(status().upload().token()).isEqualTo("first");
    step(UploadStep.withdrawn, "first");
    assertThat(status().state()).isEqualTo(State.DELETED);
    assertThat(rig.take(Topics.RECORDINGS, RecordingRecord.class))
        .containsExactly(new RecordingRecord(ID, 1L, new Deletion()));
  }

  @Test
  void anUploadIsIndexedOnlyOnceCompleteAndCannotThenBeWithdrawn() {
    step(UploadStep.claimed, "first");
    Stream.of(opened(1, 1), said(1, 0, 0, "yellow"), closed(1, 1)).forEach(this::send);
    assertThat(status().state()).isEqualTo(State.INDEXING);
    step(UploadStep.complete, "first");
    step(UploadStep.withdrawn, "first");
    assertThat(status().state()).isEqualTo(State.INDEXED);
  }

  @Test
  void changedLabelsHoldWhicheverTopicIsReadFirstAndAreDeletedWithTheRecording() {
    relabel("first", 2);
    relabel("last", 1);
    var description = ChannelOpened.newBuilder().setLabels(Map.of("given", "at first")).build();
    send(new TranscriptRecord(ID, 1L, 1, description));
    assertThat(status().labels()).isEqualTo(Map.of("team", "last"));
    assertThat(status().labelRevision()).isEqualTo(2);

    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, new Deletion()));
    relabel("late", 3);
    assertThat(status().state()).isEqualTo(State.DELETED);
    assertThat(status().labels()).isEmpty();
    assertThat(rig.takeRaw(Topics.RECORDINGS))
        .filteredOn(pair -> pair.key.equals(ID + "/1/0/labels"))
        .hasSize(2)
        .allMatch(pair -> pair.value == null);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3, 6, 7})
  void aRebuildLosesNothingWheneverChangesCome(int stepsBefore) {
    send(said(1, 0, 1, "museum"));
    send(said(1, 0, 0, "yellow"));
    send(said(1, 1, 0, "elephant"));
    topic.add(new byte[] {1, 2, 3});
    List<Hit> before = find("museum");
    Runnable sameHits = () -> assertThat(find("museum")).hasSize(1).isEqualTo(before);
    reindex(1);
    rebuild(stepsBefore, sameHits);
    send(said(1, 1, 1, "lighthouse"));
    send(said(1, 2, 0, "umbrella"));
    rebuild(30, sameHits);

    assertThat(index.rebuild()).isEqualTo(new RebuildStatus(1, false, 1));
    assertThat(find("lighthouse")).hasSize(1);
    assertThat(find("umbrella")).hasSize(1);
    assertThat(find("yellow")).isEmpty();
    assertThat(find("elephant")).isEmpty();
    reindex(1);
    assertThat(index.rebuild().running()).isFalse();
    reindex(2);
    rebuild(30, sameHits);
    assertThat(index.rebuild()).isEqualTo(new RebuildStatus(2, false, 1));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 4, 5})
  void aRebuildKeepsNothingOfADeletedRecording(int stepsBefore) throws IOException {
    send(said(1, 0, 0, "elephant"));
    send(said(1, 1, 0, "elephant"));
    reindex(1);
    rebuild(stepsBefore, () -> assertThat(find("elephant")).hasSize(2));
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, new Deletion()));
    rebuild(30, () -> assertThat(find("elephant")).isEmpty());
    assertThat(index.rebuild().running()).isFalse();
    rig.pass(Duration.ofSeconds(5));
    stores.tidy();
    assertThat(filesHolding("elephant")).isEmpty();
  }

  @Test
  void aRebuildTakesPhonesFromTheTopicAndWordsThatItLostFromTheCatalogue() {
    TranscriptRecord fact = said(1, 0, 0, "yellow");
    send(fact);
    ((Transcript) fact.getBody()).getWords().get(0).setPhones("EH L AH F AH N T");
    topic.set(0, rig.shared().records().write(Lane.BULK.transcripts(), fact));
    rig.send(Lane.BULK.transcripts(), said(1, 1, 0, "museum"));
    assertThat(index.search(new IndexPartition.Search("elephant", 1, 0, null)).hits()).isEmpty();
    reindex(1);
    rebuild(30, () -> assertThat(find("museum")).hasSize(1));
    assertThat(index.search(new IndexPartition.Search("elephant", 1, 0, null)).hits()).hasSize(1);
  }

  @Test
  void aRecordOnTheWrongPartitionIsADeadLetter() {
    send(TranscriptRecord.newBuilder(opened(1, 1)).setRecording(StageRig.idOnPartition(1)).build());
    assertThat(rig.deadLetterReasons()).containsExactly("its recording belongs on partition 1");
  }

  @Test
  void saysWhereItAnswersAndStopsAnsweringWhenClosed() {
    rig.pass(Duration.ofSeconds(1));
    assertThat(rig.take(Topics.INDEX_OWNERS, IndexOwner.class))
        .containsExactly(new IndexOwner(0, "http://owner", "secret", null));
    stores.close(0);
    assertThatThrownBy(index::totals).isInstanceOf(IndexUnavailableException.class);
  }

  private List<Path> filesHolding(String word) throws IOException {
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
  private Consumer<String, byte[]> replayed() {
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

  private void reindex(long number) {
    rig.send(Topics.RECORDINGS, new RecordingRecord("", 0L, new Reindex(number)));
  }

  /** Runs the check after each of so many steps of a rebuild, or until it ends. */
  private void rebuild(int steps, Runnable check) {
    for (int step = 0; step < steps && index.rebuild().running(); step++) {
      rig.pass(Duration.ofMillis(500));
      check.run();
    }
  }

  private void send(TranscriptRecord fact) {
    topic.add(rig.shared().records().write(Lane.BULK.transcripts(), fact));
    rig.send(Lane.BULK.transcripts(), fact);
  }

  private void step(UploadStep step, String token) {
    rig.send(
        Topics.RECORDINGS,
        new RecordingRecord(
            ID,
            1L,
            Upload.newBuilder().setStep(step).setToken(token).setAt(Instant.EPOCH).build()));
  }

  private void relabel(String team, long revision) {
    var labels = new Relabelling(Map.of("team", team), revision);
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, labels));
  }

  private RecordingStatus status() {
    return index.status(ID).orElseThrow();
  }

  private List<Hit> find(String query) {
    return index.search(new IndexPartition.Search(query, 10, 0.3, null)).hits();
  }

  private static TranscriptRecord opened(int channel, int channels) {
    return new TranscriptRecord(
        ID, 1L, channel, ChannelOpened.newBuilder().setChannels(channels).build());
  }

  private static TranscriptRecord closed(int channel, int segments) {
    return new TranscriptRecord(
        ID, 1L, channel, new ChannelClosed(segments, segments * SEGMENT, List.of(), null));
  }

  private static TranscriptRecord said(int channel, int number, int revision, String text) {
    long start = number * SEGMENT;
    var word =
        new TimedWord(
            text,
            Model.bundled().lexicon().pronunciations(text).get(0),
            start + 8000,
            start + 16_000,
            1f);
    var span = new SegmentSpan(number, start, start, start + SEGMENT, start);
    return new TranscriptRecord(
        ID,
        1L,
        channel,
        new Transcript(span, revision, "model", "default", List.of(word), List.of(), null));
  }
}

package io.earshot.pipeline.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.earshot.catalog.AudioTotals;
import io.earshot.catalog.Catalog;
import io.earshot.catalog.FactIndex;
import io.earshot.catalog.IndexingProgress;
import io.earshot.catalog.RebuildStatus;
import io.earshot.catalog.RecordingStatus.State;
import io.earshot.kafka.Lane;
import io.earshot.kafka.Topics;
import io.earshot.kafka.store.StoreKey;
import io.earshot.pipeline.StageRig;
import io.earshot.query.IndexPartition;
import io.earshot.query.IndexUnavailableException;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.Deletion;
import io.earshot.schemas.IndexOwner;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.RecordingState;
import io.earshot.schemas.RoutedChunk;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.UploadStep;
import io.earshot.search.Hit;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.store.MemoryStore;
import io.earshot.speech.Word;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IndexStageTest extends IndexStageFixture {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void isIndexedOnlyOnceEveryFactIsInWhateverTheirOrder(int seed) {
    List<TranscriptRecord> events =
        new ArrayList<>(
            List.of(
                opened(1, 2),
                opened(2, 2),
                said(1, 0, 0, "yellow"),
                said(1, 1, 0, "elephant"),
                said(2, 0, 0, "museum"),
                closed(1, 2),
                closed(2, 1)));
    Collections.shuffle(events, new Random(seed));
    for (TranscriptRecord event : events) {
      send(event);
      send(event);
      if (event != events.get(events.size() - 1)
          && !(events.get(events.size() - 1).getBody() instanceof ChannelOpened)) {
        assertThat(status().state()).isIn(State.QUEUED, State.INDEXING);
      }
    }
    assertThat(status().state()).isEqualTo(State.INDEXED);
    assertThat(status().duration()).isEqualTo(20.0);
    assertThat(index.totals()).isEqualTo(new AudioTotals(2 * SEGMENT, 0));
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
  void audioThatGivesNoWordsGetsAWarning() {
    TranscriptRecord noise = said(1, 0, 0, "yellow");
    ((Transcript) noise.getBody()).setWords(List.of());
    Stream.of(opened(1, 1), noise, closed(1, 1)).forEach(this::send);
    assertThat(status().warnings()).containsExactly(IndexingProgress.NO_WORDS);

    Stream.of(said(1, 1, 0, "museum"), closed(1, 2)).forEach(this::send);
    assertThat(status().warnings()).isEmpty();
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
    assertThat(index.totals()).isEqualTo(AudioTotals.NONE);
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
    stores.flushAndCompact();
    assertThat(filesHolding("elephant")).isNotEmpty();
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, new Deletion()));
    rig.pass(Duration.ofSeconds(5));
    stores.flushAndCompact();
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
  void saysWhichModelsAndPresetsMadeItsTranscripts() {
    TranscriptRecord refined = said(1, 0, 1, "museum");
    ((Transcript) refined.getBody()).setModel("neural");
    ((Transcript) refined.getBody()).setPreset("careful");
    Stream.of(said(1, 0, 0, "yellow"), said(1, 1, 0, "yellow"), said(1, 2, 0, "yellow"), refined)
        .forEach(this::send);

    assertThat(status().hearings())
        .map(one -> String.join(" ", one.model(), one.preset(), "" + one.segments()))
        .containsExactly("model default 2", "neural careful 1");
  }

  @Test
  void itsLanguagesAreThoseWithSpeechAndTheOneWithMostComesFirst() {
    List<TranscriptRecord> events =
        List.of(
            said(1, 0, 0, "yellow"),
            said(1, 1, 0, "museum"),
            said(1, 2, 0, "museum"),
            said(1, 3, 0, "yellow"));
    List<Transcript> heard = events.stream().map(event -> (Transcript) event.getBody()).toList();
    List<String> tags = List.of("de", "fr", "fr", "nn");
    for (int i = 0; i < tags.size(); i++) {
      heard.get(i).setLanguage(tags.get(i));
    }
    heard
        .subList(1, 3)
        .forEach(one -> one.getWords().forEach(word -> word.setEnd(word.getStart() + 1600)));
    heard.get(3).setWords(List.of());
    events.forEach(this::send);

    assertThat(status().languages()).containsExactly("de", "fr");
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
    stores.flushAndCompact();
    assertThat(filesHolding("elephant")).isEmpty();
  }

  @Test
  void aRebuildTakesPhonesFromTheTopicAndWordsThatItLostFromTheCatalog() {
    TranscriptRecord event = said(1, 0, 0, "yellow");
    send(event);
    ((Transcript) event.getBody()).getWords().get(0).setPhones("EH L AH F AH N T");
    topic.set(0, rig.shared().records().write(Lane.BULK.transcripts(), event));
    rig.send(Lane.BULK.transcripts(), said(1, 1, 0, "museum"));
    assertThat(find("elephant", 0)).isEmpty();
    reindex(1);
    rebuild(30, () -> assertThat(find("museum")).hasSize(1));
    assertThat(find("elephant", 0)).hasSize(1);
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

  @Test
  void theFactsOfAStoreFromBeforeTheirIndexAreFoundDuringAndAfterItsBackfill() {
    var store = new MemoryStore();
    var catalog = new Catalog(store, rig.shared().records());
    List<String> ids = IntStream.range(0, 700).mapToObj("call-%03d"::formatted).toList();
    for (String id : ids) {
      catalog.save(
          id,
          RecordingState.newBuilder()
              .setGeneration(1)
              .setUpload(upload(UploadStep.complete, "token").setSha256("of " + id).build())
              .build());
    }
    StoreKey.first(store, StoreKey.of('F'), Integer.MAX_VALUE)
        .forEach(entry -> store.delete(entry.key()));
    var facts = new FactIndex(catalog);

    int steps = 0;
    do {
      assertThat(facts.idsWith(Set.of(FactIndex.UNDATED))).containsExactlyElementsOf(ids);
      assertThat(facts.idsWith(Set.of(FactIndex.ofHash("of call-699"))))
          .containsExactly("call-699");
      steps++;
    } while (facts.catchUp());
    assertThat(steps).as("before, between and after two batches").isEqualTo(3);
  }
}

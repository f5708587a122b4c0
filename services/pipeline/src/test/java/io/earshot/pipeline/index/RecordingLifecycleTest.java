package io.earshot.pipeline.index;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.catalog.AudioTotals;
import io.earshot.catalog.RecordingFacts;
import io.earshot.catalog.RecordingStatus.State;
import io.earshot.kafka.Lane;
import io.earshot.kafka.Topics;
import io.earshot.schemas.Arrival;
import io.earshot.schemas.ChannelClosed;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.Deletion;
import io.earshot.schemas.Erasure;
import io.earshot.schemas.ErasureCause;
import io.earshot.schemas.RecordingEvent;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.Relabelling;
import io.earshot.schemas.RoutedChunk;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.Upload;
import io.earshot.schemas.UploadStep;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Replacements, and deletions of uploads that are under way. */
class RecordingLifecycleTest extends IndexStageFixture {
  @Test
  void aReplacementTakesOverOnlyOnceItIsComplete() {
    uploadYellow();
    replacement(2, UploadStep.claimed, "new", "other");
    sendAs(2, opened(1, 1), said(1, 0, 0, "museum"), closed(1, 1));
    assertThat(find("yellow")).hasSize(1);
    assertThat(find("museum")).isEmpty();
    assertThat(status().state()).isEqualTo(State.INDEXED);

    replacement(2, UploadStep.complete, "new", "other");
    rig.pass(Duration.ofSeconds(2));

    assertThat(find("yellow")).isEmpty();
    assertThat(find("museum")).hasSize(1);
    assertThat(status().state()).isEqualTo(State.INDEXED);
    assertThat(index.totals()).isEqualTo(new AudioTotals(SEGMENT, 0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"withdrawn", "put on hold"})
  void aReplacementThatIsGivenUpLeavesTheOldRecordingAndNoWord(String why) throws IOException {
    uploadYellow();
    replacement(2, UploadStep.claimed, "new", "other");
    sendAs(2, opened(1, 1), said(1, 0, 0, "elephant"));
    if (why.equals("withdrawn")) {
      step(UploadStep.withdrawn, "new");
    } else {
      rig.send(
          Topics.RECORDINGS,
          new RecordingRecord(ID, 1L, new Relabelling(Map.of("hold", ""), 1L, null)));
      replacement(3, UploadStep.claimed, "newer", "other");
      replacement(3, UploadStep.complete, "newer", "other");
    }
    sendAs(2, said(1, 1, 0, "elephant"), closed(1, 2));
    replacement(2, UploadStep.complete, "new", "other");
    rig.pass(Duration.ofSeconds(2));
    stores.flushAndCompact();

    assertThat(status().generation()).isEqualTo(1);
    assertThat(find("yellow")).hasSize(1);
    assertThat(filesHolding("elephant")).isEmpty();
    assertThat(rig.take(Lane.BULK.routedChunks(), RoutedChunk.class))
        .containsExactly(new RoutedChunk(ID, 2L, new Deletion(true, false)));
  }

  @Test
  void whatWasErasedStaysSoWhenTheSameFileIsHeardAgain() {
    uploadYellow();
    rig.send(
        Topics.RECORDINGS,
        new RecordingRecord(ID, 1L, new Erasure(0L, SEGMENT, 0, ErasureCause.deletion)));
    replacement(2, UploadStep.claimed, "new", "");
    sendAs(2, opened(1, 1), said(1, 0, 0, "yellow"), said(1, 1, 0, "museum"), closed(1, 2));
    replacement(2, UploadStep.complete, "new", "");
    rig.pass(Duration.ofSeconds(2));

    assertThat(find("museum")).hasSize(1);
    assertThat(find("yellow")).isEmpty();
    assertThat(rig.take(Lane.BULK.routedChunks(), RoutedChunk.class))
        .contains(new RoutedChunk(ID, 2L, new Erasure(0L, SEGMENT, 0, ErasureCause.deletion)));
  }

  @Test
  void whatWasErasedFromOneChannelStaysSoWhenTheChannelsAreMixed() {
    step(UploadStep.claimed, "old");
    Stream.of(opened(1, 2), closed(1, 0), said(2, 0, 0, "yellow"), closed(2, 1))
        .forEach(this::send);
    step(UploadStep.complete, "old");
    rig.send(
        Topics.RECORDINGS,
        new RecordingRecord(ID, 1L, new Erasure(0L, SEGMENT, 2, ErasureCause.deletion)));
    replacement(2, UploadStep.claimed, "new", "");
    sendAs(2, opened(1, 1), said(1, 0, 0, "yellow"), said(1, 1, 0, "museum"), closed(1, 2));
    Upload.Builder mixed =
        upload(UploadStep.complete, "new").setDescription(ChannelOpened.newBuilder().build());
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 2L, mixed.setReplaces(true).build()));
    rig.pass(Duration.ofSeconds(2));

    assertThat(find("museum")).hasSize(1);
    assertThat(find("yellow")).isEmpty();
  }

  @Test
  void aDeletionStopsEveryUploadThatBeganBeforeIt() {
    uploadYellow();
    arrive("new", "announced", false);
    arrive("slow", null, false);
    replacement(2, UploadStep.claimed, "new", "announced");
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, new Deletion()));

    replacement(2, UploadStep.complete, "new", "announced");
    rig.send(
        Topics.RECORDINGS, new RecordingRecord(ID, 3L, upload(UploadStep.claimed, "slow").build()));
    sendAs(2, opened(1, 1), said(1, 0, 0, "museum"), closed(1, 1));

    assertThat(status().state()).isEqualTo(State.DELETED);
    assertThat(status().uploading().deletedFiles()).contains("announced");
    assertThat(find("museum")).isEmpty();
  }

  @Test
  void anUploadThatIsCompletedJustBeforeItsDeletionIsDeleted() {
    arrive("old", null, false);
    uploadYellow();
    arrive("old", null, true);

    assertThat(status().state()).isEqualTo(State.DELETED);
    assertThat(find("yellow")).isEmpty();
  }

  @Test
  void anUploadThatIsRefusedLeavesNotEvenItsId() {
    arrive("bad", "hash", false);
    step(UploadStep.withdrawn, "bad");

    assertThat(index.status(ID)).isEmpty();
  }

  @Test
  void aChangeMadeFromOldFactsLosesAndTheWinnerStaysOnTheTopic() {
    uploadYellow();
    Relabelling winner =
        new RecordingFacts(Instant.EPOCH, Map.of("hold", ""), List.of("agent")).asRevision(1);

    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, winner));
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, RecordingFacts.NONE.asRevision(1)));

    assertThat(RecordingFacts.of(status())).isEqualTo(RecordingFacts.of(winner));
    assertThat(status().roleOf(1)).isEqualTo("agent");
    assertThat(rig.take(Topics.RECORDINGS, RecordingRecord.class))
        .last()
        .isEqualTo(new RecordingRecord(ID, 1L, winner));
  }

  @Test
  void oneEventSaysThatARecordingIsIndexedAndOneThatItHasFailed() {
    uploadYellow();
    relabel("sales", 1);
    var broken = new TranscriptRecord(ID, 1L, 1, new ChannelClosed(0, 0L, List.of(), "it broke"));
    sendAs(2, opened(1, 1), broken);

    assertThat(rig.take(Topics.RECORDING_EVENTS, RecordingEvent.class))
        .extracting(event -> event.getState() + " " + event.getError())
        .containsExactly("indexed null", "failed it broke");
  }

  private void uploadYellow() {
    step(UploadStep.claimed, "old");
    Stream.of(opened(1, 1), said(1, 0, 0, "yellow"), closed(1, 1)).forEach(this::send);
    step(UploadStep.complete, "old");
  }

  private void arrive(String token, String sha256, boolean stopped) {
    var arrival = new Arrival(token, Instant.EPOCH, Map.of(), sha256, stopped);
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 0L, arrival));
  }

  private void replacement(long generation, UploadStep step, String token, String sha256) {
    Upload upload = upload(step, token).setSha256(sha256).setReplaces(true).build();
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, generation, upload));
  }

  private void sendAs(long generation, TranscriptRecord... events) {
    for (TranscriptRecord event : events) {
      send(TranscriptRecord.newBuilder(event).setGeneration(generation).build());
    }
  }
}

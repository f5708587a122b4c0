package io.earshot.pipeline.index;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.catalog.Erasures;
import io.earshot.catalog.HeardRecording;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.Lane;
import io.earshot.kafka.Topics;
import io.earshot.kafka.store.StoreKey;
import io.earshot.schemas.Alert;
import io.earshot.schemas.ChannelClosed;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.ChannelProgress;
import io.earshot.schemas.Erasure;
import io.earshot.schemas.ErasureCause;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.Revision;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.TimedWord;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.UnredactedRecord;
import io.earshot.schemas.Watchlist;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.redaction.HeardChannel;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Redaction in the index stage, with segments of three seconds as live audio has. */
class ScreeningTest extends IndexStageFixture {
  private static final long WORD = 8000;
  private static final long SHORT = 6 * WORD;
  private static final List<String> DIGITS =
      List.of("four", "five", "three", "seven", "nine", "six");
  private static final List<String> CUSTOMER =
      List.of(
          "hello i need a refund",
          "it is four five three seven",
          "",
          "nine six nine six",
          "",
          "seven seven five three",
          "",
          "four nine six five",
          "",
          "that is all thank you");
  private static final List<String> AGENT =
      List.of(
          "",
          "",
          "four five three seven",
          "",
          "nine six nine six",
          "",
          "seven seven five three",
          "",
          "four nine six five",
          "");

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aNumberThatIsReadBackAcrossSegmentsNeverReachesATopicThatIsKept(int seed) {
    open(2);
    List<UnredactedRecord> records = new ArrayList<>();
    for (int i = 0; i < CUSTOMER.size(); i++) {
      records.add(heard(1, i, CUSTOMER.get(i)));
      records.add(heard(2, i, AGENT.get(i)));
    }
    records.add(record(1, closing(CUSTOMER.size())));
    records.add(record(2, closing(AGENT.size())));
    if (seed > 0) {
      Collections.shuffle(records, new Random(seed));
    }
    for (int channel = 1; channel <= 2; channel++) {
      rig.send(
          Topics.UNREDACTED,
          record(channel, new ChannelProgress(0, 0L, false, List.of(), List.of())));
    }
    records.forEach(record -> rig.send(Topics.UNREDACTED, record));

    assertThat(written())
        .doesNotContainAnyElementsOf(DIGITS)
        .contains("refund", "is", "***", "that");
    assertThat(status().state()).isEqualTo(RecordingStatus.State.INDEXED);
    assertThat(status().erasures().masks()).hasSize(1);
    assertThat(status().screened()).containsOnly(CUSTOMER.size() * SHORT);
    assertThat(status().isNearErasure(0)).as("an alert beside the number is hidden").isFalse();
    assertThat(find("seven")).isEmpty();
    assertThat(find("refund AND NOT giraffe")).hasSize(1);
    assertThat(rig.deadLetterReasons()).isEmpty();
    rig.keep(
        IndexStage.STORE,
        store -> assertThat(StoreKey.first(store, StoreKey.of('H'), 1)).isEmpty());
  }

  @Test
  void silenceReleasesWordsAndAStallMasksTheDigitsThatMayGoOn() {
    open(1);
    rig.send(Topics.UNREDACTED, heard(1, 0, "hello i need a refund"));
    assertThat(written()).isEmpty();
    rig.send(
        Topics.UNREDACTED,
        record(1, new ChannelProgress(1, 3 * SHORT, false, List.of(), List.of())));
    assertThat(written()).contains("refund");

    UnredactedRecord digits = heard(1, 3, "it is four five three seven");
    ((Transcript) digits.getBody()).getSpan().setNumber(1);
    rig.send(Topics.UNREDACTED, digits);
    rig.send(
        Topics.UNREDACTED,
        record(1, new ChannelProgress(2, 6 * SHORT, false, List.of(), List.of())));
    assertThat(written()).isEmpty();
    assertThat(status().screened().get(0)).isLessThan(3 * SHORT + 2 * WORD);

    rig.send(
        Topics.UNREDACTED,
        record(1, new ChannelProgress(2, 6 * SHORT, true, List.of(), List.of())));
    assertThat(written()).containsExactly("it", "is", "***");
  }

  @Test
  void aRevisionThatHearsAMissedNumberIsMaskedAndAFailedSegmentIsSilenced() {
    open(1);
    UnredactedRecord failed = heard(1, 1, "");
    ((Transcript) failed.getBody()).setFailure("out of memory");
    rig.send(Topics.UNREDACTED, heard(1, 0, "the pin was fortunate i say"));
    rig.send(Topics.UNREDACTED, failed);
    rig.send(Topics.UNREDACTED, record(1, closing(2)));
    assertThat(status().erased(1)).containsExactly(new Stretch(SHORT, 2 * SHORT));

    var better = (Transcript) heard(1, 0, "the pin was four five three").getBody();
    String opening = stores.get(0).orElseThrow().opening();
    rig.send(
        Topics.UNREDACTED, record(1, new Revision(1, 0L, SHORT, List.of(better), opening, null)));

    assertThat(written()).doesNotContainAnyElementsOf(DIGITS).contains("***");
    assertThat(status().erasures().masks())
        .singleElement()
        .matches(mask -> mask.start() == 3 * WORD);
  }

  @Test
  void aStallMasksAGroupThatOtherWordsFollow() {
    open(1);
    rig.send(Topics.UNREDACTED, heard(1, 0, "it is four five three seven"));
    rig.send(Topics.UNREDACTED, heard(1, 1, "let me find my glasses"));
    rig.send(
        Topics.UNREDACTED,
        record(1, new ChannelProgress(2, 2 * SHORT, true, List.of(), List.of())));

    assertThat(written()).doesNotContainAnyElementsOf(DIGITS).contains("glasses");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5})
  void aPartOfANumberIsMaskedAtEitherEndOfALiveRecording(int place) {
    open(1);
    List<UnredactedRecord> records = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      records.add(
          heard(1, i, i == place ? "so four five three seven then" : "i said so to her today"));
    }
    records.add(record(1, closing(6)));
    records.forEach(
        one -> rig.send(Topics.UNREDACTED, UnredactedRecord.newBuilder(one).setLive(true).build()));

    assertThat(written(Lane.LIVE)).doesNotContainAnyElementsOf(DIGITS).contains("***", "today");
  }

  @Test
  void aChannelThatIsAddedAfterTheEndIsScreenedWhole() {
    open(1);
    rig.send(Topics.UNREDACTED, record(1, closing(0)));
    rig.send(Topics.UNREDACTED, heard(2, 0, "it is four five three seven"));
    open(2);
    for (int i = 1; i < 3; i++) {
      rig.send(Topics.UNREDACTED, heard(2, i, "nine six nine six"));
    }
    rig.send(Topics.UNREDACTED, record(2, closing(3)));

    assertThat(written()).doesNotContainAnyElementsOf(DIGITS).contains("***");
    assertThat(status().state()).isEqualTo(RecordingStatus.State.INDEXED);
  }

  @Test
  void aStoredRecordingTellsWhatWasNeverDecodedButNotWhatWasErased() {
    TranscriptRecord failed = said(2, 0, 0, "yellow");
    ((Transcript) failed.getBody()).setFailure("out of memory");
    Stream.of(opened(1, 2), said(1, 0, 0, "yellow"), failed, closed(1, 1), closed(2, 1))
        .forEach(this::send);
    erase(new Erasure(0L, WORD, 0, ErasureCause.deletion));

    HeardRecording heard = index.heard(ID).orElseThrow();
    var rest = new Stretch(WORD, SEGMENT);
    assertThat(heard.undecoded())
        .containsExactly(new Erasures.Part(rest, 2, ErasureCause.redaction));
    assertThat(heard.channels())
        .map(HeardChannel::speech)
        .containsExactly(List.of(rest), List.of());
  }

  @Test
  void aMaskRemovesOnlyTheAlertsThatMayQuoteIt() {
    lists.add(
        Watchlist.newBuilder()
            .setId("list")
            .setQueries(List.of("yellow", "NOT giraffe"))
            .setMinScore(0.5)
            .setAddedAt(Instant.EPOCH)
            .build());
    Stream.of(
            opened(1, 2),
            said(1, 0, 0, "yellow"),
            said(2, 0, 0, "yellow"),
            closed(1, 1),
            closed(2, 1))
        .forEach(this::send);
    List<Alert> raised = rig.take(Topics.ALERTS, Alert.class);
    assertThat(raised).hasSize(3);

    erase(new Erasure(4 * WORD, 5 * WORD, 1, ErasureCause.redaction));

    assertThat(rig.takeRaw(Topics.ALERTS))
        .map(tombstone -> tombstone.key)
        .isEqualTo(
            raised.stream()
                .filter(alert -> alert.getChannel() == 1 && !alert.getAbsent())
                .map(Alert::getId)
                .toList());
  }

  private void erase(Erasure erasure) {
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, erasure));
  }

  private void open(int channels) {
    send(
        new TranscriptRecord(
            ID,
            1L,
            1,
            ChannelOpened.newBuilder().setChannels(channels).setRedact("cards").build()));
  }

  /** Every word and alternative that has gone to the transcripts topic since the last call. */
  private List<String> written() {
    return written(Lane.BULK);
  }

  private List<String> written(Lane lane) {
    return rig.take(lane.transcripts(), TranscriptRecord.class).stream()
        .map(TranscriptRecord::getBody)
        .filter(Transcript.class::isInstance)
        .map(Transcript.class::cast)
        .flatMap(one -> Stream.concat(one.getWords().stream(), one.getAlternatives().stream()))
        .map(TimedWord::getText)
        .toList();
  }

  private static ChannelClosed closing(int segments) {
    return new ChannelClosed(segments, segments * SHORT, List.of(), null);
  }

  private static UnredactedRecord heard(int channel, int number, String text) {
    long start = number * SHORT;
    List<TimedWord> words = new ArrayList<>();
    for (String word : text.isEmpty() ? new String[0] : text.split(" ", -1)) {
      long at = start + words.size() * WORD;
      words.add(new TimedWord(word, "", at, at + WORD, 1f));
    }
    return record(
        channel,
        Transcript.newBuilder()
            .setSpan(new SegmentSpan(number, start, start, start + SHORT, start))
            .setModel("model")
            .setPreset("default")
            .setWords(words)
            .setAlternatives(
                words.stream().filter(word -> DIGITS.contains(word.getText())).toList())
            .build());
  }

  private static UnredactedRecord record(int channel, Object body) {
    return new UnredactedRecord(ID, 1L, channel, false, body);
  }
}

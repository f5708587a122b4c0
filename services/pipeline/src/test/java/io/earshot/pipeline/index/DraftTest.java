package io.earshot.pipeline.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.earshot.catalog.ChannelCounts;
import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.Lane;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.Topics;
import io.earshot.query.IndexPartition;
import io.earshot.schemas.Alert;
import io.earshot.schemas.AlertFacts;
import io.earshot.schemas.AlertOutcome;
import io.earshot.schemas.Deletion;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.ReplacedStretch;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Word;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The drafts of live audio, and the text of their window that replaces them. */
class DraftTest extends IndexStageFixture {
  private static final String LIVE = Lane.LIVE.transcripts();

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void theTextReplacesItsDraftsHoweverManyCameBeforeIt(int before) {
    List<TranscriptRecord> records =
        new ArrayList<>(List.of(draft(0, "yellow"), draft(1, "kitchen"), draft(2, "garden")));
    records.add(before, window("yellow", "chicken", "garden"));
    rig.send(LIVE, opened(1, 1));
    rig.send(LIVE, closed(1, 3));
    Map<String, Boolean> onTopic = new HashMap<>();

    for (TranscriptRecord each : records) {
      assertThat(status().state() == RecordingStatus.State.INDEXED)
          .isEqualTo(records.indexOf(each) > before);
      onTopic.put(RecordKeys.of(each), ChannelCounts.isDraft((Transcript) each.getBody()));
      rig.send(LIVE, each);
      for (KeyValue<String, byte[]> written : rig.takeRaw(LIVE)) {
        onTopic.compute(written.key, (key, isDraft) -> written.value == null ? null : false);
      }
    }

    assertThat(status().state()).isEqualTo(RecordingStatus.State.INDEXED);
    assertThat(
            index.words(new IndexPartition.Part(ID, Stretch.ALL)).orElseThrow().channels().get(0))
        .extracting(Word::text)
        .containsExactly("yellow", "chicken", "garden");
    assertThat(find("garden")).hasSize(1);
    assertThat(find("kitchen")).isEmpty();
    assertThat(onTopic.values()).containsExactly(false);
  }

  @Test
  void theTextConfirmsOrWithdrawsEachAlertAndRaisesWhatTheDraftMissed() {
    watch("yellow", "kitchen", "museum");
    List.of(opened(1, 1), draft(0, "yellow"), draft(1, "kitchen"), draft(2, "garden"))
        .forEach(each -> rig.send(LIVE, each));
    List<Alert> early = rig.take(Topics.ALERTS, Alert.class);
    assertThat(early)
        .extracting(Alert::getQuery, Alert::getDraft)
        .containsExactly(tuple("yellow", true), tuple("kitchen", true));
    assertThat(find("kitchen")).hasSize(1);

    rig.send(LIVE, window("yellow", "elephant", "museum"));

    assertThat(rig.take(Topics.ALERTS, Alert.class))
        .extracting(Alert::getQuery, Alert::getDraft)
        .containsExactly(tuple("museum", false));
    assertThat(rig.take(Topics.ALERT_OUTCOMES, AlertOutcome.class))
        .extracting(AlertOutcome::getId, each -> each.getConfirmed() != null)
        .containsExactly(tuple(early.get(0).getId(), true), tuple(early.get(1).getId(), false));

    relabel("sales", 1);
    assertThat(rig.take(Topics.ALERT_FACTS, AlertFacts.class))
        .containsExactly(new AlertFacts(ID, 1L, null, Map.of("team", "sales")));
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, new Deletion()));
    assertThat(rig.takeRaw(Topics.ALERT_FACTS)).hasSize(1).allMatch(each -> each.value == null);
    assertThat(rig.takeRaw(Topics.ALERT_OUTCOMES)).hasSize(3).allMatch(each -> each.value == null);
  }

  @Test
  void whatWasNotSaidIsJudgedOnTheTextAlone() {
    watch("yellow NOT museum", "yellow NOT kitchen");
    List.of(opened(1, 1), draft(0, "yellow"), draft(1, "kitchen"), draft(2, "garden"), closed(1, 3))
        .forEach(each -> rig.send(LIVE, each));
    assertThat(rig.take(Topics.ALERTS, Alert.class)).isEmpty();

    rig.send(LIVE, window("yellow", "museum", "garden"));

    assertThat(rig.take(Topics.ALERTS, Alert.class))
        .extracting(Alert::getQuery)
        .containsExactly("yellow NOT kitchen");
  }

  private static TranscriptRecord draft(int number, String word) {
    return said(1, number, ChannelCounts.DRAFT_REVISION, word);
  }

  /** The text for as many drafts as it has words. */
  private static TranscriptRecord window(String... words) {
    TranscriptRecord event = said(1, 0, 0, words[0]);
    var text = (Transcript) event.getBody();
    text.setWords(
        IntStream.range(0, words.length)
            .mapToObj(i -> ((Transcript) said(1, i, 0, words[i]).getBody()).getWords().get(0))
            .toList());
    text.getSpan().setOwnedEnd(words.length * SEGMENT);
    text.setReplaces(new ReplacedStretch(0L, words.length * SEGMENT, words.length));
    return event;
  }
}

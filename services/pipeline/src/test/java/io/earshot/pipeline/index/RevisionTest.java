package io.earshot.pipeline.index;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.catalog.RecordingStatus;
import io.earshot.kafka.Lane;
import io.earshot.kafka.RecordKeys;
import io.earshot.kafka.Topics;
import io.earshot.query.IndexPartition;
import io.earshot.schemas.Deletion;
import io.earshot.schemas.Erasure;
import io.earshot.schemas.ErasureCause;
import io.earshot.schemas.RecordingRecord;
import io.earshot.schemas.Revision;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Word;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stretches that are cut into other segments, and replaced whole. */
class RevisionTest extends IndexStageFixture {
  private static final String TRANSCRIPTS = Lane.BULK.transcripts();

  /** All that the transcripts topic has been given, tombstones too. */
  private final List<KeyValue<String, byte[]>> log = new ArrayList<>();

  @BeforeEach
  void indexFourSegments() {
    Stream.of(
            opened(1, 1),
            said(1, 0, 0, "yellow"),
            said(1, 1, 0, "kitchen"),
            said(1, 2, 0, "window"),
            said(1, 3, 0, "garden"),
            closed(1, 4))
        .forEach(this::arrive);
  }

  @Test
  void theOldTranscriptsGoAndAllElseStays() {
    RecordingStatus before = status();

    revise(0, 3 * SEGMENT, heard(SEGMENT / 2, 3 * SEGMENT, "museum"));

    assertHas("museum", "garden");
    assertThat(status()).usingRecursiveComparison().ignoringFields("hearings").isEqualTo(before);
    assertThat(status().hearings())
        .extracting(RecordingStatus.Hearing::model)
        .containsExactlyInAnyOrder("model", "better");
    assertThat(rig.takeRaw(Topics.RECORDINGS)).singleElement().matches(own -> own.value == null);

    readBack();
    arrive(said(1, 1, 0, "kitchen"));
    readBack();
    assertHas("museum", "garden");
    assertThat(compacted()).hasSize(4);

    reindex(1);
    rebuild(100, () -> assertHas("museum", "garden"));
    assertThat(index.rebuild().running()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theTopicAloneRestoresTheIndex(boolean isCompacted) {
    revise(
        0,
        3 * SEGMENT,
        heard(0, SEGMENT / 2, "elephant"),
        heard(SEGMENT / 2, 3 * SEGMENT, "museum"));
    // The second comes before the stage has read back what it wrote for the first.
    revise(SEGMENT / 2, 4 * SEGMENT, heard(SEGMENT, 4 * SEGMENT, "chocolate"));
    readBack();
    assertHas("elephant", "chocolate");
    RecordingStatus before = status();
    List<TranscriptRecord> kept =
        (isCompacted ? compacted() : log)
            .stream().filter(one -> one.value != null).map(this::read).toList();

    stop();
    folder = folder.resolve("restored");
    start();
    kept.forEach(this::send);

    assertHas("elephant", "chocolate");
    assertThat(status()).usingRecursiveComparison().ignoringFields("indexedAt").isEqualTo(before);
  }

  @Test
  void aRevisionThatIsOutOfDateChangesNothing() {
    revise(0, SEGMENT + 1, heard(0, SEGMENT, "museum"));
    var replayed =
        new Revision(1, 0L, SEGMENT, List.of(heard(0, SEGMENT, "museum")), "another", null);
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, replayed));

    assertHas("yellow", "kitchen", "window", "garden");
    assertThat(rig.takeRaw(TRANSCRIPTS)).isEmpty();

    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, new Deletion()));
    revise(0, SEGMENT, heard(0, SEGMENT, "museum"));
    assertThat(find("museum")).isEmpty();
    assertThat(rig.takeRaw(TRANSCRIPTS)).allMatch(one -> one.value == null);
  }

  @Test
  void whatIsErasedMeanwhileDoesNotComeBack() {
    rig.send(
        Topics.RECORDINGS,
        new RecordingRecord(ID, 1L, new Erasure(0L, SEGMENT, 0, ErasureCause.deletion)));
    revise(
        0, 2 * SEGMENT, heard(0, SEGMENT / 2, "elephant"), heard(SEGMENT, 2 * SEGMENT, "museum"));
    readBack();

    assertHas("museum", "window", "garden");
    assertThat(compacted())
        .noneMatch(one -> read(one).toString().matches(".*(elephant|yellow|kitchen).*"));
  }

  private void assertHas(String... words) {
    assertThat(status().state()).isEqualTo(RecordingStatus.State.INDEXED);
    assertThat(
            index.words(new IndexPartition.Part(ID, Stretch.ALL)).orElseThrow().channels().get(0))
        .extracting(Word::text)
        .containsExactly(words);
    for (String word : "yellow kitchen window garden museum elephant chocolate".split(" ", -1)) {
      assertThat(find(word)).as(word).hasSize(List.of(words).contains(word) ? 1 : 0);
    }
  }

  private void arrive(TranscriptRecord event) {
    log.add(new KeyValue<>(RecordKeys.of(event), rig.shared().records().write(TRANSCRIPTS, event)));
    send(event);
  }

  /** The test driver has given the stage what it wrote; it gets that again, later than it might. */
  private void readBack() {
    List<KeyValue<String, byte[]>> written = rig.takeRaw(TRANSCRIPTS);
    log.addAll(written);
    written.stream().filter(one -> one.value != null).map(this::read).forEach(this::send);
    log.addAll(rig.takeRaw(TRANSCRIPTS));
  }

  private List<KeyValue<String, byte[]>> compacted() {
    Map<String, KeyValue<String, byte[]>> last = new LinkedHashMap<>();
    for (KeyValue<String, byte[]> one : log) {
      last.remove(one.key);
      last.put(one.key, one);
    }
    return last.values().stream().filter(one -> one.value != null).toList();
  }

  private TranscriptRecord read(KeyValue<String, byte[]> one) {
    return rig.shared().records().read(TRANSCRIPTS, one.value, TranscriptRecord.class);
  }

  private void revise(long start, long end, Transcript... transcripts) {
    String opening = stores.get(0).orElseThrow().opening();
    var revision = new Revision(1, start, end, List.of(transcripts), opening, null);
    rig.send(Topics.RECORDINGS, new RecordingRecord(ID, 1L, revision));
  }

  private static Transcript heard(long start, long end, String text) {
    var transcript = (Transcript) said(1, 0, 0, text).getBody();
    transcript.setModel("better");
    transcript.setSpan(new SegmentSpan(0, start, start, end, start));
    transcript.getWords().get(0).setStart(start + 8000);
    transcript.getWords().get(0).setEnd(start + 16_000);
    return transcript;
  }
}

package io.earshot.pipeline.features;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.earshot.audio.AudioReader;
import io.earshot.audio.ChannelMode;
import io.earshot.kafka.Chunks;
import io.earshot.kafka.Lane;
import io.earshot.kafka.SpeechRecords;
import io.earshot.kafka.Topics;
import io.earshot.kafka.store.OpenStores;
import io.earshot.pipeline.StageRig;
import io.earshot.schemas.AudioChunk;
import io.earshot.schemas.ChannelClosed;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.ChannelState;
import io.earshot.schemas.DeadLetter;
import io.earshot.schemas.Deletion;
import io.earshot.schemas.FeatureFrames;
import io.earshot.schemas.Gap;
import io.earshot.schemas.IndexOwner;
import io.earshot.schemas.ReplacedStretch;
import io.earshot.schemas.RoutedChunk;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.SpeechSegment;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.Waveform;
import io.earshot.schemas.wire.RegistryUnavailableException;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.gaussian.ModelChange;
import io.earshot.speech.segment.Pace;
import io.earshot.speech.segment.SegmentStream;
import io.earshot.speech.whisper.WaveformFrontEnd;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FeaturesStageTest {
  private static final int RATE = 16_000;
  private static final int SECONDS = 30;
  private static final String ID = StageRig.idOnPartition(0);
  private static final String CHUNKS = Lane.BULK.chunks();
  private static byte[] speech;

  @TempDir Path folder;
  private StageRig rig;

  @BeforeAll
  static void readSpeech() throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(2 * RATE * SECONDS).order(ByteOrder.LITTLE_ENDIAN);
    ShortBuffer samples = bytes.asShortBuffer();
    try (AudioReader audio =
        AudioReader.open(
            Path.of(System.getProperty("earshot.root"), "samples/lighthouse.mp3"),
            ChannelMode.MIX)) {
      while (samples.hasRemaining()) {
        samples.put(audio.read().samples(0));
      }
    }
    speech = bytes.array();
  }

  @BeforeEach
  void start() {
    rig = new StageRig(folder, 2, shared -> FeaturesStage.topology(shared, new OpenStores()));
  }

  @AfterEach
  void stop() {
    rig.close();
  }

  @Test
  void numbersTheSegmentsAndClosesWithTheirCount() {
    Instant anchor = Instant.parse("2025-03-01T09:30:00Z");
    rig.send(
        CHUNKS,
        chunk(0, SECONDS)
            .setAnchor(anchor)
            .setLabels(Map.of("team", "a"))
            .setWarnings(List.of("cut off"))
            .build());
    List<SpeechSegment> segments = segments(Lane.BULK);
    assertThat(segments).hasSizeGreaterThan(1);
    assertThat(segments)
        .extracting(segment -> segment.getSpan().getNumber())
        .isEqualTo(IntStream.range(0, segments.size()).boxed().toList());
    assertThat(segments.get(0).getModel()).isEqualTo(GaussianModel.bundled().id());
    assertThat(events())
        .containsExactly(
            new ChannelOpened(1, null, anchor, anchor, null, Map.of("team", "a"), List.of(), null),
            new ChannelClosed(segments.size(), (long) SECONDS * RATE, List.of("cut off"), null));
  }

  @Test
  void liveAudioGivesTheSameSegmentsInShortChunks() {
    rig.send(Lane.LIVE.chunks(), chunk(0, SECONDS).build());
    List<SpeechSegment> expected = segments(Lane.LIVE);
    expected.forEach(segment -> segment.setGeneration(1));

    for (int second = 0; second < SECONDS; second++) {
      rig.send(Lane.LIVE.chunks(), chunk(second, second + 1).setGeneration(1).build());
    }

    assertThat(segments(Lane.LIVE)).hasSizeGreaterThan(5).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void shuffledRepeatedAndOverlappingChunksGiveTheSameSegments(int seed) {
    rig.send(CHUNKS, chunk(0, SECONDS).build());
    List<SpeechSegment> expected = segments(Lane.BULK);
    expected.forEach(segment -> segment.setGeneration(1));
    var random = new Random(seed);
    List<AudioChunk> chunks = new ArrayList<>();
    for (int second = 0; second < SECONDS; second += 2) {
      chunks.add(chunk(second, second + 2).setGeneration(1).build());
      chunks.add(
          chunk(second, Math.min(SECONDS, second + 1 + random.nextInt(3)))
              .setGeneration(1)
              .build());
    }
    Collections.shuffle(chunks, random);
    chunks.forEach(chunk -> rig.send(CHUNKS, chunk));
    assertThat(segments(Lane.BULK)).isEqualTo(expected);
    assertThat(events())
        .noneMatch(Gap.class::isInstance)
        .filteredOn(ChannelClosed.class::isInstance)
        .hasSize(2);
    assertThat(rig.deadLetterReasons()).isEmpty();
  }

  @Test
  void aMissingChunkBecomesAGapAfterAStallAndIsADeadLetterIfItStillComes() {
    rig.send(CHUNKS, chunk(0, 10).build());
    rig.send(CHUNKS, chunk(12, SECONDS).build());
    rig.pass(Duration.ofSeconds(20));
    assertThat(events()).allMatch(ChannelOpened.class::isInstance);
    rig.pass(Duration.ofSeconds(11));
    assertThat(rig.take(Lane.BULK.routedChunks(), RoutedChunk.class)).hasSize(1);
    assertThat(events()).hasSize(2).startsWith(new Gap(10L * RATE, 12L * RATE, null));
    List<SpeechSegment> segments = segments(Lane.BULK);
    assertThat(segments.get(segments.size() - 1).getSpan().getOwnedEnd()).isGreaterThan(28L * RATE);
    rig.send(CHUNKS, chunk(10, 12).build());
    assertThat(rig.deadLetterReasons()).hasSize(1);
  }

  @Test
  void aDeclaredGapIsNotWaitedFor() {
    rig.send(CHUNKS, chunk(0, 10).build());
    rig.send(CHUNKS, chunk(12, SECONDS).setAfterGap(true).build());
    assertThat(events())
        .contains(new Gap(10L * RATE, 12L * RATE, null))
        .anyMatch(ChannelClosed.class::isInstance);
  }

  @Test
  void earlyAudioIsBounded() {
    int size = 1 << 20;
    for (long number = 1; number * size < ChannelProcessor.MAX_WAITING_BYTES; number++) {
      rig.send(
          CHUNKS,
          chunk(0, 0).setFirstSample(number * size).setAudio(ByteBuffer.allocate(size)).build());
    }
    assertThat(events()).noneMatch(Gap.class::isInstance);
    rig.send(
        CHUNKS,
        chunk(0, 0).setFirstSample(100L * size).setAudio(ByteBuffer.allocate(size)).build());
    assertThat(events()).containsExactly(new Gap(0L, (long) size, null));
  }

  @Test
  void aLiveChannelIsFlushedOnceWhenItStalls() {
    rig.send(Lane.LIVE.chunks(), chunk(0, 2).build());
    assertThat(segments(Lane.LIVE)).isEmpty();
    rig.pass(Duration.ofSeconds(10));
    assertThat(segments(Lane.LIVE)).hasSize(1);
    assertThat(rig.take(Lane.LIVE.routedChunks(), RoutedChunk.class)).hasSize(1);
    assertThat(segments(Lane.BULK)).isEmpty();
  }

  @Test
  void aChangeOfPresetHoldsFromItsChunkOn() {
    rig.send(CHUNKS, chunk(0, 10).setFlush(true).build());
    assertThat(segments(Lane.BULK)).extracting(SpeechSegment::getPreset).containsOnly("default");
    rig.send(CHUNKS, chunk(10, 11).setPreset("fast").build());
    rig.send(CHUNKS, chunk(11, SECONDS).build());
    assertThat(segments(Lane.BULK)).extracting(SpeechSegment::getPreset).containsOnly("fast");
  }

  @Test
  void badRecordsBecomeDeadLettersAndTheStreamGoesOn() {
    rig.sendBytes(CHUNKS, "plain text".getBytes(UTF_8));
    rig.sendBytes(CHUNKS, new byte[] {0, 0, 0, 1, 0, 2});
    rig.sendBytes(CHUNKS, null);
    rig.sendBytes(
        CHUNKS, rig.shared().records().write("other", new IndexOwner(1, "a URL", "", null)));
    rig.send(CHUNKS, chunk(0, 1).setSampleRate(0).build());
    rig.send(CHUNKS, chunk(0, 1).setAudio(ByteBuffer.allocate(3)).build());
    rig.send(CHUNKS, chunk(0, 1).setRecording("a\nb").build());
    rig.send(CHUNKS, chunk(0, 1).setFirstSample(-1).build());
    rig.send(CHUNKS, chunk(0, 1).build());
    rig.send(CHUNKS, chunk(1, 2).setSampleRate(8000).build());
    rig.send(CHUNKS, chunk(1, SECONDS).build());
    List<String> expected =
        List.of(
            "wire format",
            "no schema with id 256",
            "cannot be read as AudioChunk",
            "sample_rate must be",
            "not a whole number",
            "control characters",
            "first_sample must be",
            "began with 16000");
    assertThat(rig.deadLetterReasons())
        .zipSatisfy(expected, (reason, part) -> assertThat(reason).contains(part));
    assertThat(events()).last().isInstanceOf(ChannelClosed.class);
  }

  @Test
  void noDeadLetterKeepsAudioThatIsToBeRedacted() {
    rig.send(CHUNKS, chunk(0, 1).setRedact("cards").setSampleRate(0).build());
    rig.send(CHUNKS, chunk(0, 1).setRedact("cards").build());
    rig.send(CHUNKS, chunk(1, 2).setSampleRate(8000).build());
    rig.send(CHUNKS, chunk(0, 1).setGeneration(1).setSampleRate(0).build());

    assertThat(rig.take(Topics.DEAD_LETTERS, DeadLetter.class))
        .map(letter -> letter.getValue() != null)
        .containsExactly(false, false, true);
  }

  @Test
  void liveAudioThatIsRedactedIsCutAsAFileIs() {
    rig.send(CHUNKS, chunk(0, SECONDS).build());
    rig.send(Lane.LIVE.chunks(), chunk(0, SECONDS).setGeneration(1).setRedact("cards").build());

    assertThat(segments(Lane.LIVE))
        .isNotEmpty()
        .allMatch(SpeechSegment::getUnredacted)
        .map(SpeechSegment::getSpan)
        .isEqualTo(segments(Lane.BULK).stream().map(SpeechSegment::getSpan).toList());
  }

  @Test
  void aRecordIsNotBlamedForARegistryThatIsDown() {
    byte[] chunk = rig.shared().records().write(CHUNKS, chunk(0, 1).build());
    rig.stopRegistry();
    assertThatThrownBy(() -> rig.sendBytes(CHUNKS, chunk))
        .hasCauseInstanceOf(RegistryUnavailableException.class);
  }

  @Test
  void aReplacementThatIsGivenUpSparesTheGenerationBeforeIt() {
    rig.send(CHUNKS, chunk(0, 1).build());
    rig.send(CHUNKS, chunk(0, 1).setGeneration(1).build());
    rig.send(Lane.BULK.routedChunks(), new RoutedChunk(ID, 1L, new Deletion(true, false)));
    rig.send(CHUNKS, chunk(1, SECONDS).setGeneration(1).build());
    rig.send(CHUNKS, chunk(1, SECONDS).build());
    rig.pass(Duration.ofSeconds(31));

    assertThat(segments(Lane.BULK)).isNotEmpty().allMatch(one -> one.getGeneration() == 0);
  }

  @Test
  void aDeletedGenerationIsDroppedAndTheNextIsTaken() {
    rig.send(CHUNKS, chunk(0, 1).build());
    rig.send(Lane.BULK.routedChunks(), new RoutedChunk(ID, 0L, new Deletion()));
    rig.send(CHUNKS, chunk(1, SECONDS).build());
    rig.pass(Duration.ofSeconds(31));
    assertThat(segments(Lane.BULK)).isEmpty();
    rig.send(CHUNKS, chunk(0, SECONDS).build());
    assertThat(rig.take(Topics.DEAD_LETTERS, DeadLetter.class))
        .singleElement()
        .extracting(DeadLetter::getValue)
        .isNull();
    rig.send(CHUNKS, chunk(0, SECONDS).setGeneration(1).build());
    assertThat(segments(Lane.BULK)).isNotEmpty();
  }

  @Test
  void aSwitchOfModelInMidSpeechChangesNothingButTheName() throws IOException {
    rig.send(CHUNKS, chunk(0, SECONDS).setGeneration(1).build());
    List<SpeechSegment> unswitched = segments(Lane.BULK);

    List<SpeechSegment> segments = switchingTo("word_weight", -1);

    segments.forEach(segment -> segment.setModel(GaussianModel.bundled().id()));
    unswitched.forEach(segment -> segment.setGeneration(0));
    assertThat(segments).isEqualTo(unswitched);
  }

  @Test
  void aSwitchToOtherFramesEndsTheSegmentAndGoesOnFromThere() throws IOException {
    List<SpeechSegment> segments = switchingTo("filters", 20);

    List<SegmentSpan> spans = segments.stream().map(SpeechSegment::getSpan).toList();
    int first = (int) spans.stream().filter(span -> span.getOwnedStart() < 18.9 * RATE).count();
    assertThat(spans.get(first - 1).getOwnedEnd()).isBetween(19L * RATE - 480, 19L * RATE);
    assertThat(spans.get(first).getOwnedStart()).isEqualTo(spans.get(first - 1).getOwnedEnd());
    assertThat(segments.get(first - 1).getModel()).isEqualTo(GaussianModel.bundled().id());
    assertThat(segments.get(first).getModel()).isNotEqualTo(GaussianModel.bundled().id());
    assertThat(events()).noneMatch(Gap.class::isInstance);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCarefulChannelOfTheReleaseGoesOnWithTheCarefulModel(boolean hadOwnModel)
      throws IOException {
    GaussianModel bundled = GaussianModel.bundled();
    GaussianModel judge =
        hadOwnModel ? new ModelChange(bundled).setting("filters", 20).apply() : bundled;
    rig.shared().models().choose(judge);
    SegmentStream released =
        SegmentStream.start(new WaveformFrontEnd(judge.frontEnd()), RATE, Pace.FILE);
    assertThat(released.accept(Chunks.samples(chunk(0, 3).build(), 0))).isEmpty();
    rig.keep(
        FeaturesStage.STORE,
        store ->
            new ChannelStore(store, rig.shared().records())
                .saveOpen(
                    ChannelId.of(chunk(0, 0).build()),
                    ChannelState.newBuilder()
                        .setSampleRate(RATE)
                        .setModel(judge.id())
                        .setPreset("careful")
                        .setLive(false)
                        .setNextSample(3L * RATE)
                        .setStream(ByteBuffer.wrap(released.save()))
                        .build()));

    rig.send(CHUNKS, chunk(5, SECONDS).build());
    rig.send(CHUNKS, chunk(3, 5).build());

    List<SpeechSegment> segments = segments(Lane.BULK);
    assertThat(segments)
        .allMatch(segment -> segment.getInput() instanceof Waveform)
        .extracting(SpeechSegment::getModel, SpeechSegment::getPreset, SpeechSegment::getLanguage)
        .containsOnly(tuple("whisper-small", "careful", "en"));
    assertThat(segments.get(0).getSpan().getOwnedStart()).isLessThan(2L * RATE);
    assertThat(events())
        .containsExactly(
            new ChannelClosed(segments.size(), (long) SECONDS * RATE, List.of(), null));
  }

  @Test
  void theCarefulPresetWithAModelSetsThatModelsEffort() {
    rig.send(CHUNKS, chunk(0, SECONDS).setPreset("careful").setModel("cmu-en-us").build());

    assertThat(segments(Lane.BULK))
        .isNotEmpty()
        .allMatch(
            one -> one.getModel().equals("cmu-en-us") && one.getInput() instanceof FeatureFrames);
  }

  @Test
  void liveAudioIsDraftedAtOnceAndEachDraftIsInOneWindow() {
    for (int second = 0; second < SECONDS; second++) {
      rig.send(
          Lane.LIVE.chunks(),
          chunk(second, second + 1).setModel("whisper-tiny").setLanguage("en").build());
    }

    List<SpeechSegment> drafts = new ArrayList<>();
    int windows = 0;
    for (SpeechSegment segment : segments(Lane.LIVE)) {
      if (segment.getDraft()) {
        drafts.add(segment);
        continue;
      }
      windows++;
      SegmentSpan span = segment.getSpan();
      assertThat(drafts).extracting(SpeechSegment::getPreset).containsOnly("fast");
      assertThat(segment.getPreset()).isEqualTo("default");
      assertThat(segment.getReplaces())
          .isEqualTo(
              new ReplacedStretch(
                  drafts.get(0).getSpan().getOwnedStart(),
                  drafts.get(drafts.size() - 1).getSpan().getOwnedEnd(),
                  drafts.size()));
      assertThat(span.getOwnedEnd() - span.getFirstSample()).isLessThanOrEqualTo(14L * RATE);
      for (SpeechSegment draft : drafts) {
        short[] own = SpeechRecords.read((Waveform) draft.getInput());
        int at = (int) (draft.getSpan().getFirstSample() - span.getFirstSample());
        assertThat(
                Arrays.copyOfRange(
                    SpeechRecords.read((Waveform) segment.getInput()), at, at + own.length))
            .isEqualTo(own);
      }
      drafts.clear();
    }
    assertThat(drafts).isEmpty();
    assertThat(windows).isBetween(3, 6);
  }

  private List<SpeechSegment> switchingTo(String key, float value) throws IOException {
    GaussianModel next = new ModelChange(GaussianModel.bundled()).setting(key, value).apply();
    rig.send(CHUNKS, chunk(0, 19).build());
    rig.shared().models().choose(next);
    rig.send(CHUNKS, chunk(19, SECONDS).build());
    List<SpeechSegment> segments = segments(Lane.BULK);
    assertThat(segments.get(0).getModel()).isEqualTo(GaussianModel.bundled().id());
    assertThat(segments.get(segments.size() - 1).getModel()).isEqualTo(next.id());
    return segments;
  }

  private static AudioChunk.Builder chunk(int from, int to) {
    return AudioChunk.newBuilder()
        .setRecording(ID)
        .setFirstSample((long) from * RATE)
        .setAudio(ByteBuffer.wrap(speech, 2 * RATE * from, 2 * RATE * (to - from)))
        .setEnd(to == SECONDS);
  }

  private List<SpeechSegment> segments(Lane lane) {
    return rig.take(lane.features(), SpeechSegment.class);
  }

  private List<Object> events() {
    return rig.take(Lane.BULK.transcripts(), TranscriptRecord.class).stream()
        .map(TranscriptRecord::getBody)
        .toList();
  }
}

package io.earshot.pipeline.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.earshot.kafka.Lane;
import io.earshot.kafka.SpeechRecords;
import io.earshot.kafka.Topics;
import io.earshot.language.Language;
import io.earshot.pipeline.StageRig;
import io.earshot.schemas.DeadLetter;
import io.earshot.schemas.ReplacedStretch;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.SpeechSegment;
import io.earshot.schemas.Transcript;
import io.earshot.schemas.TranscriptRecord;
import io.earshot.schemas.Waveform;
import io.earshot.speech.Frames;
import io.earshot.speech.Preset;
import io.earshot.speech.Recogniser;
import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import io.earshot.speech.WrittenToken;
import io.earshot.speech.gaussian.GaussianModel;
import io.earshot.speech.model.SpeechModel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DecodeStageTest {
  private static final Word HELLO =
      new Word("hello", "HH AH L OW", 0, 160, 0.9f, new WrittenToken("Hello!", 0, 160, "Ann"));
  private static final Word YELLOW = new Word("yellow", "Y EH L OW", 0, 160, 0.1f);
  private static final float POISON = 13;

  @TempDir Path folder;
  private final LiveLag lag = new LiveLag();
  private int recognisersMade;

  @Test
  void aFaultOfTheDecoderFailsOneSegmentOnly() {
    try (StageRig rig = rig(this::fragileRecogniser)) {
      rig.send(Lane.BULK.features(), segment(POISON));
      rig.send(Lane.BULK.features(), segment(1));
      List<Transcript> transcripts = transcripts(rig);
      assertThat(transcripts.get(0).getFailure()).contains("out of bounds");
      assertThat(transcripts.get(1).getFailure()).isNull();
      assertThat(SpeechRecords.read(transcripts.get(1)).words()).containsExactly(HELLO);
      assertThat(SpeechRecords.read(transcripts.get(1)).alternatives()).containsExactly(YELLOW);
      assertThat(rig.deadLetterReasons()).hasSize(1);
      assertThat(recognisersMade).isEqualTo(2);
    }
  }

  @Test
  void noDeadLetterKeepsASegmentThatIsToBeRedacted() {
    try (StageRig rig = rig(this::fragileRecogniser)) {
      rig.send(
          Lane.BULK.features(),
          SpeechSegment.newBuilder(segment(POISON)).setUnredacted(true).build());

      assertThat(rig.take(Topics.DEAD_LETTERS, DeadLetter.class))
          .singleElement()
          .extracting(DeadLetter::getValue)
          .isNull();
    }
  }

  @Test
  void aSegmentWaitsForItsModel() {
    try (StageRig rig = rig(this::fragileRecogniser)) {
      SpeechSegment other = SpeechSegment.newBuilder(segment(1)).setModel("other").build();
      assertThatThrownBy(() -> rig.send(Lane.BULK.features(), other))
          .hasRootCauseMessage(
              "talk was begun with the model other; start with that --model, or delete the recording");
      assertThat(transcripts(rig)).isEmpty();
      assertThat(rig.deadLetterReasons()).isEmpty();
    }
  }

  @Test
  void noSegmentIsBlamedForAModelThatDoesNotLoad() {
    try (StageRig rig =
        rig(
            (model, preset, language) -> {
              throw new UncheckedIOException(new IOException("disk full"));
            })) {
      assertThatThrownBy(() -> rig.send(Lane.BULK.features(), segment(1)))
          .hasRootCauseMessage("disk full");
      assertThat(transcripts(rig)).isEmpty();
    }
  }

  @Test
  void aCarefulSegmentOfTheReleaseGoesToTheCarefulModelAndANewOneToItsOwn() {
    List<String> used = new ArrayList<>();
    try (StageRig rig =
        rig(
            (model, preset, language) -> {
              used.add(model.id());
              return fragileRecogniser(model, preset, language);
            })) {
      Waveform samples =
          SpeechRecords.waveformOf(new Frames(Frames.SHIFT, new float[Frames.SHIFT]));
      SpeechSegment.Builder careful = SpeechSegment.newBuilder(segment(1)).setPreset("careful");
      rig.send(Lane.BULK.features(), SpeechSegment.newBuilder(careful).setInput(samples).build());
      rig.send(Lane.BULK.features(), careful.setLanguage("en").build());

      assertThat(transcripts(rig))
          .allMatch(one -> one.getFailure() == null && "en".equals(one.getLanguage()))
          .extracting(Transcript::getModel)
          .containsExactly("whisper-small", "cmu-en-us")
          .isEqualTo(used);
    }
  }

  @Test
  void aDeletedRecordingIsNotDecoded() {
    try (StageRig rig = rig(this::fragileRecogniser)) {
      rig.shared().deletions().add("talk", 0);
      rig.send(Lane.BULK.features(), segment(1));
      assertThat(transcripts(rig)).isEmpty();
    }
  }

  @Test
  void bulkPausesWhileLiveAudioLagsAndThenResumes() {
    lag.observe(10_000, 10_500);
    assertThat(lag.isLagging(10_600)).isFalse();
    lag.observe(10_000, 12_000);
    assertThat(lag.isLagging(12_100)).isTrue();
    assertThat(lag.isLagging(14_000)).isFalse();
  }

  @Test
  void aWindowWaitsWithTheFilesWhileDraftsLagAndItsTextIsStillLive() {
    SpeechSegment window =
        SpeechSegment.newBuilder(segment(1)).setReplaces(new ReplacedStretch(0L, 160L, 1)).build();
    lag.observe(0, Long.MAX_VALUE / 2);
    List<SpeechSegment> passedOn;
    try (StageRig live = rig(Lane.LIVE, this::fragileRecogniser)) {
      live.send(Lane.LIVE.features(), window);
      passedOn = live.take(Lane.BULK.features(), SpeechSegment.class);
      assertThat(live.takeRaw(Lane.LIVE.transcripts())).isEmpty();
    }
    assertThat(passedOn).containsExactly(window);

    try (StageRig bulk = rig(this::fragileRecogniser)) {
      bulk.send(Lane.BULK.features(), window);
      assertThat(bulk.takeRaw(Lane.LIVE.transcripts())).hasSize(1);
      assertThat(transcripts(bulk)).isEmpty();
    }
  }

  private Recogniser fragileRecogniser(SpeechModel model, Preset preset, Language language) {
    recognisersMade++;
    return segment -> {
      if (segment.frames().values()[0] == POISON) {
        throw new IndexOutOfBoundsException("out of bounds");
      }
      return new Recognition(List.of(HELLO), List.of(YELLOW));
    };
  }

  private StageRig rig(Recognisers.Factory factory) {
    return rig(Lane.BULK, factory);
  }

  private StageRig rig(Lane lane, Recognisers.Factory factory) {
    return new StageRig(
        folder, 1, shared -> DecodeStage.topology(lane, shared, new Recognisers(factory), lag));
  }

  private static SpeechSegment segment(float value) {
    return new SpeechSegment(
        "talk",
        0L,
        1,
        new SegmentSpan(0, 0L, 0L, 160L, 0L),
        GaussianModel.bundled().id(),
        "default",
        SpeechRecords.write(new Frames(1, new float[] {value})),
        null,
        null,
        false,
        null,
        false);
  }

  private static List<Transcript> transcripts(StageRig rig) {
    return rig.take(Lane.BULK.transcripts(), TranscriptRecord.class).stream()
        .map(record -> (Transcript) record.getBody())
        .toList();
  }
}

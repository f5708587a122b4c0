package io.earshot.pipeline.refine;

import static org.assertj.core.api.Assertions.assertThat;

import io.earshot.archive.Track;
import io.earshot.catalog.Catalog;
import io.earshot.catalog.Erasures;
import io.earshot.schemas.ErasureCause;
import io.earshot.schemas.SegmentSpan;
import io.earshot.schemas.TimedToken;
import io.earshot.schemas.TimedWord;
import io.earshot.schemas.Transcript;
import io.earshot.search.lattice.Stretch;
import io.earshot.speech.Preset;
import io.earshot.speech.Segment;
import io.earshot.speech.model.SpeechModels;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StretchPlannerTest {
  private static final Track TRACK = new Track("talk", 0, 1);
  private static final long SECOND = Segment.SAMPLE_RATE;
  private static final Predicate<Transcript> IS_NEW = one -> one.getModel().equals("new");

  @Test
  void stretchesTakeEachOldSegmentWholeAndOnce() {
    var random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      List<Transcript> all = new ArrayList<>();
      long end = 0;
      for (int i = 0; i < 150; i++) {
        long start = end + (random.nextInt(40) == 0 ? 400 * SECOND : random.nextInt(3) * SECOND);
        long previous = end;
        end = start + 1 + random.nextInt(20 * Segment.SAMPLE_RATE);
        all.add(
            segment(
                previous, start, end, trial % 2 == 1 && random.nextInt(9) == 0 ? "new" : "old"));
      }
      var range = new Stretch(random.nextLong(end / 3), end / 2 + random.nextLong(end));

      List<StoredStretch> stretches = plan(all, range, true);

      assertThat(stretches.stream().flatMap(one -> one.old().stream()))
          .containsExactlyElementsOf(
              all.stream()
                  .filter(IS_NEW.negate().and(one -> Catalog.owned(one).overlaps(range)))
                  .toList());
      long reached = range.start();
      for (StoredStretch stretch : stretches) {
        Stretch owned = stretch.owned();
        assertThat(owned.end() - owned.start()).isBetween(1L, Catalog.MAX_REVISED_SAMPLES);
        assertThat(stretch.old())
            .map(Catalog::owned)
            .allMatch(old -> old.within(owned).equals(old));
        if (trial % 2 == 0) {
          assertThat(owned.start()).as("silence is heard too").isLessThanOrEqualTo(reached);
        }
        reached = owned.end();
      }
    }
  }

  @Test
  void aLongStretchEndsAtTheLongestPauseAndHearsPastOtherCuts() {
    List<Transcript> all = new ArrayList<>();
    for (long at = 0; at < 400; at += 10) {
      Transcript one = segment(at * SECOND, at * SECOND, (at + 10) * SECOND, "old");
      one.getSpan().setFirstSample(at == 150 ? at * SECOND : Math.max(0, at * SECOND - 7200));
      all.add(one);
    }

    assertThat(plan(all, new Stretch(0, 400 * SECOND), true))
        .map(StoredStretch::heard)
        .containsExactly(
            new Stretch(0, 150 * SECOND),
            new Stretch(150 * SECOND, 330 * SECOND + SECOND / 2),
            new Stretch(330 * SECOND - SECOND / 2, 400 * SECOND + SECOND / 2));
  }

  @Test
  void audioThatTheFirstPassHasYetToDecodeIsLeftToIt() {
    List<Transcript> all =
        List.of(segment(0, 10, 20, "old"), segment(30, 35, 40, "old"), segment(40, 40, 50, "old"));

    assertThat(plan(all, Stretch.ALL, false))
        .map(StoredStretch::owned)
        .containsExactly(new Stretch(0, 20), new Stretch(30, 50));
    assertThat(new StretchPlanner(TRACK, all).around(35, 1000, one -> true))
        .map(StoredStretch::owned)
        .hasValue(new Stretch(35, 50));
    assertThat(new StretchPlanner(TRACK, all).around(35, 14, one -> true))
        .map(StoredStretch::owned)
        .hasValue(new Stretch(35, 40));
  }

  @Test
  void speechThatIsNoLongerFoundLeavesATranscriptWithoutWords() {
    List<Transcript> all = List.of(segment(5, 10, 20, "old"), segment(20, 30, 40, "old"));
    StoredStretch stretch = plan(all, new Stretch(10, 50), true).get(0);
    var choice = new RecogniserChoice(SpeechModels.standard(), Preset.FAST, null);

    assertThat(Reviser.linked(stretch, List.of(), choice))
        .map(Transcript::getSpan)
        .containsExactly(new SegmentSpan(0, 30L, 30L, 40L, 5L));
  }

  @Test
  void aMaskKeepsItsMarkerWhenItsStretchIsDecodedAgain() {
    Transcript old = segment(0, 10, 40, "old");
    old.setWords(List.of(new TimedWord("four", "", 18L, 28L, 1f)));
    var masks =
        new Erasures(List.of(new Erasures.Part(new Stretch(20, 30), 0, ErasureCause.redaction)));
    masks.removeWords(old);
    StoredStretch stretch = plan(List.of(old), new Stretch(0, 50), true).get(0);
    var choice = new RecogniserChoice(SpeechModels.standard(), Preset.FAST, null);
    List<Transcript> heard = List.of(segment(0, 10, 20, "new"), segment(20, 30, 40, "new"));

    List<Transcript> all = Reviser.withMarkers(stretch, heard, masks, choice);

    assertThat(all).map(one -> one.getSpan().getOwnedStart()).containsExactly(10L, 20L, 30L);
    assertThat(all.get(1).getTokens())
        .containsExactly(new TimedToken("[redacted]", 20L, 28L, null));
  }

  private static List<StoredStretch> plan(List<Transcript> all, Stretch range, boolean isIndexed) {
    List<StoredStretch> stretches = new ArrayList<>();
    for (long at = range.start(); at < range.end(); ) {
      StretchPlanner.Move move =
          new StretchPlanner(TRACK, all).next(at, range.end(), isIndexed, IS_NEW);
      assertThat(move.end()).isGreaterThan(at);
      Stream.ofNullable(move.stretch()).forEach(stretches::add);
      at = move.end();
    }
    return stretches;
  }

  private static Transcript segment(long previousEnd, long start, long end, String model) {
    return Transcript.newBuilder()
        .setSpan(new SegmentSpan(0, start, start, end, previousEnd))
        .setModel(model)
        .setPreset("default")
        .build();
  }
}

package io.earshot.loadtests.support;

import io.earshot.catalog.Catalog;
import io.earshot.language.Language;
import io.earshot.language.lm.LanguageModel;
import io.earshot.schemas.ChannelOpened;
import io.earshot.schemas.Hearing;
import io.earshot.schemas.RecordingState;
import io.earshot.search.index.IndexWriter;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.speech.Recognition;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.gaussian.GaussianModel;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Makes up the transcripts of stereo calls, and writes them straight to a partition's store. Apart
 * from the phrases that rules ask for, their words are drawn from the language model.
 */
public final class SyntheticCalls {
  public static final int AGENTS = 200;
  public static final int WEEKS = 5;

  private static final Instant FIRST_MONDAY = Instant.parse("2025-03-03T00:00:00Z");
  private static final int TEXT_WORDS = 500_000;
  private static final int TURN_WORDS = 25;
  private static final long TURN_SAMPLES = 12L * Segment.SAMPLE_RATE;
  private static final long PHONE_SAMPLES = Segment.SAMPLE_RATE / 12;
  private static final ProfileKey PROFILE =
      new ProfileKey(SyntheticArchive.MODEL, "", Language.ENGLISH);

  private final GaussianModel model = GaussianModel.bundled();
  private final SplittableRandom random = new SplittableRandom(1);
  private final List<String> text = new ArrayList<>();
  private final Catalog catalog;

  public SyntheticCalls(Catalog catalog) {
    this.catalog = catalog;
    var sampler = new WordSampler(model);
    for (int older = LanguageModel.NONE, last = LanguageModel.NONE; text.size() < TEXT_WORDS; ) {
      int next = sampler.next(older, last, random);
      text.add(model.languageModel().words().get(next));
      older = last;
      last = next;
    }
  }

  /** Adds a call whose sides take turns, and returns whether it lacks the notice. */
  public boolean add(int number, int turns) {
    String id = "/calls/%06d.wav".formatted(number);
    boolean hasNotice = random.nextInt(10) > 0;
    var writer = new IndexWriter(catalog.postings());
    for (int turn = 0; turn < turns; turn++) {
      String opening = "";
      if (turn == 0 && hasNotice) {
        String verb = random.nextInt(10) > 0 ? "may" : "will";
        opening = "hello this call " + verb + " be recorded for quality and training purposes";
        opening += random.nextInt(4) == 0 ? " you have the right to cancel" : "";
      } else if (turn == 1 && random.nextInt(5) == 0) {
        opening = "i would like a refund";
      }
      long start = turn * TURN_SAMPLES;
      writer.add(
          new Place(id, 1, 1 + turn % 2, start, start + TURN_SAMPLES),
          PROFILE,
          model.language(),
          new Recognition(words(opening, start), List.of()));
    }
    catalog.save(id, state(turns));
    return !hasNotice;
  }

  private List<Word> words(String opening, long start) {
    List<String> said =
        new ArrayList<>(opening.isEmpty() ? List.of() : List.of(opening.split(" ")));
    int from = random.nextInt(TEXT_WORDS - TURN_WORDS);
    said.addAll(text.subList(from, from + TURN_WORDS - said.size()));
    List<Word> words = new ArrayList<>();
    long at = start;
    for (String word : said) {
      String phones = model.lexicon().pronunciations(word).get(0);
      long end = at + PHONE_SAMPLES * phones.split(" ").length;
      words.add(new Word(word, phones, at, end, (float) random.nextDouble(0.7, 1)));
      at = end;
    }
    return words;
  }

  private RecordingState state(int turns) {
    var description =
        ChannelOpened.newBuilder()
            .setChannels(2)
            .setChannelChoice("split")
            .setRoles(List.of("agent", "customer"))
            .setRecordedAt(
                FIRST_MONDAY.plusSeconds(random.nextLong(Duration.ofDays(7L * WEEKS).toSeconds())))
            .setLabels(Map.of("agent", "agent " + random.nextInt(AGENTS), "queue", "sales"));
    return RecordingState.newBuilder()
        .setGeneration(1)
        .setDescription(description.build())
        .setChannelsClosed(2)
        .setSegmentsExpected(turns)
        .setSegmentsDone(turns)
        .setSamples(turns * TURN_SAMPLES)
        .setHearings(
            List.of(
                new Hearing(
                    PROFILE.model(), "", (long) turns, Language.ENGLISH, turns * TURN_SAMPLES)))
        .build();
  }
}

package io.earshot.search;

import io.earshot.language.Language;
import io.earshot.language.lm.LanguageModel;
import io.earshot.search.index.Excerpt;
import io.earshot.search.lattice.Lattice;
import io.earshot.search.lattice.Place;
import io.earshot.search.lattice.ProfileKey;
import io.earshot.search.lattice.Stretch;
import io.earshot.search.scoring.Verification;
import io.earshot.speech.Preset;
import io.earshot.speech.Segment;
import io.earshot.speech.model.TrainedFile;
import io.earshot.speech.whisper.HeardWindow;
import io.earshot.speech.whisper.PublishedWhisper;
import io.earshot.speech.whisper.WhisperModel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The second pass: has Whisper hear the audio around a hit, searches what it heard, and asks it how
 * likely the query's own tokens are at that place. Thread-safe.
 */
public final class Verifier {
  /** A hit with a lower score is too seldom right to be worth verifying. */
  public static final double MIN_SCORE = 0.005;

  /** The minimum context on each side of a hit, in samples. */
  private static final int MARGIN = Segment.SAMPLE_RATE;

  /** Windows start and end on multiples of this, so that hits near each other share one. */
  private static final int GRID = Segment.SAMPLE_RATE * 4 / 5;

  private static final int MAX_SPELLINGS = 3;

  /** Words in small letters or a script without case, which phones between slashes are not. */
  private static final Pattern SPELT = Pattern.compile("[\\p{Ll}\\p{Lo}\\p{Lm}\\p{M}\\d' .-]+");

  /** The model's output for a window. It does not depend on the query, so it can be cached. */
  public static final class DecodedWindow {
    private final HeardWindow heard;
    private final Excerpt words;
    private final Language language;

    private DecodedWindow(HeardWindow heard, Excerpt words, Language language) {
      this.heard = heard;
      this.words = words;
      this.language = language;
    }

    /** About how much memory it holds. */
    public int bytes() {
      return heard.bytes();
    }
  }

  private final Searcher searcher;
  private final ScoringProfiles profiles;

  Verifier(Searcher searcher, ScoringProfiles profiles) {
    this.searcher = searcher;
    this.profiles = profiles;
  }

  /** The model that verifies. */
  public static WhisperModel model() {
    return PublishedWhisper.BASE.model();
  }

  /**
   * The profile of the weights for a first pass's hits. A second hearing says more after the
   * Gaussian model or the light pass than after Whisper or a transcript, which it mostly repeats.
   */
  public static String weightsFor(String firstPassProfile) {
    if (firstPassProfile.equals(WhisperModel.FUSED_PROFILE)) {
      return firstPassProfile;
    }
    return Set.of(WhisperModel.PROFILE, WhisperModel.LARGER_PROFILE, TrainedFile.IMPORTED_PROFILE)
            .contains(firstPassProfile)
        ? WhisperModel.PROFILE
        : TrainedFile.DEFAULT_PROFILE;
  }

  /** The audio that a hit's verification needs. */
  public static Stretch windowOf(Hit hit) {
    return new Stretch(
        Math.max(0, hit.start() - MARGIN) / GRID * GRID,
        (hit.end() + MARGIN + GRID - 1) / GRID * GRID);
  }

  /** Runs the model on a window's samples, which is nearly all of the cost. */
  public DecodedWindow decode(Language language, long firstSample, short[] samples) {
    var heard = new HeardWindow(model(), language, firstSample, samples);
    var place = new Place("", 0, 1, firstSample, firstSample + samples.length);
    var key = new ProfileKey(model().id(), Preset.nameOf(Preset.DEFAULT), language.key());
    Lattice words = Lattice.of(key, language, heard.recognition());
    return new DecodedWindow(heard, new Excerpt(Map.of(place, words)), language);
  }

  /**
   * The probability that a hit of this phrase is right, by both passes.
   *
   * @param firstPass what made the transcript that it was found in
   */
  public double score(Query phrase, Hit hit, ProfileKey firstPass, DecodedWindow window) {
    Verification.Evidence evidence = evidence(phrase, hit, window);
    double whole =
        Verification.FILE
            .of(profiles.chosen().model(), weightsFor(profiles.profileOf(firstPass)))
            .probability(evidence);
    // A sentence that is heard again with a word or two changed has still been said.
    return phrase.isSentence() ? Math.max(whole, evidence.byPhones()) : whole;
  }

  /** The features that {@link #score} weighs. */
  public Verification.Evidence evidence(Query phrase, Hit hit, DecodedWindow window) {
    List<Hit> heard;
    synchronized (window) {
      // An excerpt builds its postings when first asked.
      heard = searcher.searchAll(phrase, window.words, 0);
    }
    double byPhones =
        heard.stream()
            .filter(other -> other.start() < hit.end() && other.end() > hit.start())
            .mapToDouble(Hit::score)
            .max()
            .orElse(0);
    List<String> spoken =
        phrase.variants().stream()
            .map(Query.Variant::words)
            .filter(words -> SPELT.matcher(words).matches())
            .distinct()
            .limit(MAX_SPELLINGS)
            .toList();
    if (spoken.isEmpty()) {
      return new Verification.Evidence(hit.score(), byPhones, 0, 0, 0, false);
    }
    boolean isEnglish = window.language.letters() == null;
    // The query as it was typed has the accents, capitals and digits that Whisper writes.
    String typed = phrase.text().replace("\"", "").strip();
    List<String> spellings =
        Stream.concat(Stream.of(typed), isEnglish ? spoken.stream() : Stream.empty())
            .distinct()
            .toList();
    HeardWindow.Likelihood likelihood = window.heard.likelihood(spellings, hit.start(), hit.end());
    return new Verification.Evidence(
        hit.score(),
        byPhones,
        likelihood.shortfall(),
        likelihood.surprise(),
        spoken.stream().mapToInt(String::length).min().orElseThrow(),
        isEnglish && spoken.stream().noneMatch(words -> isKnown(words, window.language)));
  }

  private static boolean isKnown(String words, Language language) {
    return Arrays.stream(words.split(" "))
        .allMatch(word -> language.languageModel().wordId(word) != LanguageModel.NONE);
  }
}

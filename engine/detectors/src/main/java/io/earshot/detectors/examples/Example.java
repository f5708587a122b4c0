package io.earshot.detectors.examples;

import io.earshot.detectors.Clip;
import io.earshot.detectors.Listener;
import io.earshot.detectors.templates.Sounds;
import io.earshot.detectors.templates.Template;
import io.earshot.detectors.units.Units;
import io.earshot.search.query.QueryException;
import io.earshot.search.query.QueryParser;
import io.earshot.speech.Recognition;
import io.earshot.speech.Word;
import io.earshot.speech.decoder.WordLattice;
import io.earshot.speech.model.Model;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A clip as a search sees it.
 *
 * @param guesses the phones that it may hold, as queries
 */
public record Example(List<Guess> guesses, Template template) {
  private static final int OF_WORDS = 5;
  private static final int OF_UNITS = 5;
  private static final int LEAST_PHONES = 2;

  /** Below 1, since a decoder is too sure of a clip without its context. */
  private static final double TRUST = 0.5;

  /** A query, and its probability among those of its decoder. */
  public record Guess(String query, int phones, double share) {}

  /**
   * Decodes a clip into words and, if the model has the phones for them, into units.
   *
   * @throws QueryException if no speech is heard in it, or too much
   */
  public static Example of(Model model, Listener listener, Clip clip) {
    Recognition words = listener.turnTo(model.framesOf(clip.samples())).hearWords();
    Map<String, Guess> guesses = new LinkedHashMap<>();
    add(listener.words().lattice().best(4 * OF_WORDS), OF_WORDS, guesses);
    List<Word> heard = new ArrayList<>(words.words());
    if (Units.FILE.of(model).suit(model)) {
      heard.addAll(listener.hearUnits().words());
      add(listener.units().lattice().best(4 * OF_UNITS), OF_UNITS, guesses);
    }
    if (guesses.isEmpty() || heard.isEmpty()) {
      throw new QueryException(
          "No speech is heard in the clip: give one in which a word or a phrase is said clearly");
    } else if (guesses.values().stream().anyMatch(guess -> guess.phones > QueryParser.MAX_PHONES)) {
      throw new QueryException("The clip holds too much speech: cut it to about 30 words");
    }
    Sounds spoken =
        Likeness.between(
            listener.sounds(),
            heard.stream().mapToLong(Word::start).min().orElseThrow(),
            heard.stream().mapToLong(Word::end).max().orElseThrow());
    return new Example(List.copyOf(guesses.values()), new Template(spoken));
  }

  private static void add(List<WordLattice.Sentence> paths, int most, Map<String, Guess> guesses) {
    Map<String, Double> byPhones = new LinkedHashMap<>();
    for (WordLattice.Sentence path : paths) {
      String phones =
          path.words().stream().map(WordLattice.Link::phones).collect(Collectors.joining(" "));
      if (phones.split(" ").length >= LEAST_PHONES
          && (byPhones.size() < most || byPhones.containsKey(phones))) {
        byPhones.merge(
            phones, Math.exp(TRUST * (path.score() - paths.get(0).score())), Double::sum);
      }
    }
    double total = byPhones.values().stream().mapToDouble(Double::doubleValue).sum();
    byPhones.forEach(
        (phones, weight) ->
            guesses.merge(
                phones,
                new Guess("/" + phones + "/", phones.split(" ").length, weight / total),
                (a, b) -> new Guess(a.query, a.phones, a.share + b.share)));
  }
}

package io.earshot.speech.whisper.decoding;

import io.earshot.speech.whisper.network.TokenTree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The probability of each word of a text, and the other words that its competing tokens lead to. A
 * competing token is followed greedily until it meets the text again. All are followed at once, so
 * a segment's alternatives take only a few steps of the decoder.
 */
final class WordChoices {
  private static final int MAX_BRANCHES = 48;
  private static final int MAX_BRANCH_TOKENS = 8;
  private static final int MAX_BRANCH_WORDS = 3;

  /** Other text for the words from {@code first} to {@code last}. */
  record Alternative(int first, int last, String text, double probability) {}

  private final List<ChosenToken> text;
  private final List<WrittenWord> words;
  private final TokenTable table;
  private final String language;
  private final double[] probabilities;
  private final List<Branch> branches = new ArrayList<>();

  WordChoices(List<ChosenToken> text, List<WrittenWord> words, TokenTable table, String language) {
    this.text = text;
    this.words = words;
    this.table = table;
    this.language = language;
    probabilities = IntStream.range(0, words.size()).mapToDouble(this::weigh).toArray();
  }

  /** The probability of a word's letters, whatever their case and the punctuation around them. */
  double probability(int word) {
    return probabilities[word];
  }

  /** Follows the competing tokens that have at least this probability. */
  List<Alternative> alternatives(TokenTree tree, double minProbability) {
    List<Branch> followed =
        branches.stream()
            .filter(branch -> branch.probability >= minProbability)
            .sorted(Comparator.comparingDouble(branch -> -branch.probability))
            .limit(MAX_BRANCHES)
            .toList();
    List<Branch> open = followed;
    while (!(open = open.stream().filter(Branch::isOpen).toList()).isEmpty()) {
      List<Choice> choices =
          TextSearch.choicesAfter(tree, table, open.stream().map(branch -> branch.last).toList());
      for (int i = 0; i < choices.size(); i++) {
        open.get(i).follow(choices.get(i));
      }
    }
    return followed.stream().flatMap(branch -> Stream.ofNullable(branch.found)).toList();
  }

  private double weigh(int word) {
    int first = words.get(word).firstLetters(text, table);
    int end = words.get(word).endOfLetters(text, table);
    double probability = 1;
    for (int i = first; i < end; i++) {
      ChosenToken chosen = text.get(i);
      // Punctuation in place of a word's first token would only put the word off.
      double rest = i == first ? Math.max(0.1, 1 - chosen.choice().probability(table::isMark)) : 1;
      branch(word, first, i, probability / rest, other -> !table.areAlike(other, chosen.token()));
      probability *=
          Math.min(
              1,
              chosen.choice().probability(other -> table.areAlike(other, chosen.token())) / rest);
    }
    branch(word, first, end, probability, this::goesOn);
    return probability * (1 - text.get(end).choice().probability(this::goesOn));
  }

  private boolean goesOn(int token) {
    return !table.isMark(token) && !table.beginsWord(token, language);
  }

  private void branch(int word, int first, int at, double before, IntPredicate competes) {
    Choice choice = text.get(at).choice();
    List<Integer> taken = new ArrayList<>();
    for (Choice.Option option : choice.options()) {
      int token = option.token();
      // At a word's start, a token that goes on belongs to the word before.
      boolean isOwn = at > first || word == 0 || first > words.get(word).from() || !goesOn(token);
      if (competes.test(token)
          && isOwn
          && !table.isMark(token)
          && taken.stream().noneMatch(other -> table.areAlike(other, token))) {
        taken.add(token);
        double probability = before * choice.probability(other -> table.areAlike(other, token));
        branches.add(new Branch(word, first, at, new ChosenToken(token, choice), probability));
      }
    }
  }

  private final class Branch {
    private final int word;
    private final List<Integer> tokens = new ArrayList<>();
    private double probability;
    private ChosenToken last;
    private int added = 1;
    private int wordsEnded;
    private boolean isDone;

    /** The first word alone, until the branch meets the text. */
    private @Nullable Alternative found;

    Branch(int word, int first, int at, ChosenToken last, double probability) {
      this.word = word;
      this.last = last;
      this.probability = probability;
      text.subList(first, at).forEach(chosen -> tokens.add(chosen.token()));
      tokens.add(last.token());
    }

    boolean isOpen() {
      return !isDone && added <= MAX_BRANCH_TOKENS && last.choice().after().hasRoom();
    }

    void follow(Choice choice) {
      int next = choice.options().get(0).token();
      if (goesOn(next)) {
        probability *= choice.options().get(0).probability();
      } else {
        double ends = 1 - choice.probability(WordChoices.this::goesOn);
        OptionalInt met = lastWordBefore(next);
        if (met.isPresent() || found == null) {
          String written = table.text(tokens.stream().mapToInt(token -> token));
          found = new Alternative(word, met.orElse(word), written, Math.min(1, probability * ends));
        }
        isDone = met.isPresent() || table.isMark(next) || ++wordsEnded == MAX_BRANCH_WORDS;
        probability *= choice.options().get(0).probability();
      }
      tokens.add(next);
      last = new ChosenToken(next, choice);
      added++;
    }

    /** The nearest word of the text that this token follows, or else punctuation as it is. */
    private OptionalInt lastWordBefore(int next) {
      return IntStream.range(word, Math.min(words.size(), word + MAX_BRANCH_WORDS))
          .filter(
              other -> {
                int after = text.get(words.get(other).endOfLetters(text, table)).token();
                return table.isMark(next)
                    ? table.isMark(after)
                    : table.areAlike(next, text.get(words.get(other).to()).token());
              })
          .findFirst();
    }
  }
}

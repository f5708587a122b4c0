package io.earshot.speech.whisper.decoding;

import io.earshot.speech.Word;
import io.earshot.speech.whisper.network.TokenTree;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Steps the decoder along one text, and takes a {@link TokenDraft}'s guesses along in each step.
 */
final class DraftedSteps {
  private record Guess(int token, TokenTree.Node node, TokenTree.Prediction prediction) {}

  private final TokenTree tree;
  private final TokenTable table;
  private final TokenDraft draft;
  private final boolean isDrafting;

  /** The guesses of the last step that the text has not reached yet. */
  private final Deque<Guess> ahead = new ArrayDeque<>();

  /** Takes the light pass's words; with none, it goes a token at a time. */
  DraftedSteps(TokenTree tree, TokenTable table, List<Word> words) {
    this.tree = tree;
    this.table = table;
    draft = new TokenDraft(words, table);
    isDrafting = !words.isEmpty();
  }

  /** What follows the prompt. */
  Choice first(List<TokenTree.Node> prompt) {
    return step(prompt, isDrafting ? draft.first() : List.of());
  }

  /** What follows the text's next token. */
  Choice after(ChosenToken chosen) {
    List<Integer> guesses = isDrafting ? draft.after(chosen.token()) : List.of();
    Guess guess = ahead.poll();
    if (guess != null && guess.token == chosen.token()) {
      return Choice.of(guess.node, guess.prediction, table);
    }
    return step(List.of(chosen.choice().after().child(chosen.token())), guesses);
  }

  private Choice step(List<TokenTree.Node> known, List<Integer> guesses) {
    List<TokenTree.Node> nodes = new ArrayList<>(known);
    for (int i = 0; i < guesses.size() && nodes.get(nodes.size() - 1).hasRoom(); i++) {
      nodes.add(nodes.get(nodes.size() - 1).child(guesses.get(i)));
    }
    List<TokenTree.Prediction> predictions = tree.step(nodes);
    ahead.clear();
    for (int i = known.size(); i < nodes.size(); i++) {
      ahead.add(new Guess(guesses.get(i - known.size()), nodes.get(i), predictions.get(i)));
    }
    return Choice.of(nodes.get(known.size() - 1), predictions.get(known.size() - 1), table);
  }
}

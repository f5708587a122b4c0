package io.earshot.speech.whisper.decoding;

import io.earshot.speech.Word;
import io.earshot.speech.whisper.network.TokenTree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Beam search for the likeliest text. With a width of one it is greedy, and follows a draft. */
record TextSearch(TokenTree tree, TokenTable table, int width) {
  /** A text this much less likely than the best, in natural log units, is dropped. */
  private static final double BEAM = 3;

  /** A text that ends in so many repeats, of at least so many tokens in all, is in a loop. */
  private static final int LOOP_REPEATS = 4;

  private static final int LOOP_TOKENS = 24;

  private record Text(List<ChosenToken> tokens, double logProbability) {
    ChosenToken last() {
      return tokens.get(tokens.size() - 1);
    }

    Text with(Choice choice, Choice.Option option) {
      List<ChosenToken> longer = new ArrayList<>(tokens);
      longer.add(new ChosenToken(option.token(), choice));
      return new Text(longer, logProbability + StrictMath.log(option.probability()));
    }
  }

  /**
   * The best text, whose last token is the end. A loop is cut back to its first round, and a text
   * that outgrows {@code maxTokens} is cut there.
   */
  List<ChosenToken> best(List<TokenTree.Node> prompt, List<Word> draft, int maxTokens) {
    var drafted = new DraftedSteps(tree, table, width == 1 ? draft : List.of());
    List<Text> texts = List.of(new Text(List.of(), 0));
    List<Choice> choices = List.of(drafted.first(prompt));
    while (true) {
      List<Text> longer = extended(texts, choices);
      Text best = longer.get(0);
      int length = best.tokens.size();
      int kept = lengthWithoutLoop(best.tokens);
      if (best.last().token() == table.end()) {
        return best.tokens;
      }
      if (kept < length || length > maxTokens || !best.last().choice().after().child(0).hasRoom()) {
        return endedAt(best.tokens, Math.min(kept, length - 1));
      }
      // An ending counts only when nothing is likelier, since short texts would win otherwise.
      texts =
          longer.stream()
              .filter(text -> text.last().token() != table.end())
              .filter(text -> text.logProbability > best.logProbability - BEAM)
              .limit(width)
              .toList();
      choices =
          width == 1
              ? List.of(drafted.after(best.last()))
              : choicesAfter(tree, table, texts.stream().map(Text::last).toList());
    }
  }

  /** One step of the decoder, for what follows each of these tokens. */
  static List<Choice> choicesAfter(TokenTree tree, TokenTable table, List<ChosenToken> tokens) {
    List<TokenTree.Node> nodes =
        tokens.stream().map(each -> each.choice().after().child(each.token())).toList();
    List<TokenTree.Prediction> predictions = tree.step(nodes);
    return IntStream.range(0, nodes.size())
        .mapToObj(i -> Choice.of(nodes.get(i), predictions.get(i), table))
        .toList();
  }

  private List<Text> extended(List<Text> texts, List<Choice> choices) {
    List<Text> longer = new ArrayList<>();
    for (int i = 0; i < texts.size(); i++) {
      for (Choice.Option option : choices.get(i).options().subList(0, width + 1)) {
        longer.add(texts.get(i).with(choices.get(i), option));
      }
    }
    // No text is empty: whether there was speech at all is judged afterwards.
    longer.removeIf(text -> text.tokens.size() == 1 && text.last().token() == table.end());
    longer.sort(Comparator.comparingDouble(text -> -text.logProbability));
    return longer;
  }

  private List<ChosenToken> endedAt(List<ChosenToken> tokens, int length) {
    List<ChosenToken> ended = new ArrayList<>(tokens.subList(0, length));
    ended.add(new ChosenToken(table.end(), tokens.get(length).choice()));
    return ended;
  }

  private static int lengthWithoutLoop(List<ChosenToken> tokens) {
    return lengthWithoutLoop(tokens.stream().mapToInt(ChosenToken::token).toArray());
  }

  static int lengthWithoutLoop(int[] tokens) {
    for (int period = 1; period * LOOP_REPEATS <= tokens.length; period++) {
      int start = tokens.length - period;
      while (start > 0 && tokens[start - 1] == tokens[start - 1 + period]) {
        start--;
      }
      if (tokens.length - start >= Math.max(LOOP_TOKENS, period * LOOP_REPEATS)) {
        return start + period;
      }
    }
    return tokens.length;
  }
}

package io.earshot.speech.whisper.decoding;

import io.earshot.language.Language;
import io.earshot.speech.Preset;
import io.earshot.speech.Segment;
import io.earshot.speech.Word;
import io.earshot.speech.transcript.Passage;
import io.earshot.speech.whisper.network.EncodedAudio;
import io.earshot.speech.whisper.network.TokenTree;
import io.earshot.speech.whisper.network.WhisperConfig;
import io.earshot.speech.whisper.network.WhisperNetwork;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Decodes one encoded stretch of audio: its language, its text, and how likely other text is. */
public final class WindowDecoder implements AutoCloseable {
  /** Fast speech has about 7 tokens a second in English, and three times that in some scripts. */
  private static final int MAX_TOKENS_A_SECOND = 25;

  private static final int MIN_TOKEN_LIMIT = 12;

  /**
   * How hard to search.
   *
   * @param beams the texts that are kept at each step
   * @param minAlternative the least probability of an alternative; above 1 for none
   */
  public record Breadth(int beams, double minAlternative) {
    /** A preset's. */
    public static Breadth of(Preset preset) {
      return switch (preset) {
        case FAST -> new Breadth(1, 0.2);
        case DEFAULT, CAREFUL -> new Breadth(1, 0.03);
        case ACCURATE -> new Breadth(4, 0.015);
      };
    }
  }

  private final WhisperConfig config;
  private final TokenTable table;
  private final EncodedAudio audio;
  private final TokenTree tree;
  private final TokenTree.Node start;
  private final TokenTree.Prediction afterStart;

  /** Takes the language that is expected. That only decides which graph is loaded. */
  public WindowDecoder(
      WhisperNetwork network, TokenTable table, EncodedAudio audio, String expected) {
    this.table = table;
    this.audio = audio;
    config = network.config();
    tree = network.newTree(audio);
    tree.predictOnlyEnglish(Language.matches(expected, Language.ENGLISH));
    start = TokenTree.Node.root(config.special().start());
    // In a step of its own, since its large activations would set the 8-bit scale for the others.
    afterStart = tree.step(List.of(start)).get(0);
  }

  /** The log probability of each of the model's languages, in the order of its configuration. */
  public float[] languageLogProbabilities() {
    float[] logs = new float[config.languages().size()];
    double sum = 0;
    int i = 0;
    for (int token : config.languages().values()) {
      logs[i] = afterStart.logProbability(token);
      sum += StrictMath.exp(logs[i++]);
    }
    for (i = 0; i < logs.length; i++) {
      logs[i] -= (float) StrictMath.log(sum);
    }
    return logs;
  }

  /** Whisper's probability that the audio holds no speech. */
  public double noSpeech() {
    return StrictMath.exp(afterStart.logProbability(config.special().noSpeech()));
  }

  /**
   * The likeliest text in a language.
   *
   * @param draft English words that it is likely to have, which only make it faster; may be empty
   */
  public WindowText decode(String language, Breadth breadth, Loudness loudness, List<Word> draft) {
    tree.predictOnlyEnglish(language.equals(Language.ENGLISH));
    int limit =
        MIN_TOKEN_LIMIT
            + MAX_TOKENS_A_SECOND * audio.positions() * EncodedAudio.SHIFT / Segment.SAMPLE_RATE;
    List<ChosenToken> text =
        new TextSearch(tree, table, breadth.beams).best(prompt(language), draft, limit);
    List<WrittenWord> words = WrittenWord.of(text, table, language);
    var choices = new WordChoices(text, words, table, language);
    var times = new WordTimes(text, words, table, loudness, config.width());
    List<Passage> timed = new ArrayList<>();
    for (WrittenWord word : words) {
      int w = timed.size();
      String written =
          table.text(text.subList(word.from(), word.to()).stream().mapToInt(ChosenToken::token));
      timed.add(
          new Passage(
              times.start(w), times.end(w), written.strip(), (float) choices.probability(w)));
    }
    List<Passage> alternatives =
        choices.alternatives(tree, breadth.minAlternative).stream()
            .map(
                other ->
                    new Passage(
                        timed.get(other.first()).start(),
                        timed.get(other.last()).end(),
                        other.text().strip(),
                        (float) other.probability()))
            .toList();
    double mean =
        text.stream()
            .mapToDouble(each -> StrictMath.log(Math.max(1e-4, each.probability())))
            .average()
            .orElseThrow();
    int index = List.copyOf(config.languages().keySet()).indexOf(language);
    double ofLanguage = index < 0 ? 0 : StrictMath.exp(languageLogProbabilities()[index]);
    return new WindowText(language, timed, alternatives, noSpeech(), ofLanguage, mean);
  }

  /**
   * The log probability of each token of some texts, all in one step.
   *
   * @param texts each as Whisper would write it from the audio's start
   */
  public List<float[]> logProbabilities(String language, List<int[]> texts) {
    tree.predictOnlyEnglish(false);
    List<TokenTree.Node> nodes = new ArrayList<>(prompt(language));
    int root = nodes.size() - 1;
    Map<List<Integer>, Integer> children = new HashMap<>();
    List<int[]> rows = new ArrayList<>();
    for (int[] text : texts) {
      int[] own = new int[text.length];
      for (int i = 0; i < text.length; i++) {
        own[i] =
            i == 0
                ? root
                : children.computeIfAbsent(
                    List.of(own[i - 1], text[i - 1]),
                    edge -> {
                      nodes.add(nodes.get(edge.get(0)).child(edge.get(1)));
                      return nodes.size() - 1;
                    });
      }
      rows.add(own);
    }
    List<TokenTree.Prediction> predictions = tree.step(nodes);
    List<float[]> all = new ArrayList<>();
    for (int t = 0; t < texts.size(); t++) {
      float[] logs = new float[texts.get(t).length];
      for (int i = 0; i < logs.length; i++) {
        logs[i] = predictions.get(rows.get(t)[i]).logProbability(texts.get(t)[i]);
      }
      all.add(logs);
    }
    return all;
  }

  private List<TokenTree.Node> prompt(String language) {
    List<TokenTree.Node> prompt = new ArrayList<>();
    TokenTree.Node last = start;
    Integer token = config.languages().get(language);
    if (token != null) {
      prompt.add(last.child(token));
      last = prompt.get(0).child(config.special().transcribe());
      prompt.add(last);
    }
    prompt.add(last.child(config.special().noTimestamps()));
    return prompt;
  }

  @Override
  public void close() {
    tree.close();
  }
}

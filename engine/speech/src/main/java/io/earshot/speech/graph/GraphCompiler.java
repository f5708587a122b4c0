package io.earshot.speech.graph;

import static io.earshot.speech.lm.LanguageModel.NONE;

import io.earshot.speech.acoustic.Topology;
import io.earshot.speech.acoustic.Topology.Place;
import io.earshot.speech.graph.PrefixTrees.Branch;
import io.earshot.speech.lexicon.Lexicon;
import io.earshot.speech.lm.LanguageModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Composes the phones' models, the lexicon and the unigram model, with triphones across words.
 *
 * <p>A word has three parts. Its first phone is in the tree of a junction, which knows the phone
 * before. Its inner phones are in a tree shared by the words with the same first two phones. Its
 * last phone, shared by the words with the same last two, fans out for each phone that may follow.
 * Silence and noises count as the phone {@code SIL} to their neighbours.
 */
public final class GraphCompiler {

  private record Spoken(int entry, int[] phones, float weight) {}

  private record Context(int left, int phone, Place place) {}

  private record Ending(int lastPhone, BitSet nextPhones) {}

  private final Topology topology;
  private final GraphWeights weights;
  private final GraphDelta delta;
  private final int phoneCount;
  private final int silence;
  private final GraphBuilder builder;
  private final PrefixTrees trees;
  private final List<Graph.Entry> entries = new ArrayList<>();
  private final Map<String, Integer> phoneNumbers = new HashMap<>();
  private final Map<Ending, Integer> endStates = new HashMap<>();
  private final Map<Context, int[]> fanOuts = new HashMap<>();

  /** The phones that a word or a pause may begin with. */
  private final BitSet firstPhones = new BitSet();

  /** Words by first and second phone; those of one phone have silence for their second. */
  private final Map<Integer, List<Spoken>> byFirstPhones = new HashMap<>();

  private GraphCompiler(Topology topology, GraphWeights weights, GraphDelta delta) {
    this.topology = topology;
    this.weights = weights;
    this.delta = delta;
    topology.phones().forEach(phone -> phoneNumbers.put(phone, phoneNumbers.size()));
    phoneCount = phoneNumbers.size();
    silence = number(Topology.SILENCE, "silence");
    firstPhones.set(silence);
    builder = new GraphBuilder(topology, delta);
    trees = new PrefixTrees(builder);
  }

  /**
   * Compiles the words that both the lexicon and the language model have.
   *
   * @throws IllegalArgumentException if a word has a phone that the topology lacks
   */
  public static Graph compile(
      Topology topology, Lexicon lexicon, LanguageModel languageModel, GraphWeights weights) {
    return compile(
        topology, lexicon, languageModel, weights, GraphDelta.none(topology.tiedStates()));
  }

  /** The same states and arcs, with what training has added to their weights. */
  public static Graph compile(
      Topology topology,
      Lexicon lexicon,
      LanguageModel languageModel,
      GraphWeights weights,
      GraphDelta delta) {
    GraphCompiler compiler = new GraphCompiler(topology, weights, delta);
    for (int word = 0; word < languageModel.words().size(); word++) {
      String text = languageModel.words().get(word);
      float weight =
          weights.language() * languageModel.logProbability(NONE, NONE, word) + weights.word();
      for (String phones : lexicon.pronunciations(text)) {
        compiler.addWord(text, phones, word, weight);
      }
    }
    return compiler.link();
  }

  private void addWord(String text, String spelt, int word, float weight) {
    int[] phones = Arrays.stream(spelt.split(" ")).mapToInt(name -> number(name, text)).toArray();
    if (topology.isFiller(phones[0])) {
      return; // Some lexicons list their pauses and noises, which the graph has already.
    }
    firstPhones.set(phones[0]);
    var entry = new Graph.Entry(text, spelt, word, phones[0]);
    byFirstPhones
        .computeIfAbsent(
            pair(phones[0], phones.length > 1 ? phones[1] : silence), unseen -> new ArrayList<>())
        .add(new Spoken(entries.size(), phones, weight + delta.weightOf(entry)));
    entries.add(entry);
  }

  private Graph link() {
    int afterPause = endState(silence, firstPhones);
    int[] fillers = fillers(afterPause);
    int[][] bodies = new int[phoneCount * phoneCount][];
    Arrays.setAll(bodies, pair -> body(byFirstPhones.getOrDefault(pair, List.of())));
    for (int left = 0; left < phoneCount; left++) {
      for (int first = 0; first < phoneCount; first++) {
        builder.junction(first, first == silence ? fillers : heads(left, first, bodies));
      }
    }
    return builder.build(afterPause, weights.language(), entries);
  }

  private int[] fillers(int afterPause) {
    int[] wordStates = {};
    for (int phone = 0; phone < phoneCount; phone++) {
      String name = topology.phones().get(phone);
      if (topology.isFiller(phone)) {
        Branch chain = new Branch(topology.contextFreeChain(phone), new int[] {afterPause});
        var entry = new Graph.Entry(name, name, NONE, silence);
        float weight =
            (phone == silence ? weights.silence() : weights.noise()) + delta.weightOf(entry);
        int state = builder.word(entries.size(), weight, trees.tree(List.of(chain)));
        wordStates = PrefixTrees.concat(wordStates, new int[] {state});
        entries.add(entry);
      }
    }
    return wordStates;
  }

  /** The first phone of every word that begins with {@code first}, after {@code left}. */
  private int[] heads(int left, int first, int[][] bodies) {
    List<Branch> branches = new ArrayList<>();
    for (int second = 0; second < phoneCount; second++) {
      int[] body = bodies[pair(first, second)];
      if (body.length > 0) {
        branches.add(new Branch(topology.chain(left, first, second, Place.FIRST), body));
      }
    }
    for (Spoken word : byFirstPhones.getOrDefault(pair(first, silence), List.of())) {
      if (word.phones().length == 1) {
        branches.add(new Branch(new int[0], tail(word, new Context(left, first, Place.ALONE))));
      }
    }
    return trees.sharedTree(branches);
  }

  /** All but the first phone of words that begin with the same two. */
  private int[] body(List<Spoken> words) {
    List<Branch> branches = new ArrayList<>();
    for (Spoken word : words) {
      int[] phones = word.phones();
      int last = phones.length - 1;
      if (last > 0) {
        int[] chain = {};
        for (int i = 1; i < last; i++) {
          int[] next = topology.chain(phones[i - 1], phones[i], phones[i + 1], Place.INSIDE);
          chain = PrefixTrees.concat(chain, next);
        }
        Context ending = new Context(phones[last - 1], phones[last], Place.LAST);
        branches.add(new Branch(chain, tail(word, ending)));
      }
    }
    return trees.tree(branches);
  }

  /** A word's word state, which leads to its last phone. */
  private int[] tail(Spoken word, Context context) {
    int[] lastPhone = fanOuts.computeIfAbsent(context, this::fanOut);
    return new int[] {builder.word(word.entry(), word.weight(), lastPhone)};
  }

  private int[] fanOut(Context context) {
    Map<List<Integer>, BitSet> nextPhones = new LinkedHashMap<>();
    for (int next : firstPhones.stream().toArray()) {
      int[] chain = topology.chain(context.left(), context.phone(), next, context.place());
      nextPhones
          .computeIfAbsent(Arrays.stream(chain).boxed().toList(), c -> new BitSet())
          .set(next);
    }
    List<Branch> branches = new ArrayList<>();
    nextPhones.forEach(
        (chain, next) -> {
          int[] states = chain.stream().mapToInt(Integer::intValue).toArray();
          branches.add(new Branch(states, new int[] {endState(context.phone(), next)}));
        });
    return trees.tree(branches);
  }

  private int endState(int last, BitSet next) {
    return endStates.computeIfAbsent(
        new Ending(last, next),
        unseen ->
            builder.end(
                last,
                next.stream().map(p -> GraphBuilder.junctionNumbered(pair(last, p))).toArray()));
  }

  private int pair(int first, int second) {
    return first * phoneCount + second;
  }

  private int number(String phone, String word) {
    Integer number = phoneNumbers.get(phone);
    if (number == null) {
      throw new IllegalArgumentException(
          "'%s' needs the phone %s, but the acoustic model has only: %s"
              .formatted(word, phone, String.join(" ", topology.phones())));
    }
    return number;
  }
}
